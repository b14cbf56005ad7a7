"""Whether the grids are fine enough for mean capital, which a small Euler error does not show.

Patient households' savings respond so strongly to the return that an Euler error of 0.01%, if it
always has the same sign, moves capital by several percent. So we solve again, roughly, on other
grids. Grids half as fine are cheap, and clear most economies. The rest are tried on finer ones.
"""

import warnings
from collections.abc import Callable
from dataclasses import replace

from hetmacro.krusell_smith.equilibrium import Equilibrium
from hetmacro.krusell_smith.settings import Settings
from hetmacro.numerics.errors import HetmacroError

Resolve = Callable[[Settings], Equilibrium]  # the same economy on other grids

_GRIDS = ("n_capital", "n_wealth", "n_histogram")
_ROUGH = 0.1  # the tolerance of these solves, over grid_tol
_SCREEN = 1.5  # halving the nodes moves capital by at least this many times its error
_FINER = 3  # times as many nodes,
_REMOVED = 0.75  # which removes at least this share of the error
_NAMED = 0.2  # the share of the move for which a grid is named in the warning


class GridWarning(UserWarning):
    """Finer grids would move mean capital by more than `Settings.grid_tol`."""


def warn_if_coarse(equilibrium: Equilibrium, resolve: Resolve) -> None:
    """Warn, naming the settings to raise, unless mean capital is within `grid_tol` of its limit."""
    allowed = equilibrium.settings.grid_tol
    if allowed is None:
        return
    tol = min(max(_ROUGH * allowed, equilibrium.settings.tol), 1e-2)
    rough = replace(equilibrium.settings, tol=tol, max_iter=Settings.max_iter, grid_tol=None)
    if _move_on_coarser_grids(equilibrium, rough, resolve) < _SCREEN * allowed:
        return
    try:
        moves = _moves_on_finer_grids(equilibrium, rough, resolve)
    except HetmacroError as error:
        message = f"mean capital could not be confirmed on finer grids, where {error}"
    else:
        total = sum(moves.values())
        if abs(total) < _REMOVED * allowed:
            return
        culprits = [
            f"{name} from {getattr(rough, name)} (which accounts for {move:+.1%})"
            for name, move in sorted(moves.items(), key=lambda item: -abs(item[1]))
            if move / total > _NAMED
        ]
        message = (
            f"the grids are too coarse: with {_FINER} times as many nodes, mean capital at this "
            f"beta changes by {total:+.1%}; raise {' and '.join(culprits)}"
        )
    warnings.warn(message, GridWarning, stacklevel=3)


def _move_on_coarser_grids(equilibrium: Equilibrium, rough: Settings, resolve: Resolve) -> float:
    """Infinite if the grids cannot be halved, or the economy cannot be solved on them."""
    halved = {name: (getattr(rough, name) + 1) // 2 for name in _GRIDS}
    try:
        return abs(_move(equilibrium, resolve(replace(rough, **halved))))
    except HetmacroError:
        return float("inf")


def _moves_on_finer_grids(
    equilibrium: Equilibrium, rough: Settings, resolve: Resolve
) -> dict[str, float]:
    """How capital changes as each grid alone is refined. Small errors add up."""
    moves = {}
    for name in _GRIDS:
        most = int(Settings.declarations[name].ends[1])
        finer = replace(rough, **{name: min(_FINER * getattr(rough, name), most)})
        moves[name] = _move(equilibrium, resolve(finer))
    return moves


def _move(old: Equilibrium, new: Equilibrium) -> float:
    return float(new.history.K.mean() / old.history.K.mean() - 1)
