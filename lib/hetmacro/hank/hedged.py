"""A user's model with optimal portfolios, and what its impulse responses imply for them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.hank.groups import Hedge
from hetmacro.hank.incomplete import projection
from hetmacro.hank.portfolios import purchases
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require

Paths = Any  # an `ImpulseDict`, or any mapping from names to paths
Jacobians = Mapping[str, Mapping[str, Array]]  # by output, then by input

_ROUNDING = 1e-10  # an excess return this small, relative to the inputs' paths, is none


@dataclass(frozen=True, eq=False)
class Hedged:
    """What `with_portfolios` returns.

    The methods take one response of `model`, or a list with one for each independent shock, at one
    standard deviation. An `excess_return` is the gross return of the default asset at date 0 minus
    that of a safe bond. Give one for each shock; with further assets, a row for each shock.

    Attributes
    ----------
    model
        The model with optimal portfolios, for the package's linear solvers.
    hedge
        Its households as plain arrays.
    default
        Their Jacobians with default portfolios, by output and input.
    corrections
        What optimal portfolios add to those.
    """

    model: Any
    hedge: Hedge
    default: Jacobians
    corrections: Jacobians

    def premium(self, irf: Paths, excess_return: ArrayLike) -> Any:
        """The expected excess return over R, per period: one number, or one for each asset."""
        paths, X, _ = self._read(irf, excess_return)
        lam = np.array([self.hedge.common_factor(x) for x in paths])
        premia = -lam @ X / self.hedge.R
        return premia if _has_assets(irf, excess_return) else float(premia[0])

    def transfers(self, irf: Paths, excess_return: ArrayLike | None = None) -> dict[str, Array]:
        """What portfolios pay at date 0 beyond the default, by block, (shock) and state.

        The states are those of `Dbeg`. The returns are needed only if markets are incomplete.
        """
        paid = self._paid(*self._read(irf, excess_return)[::2])
        return paid if _is_list(irf) else {name: x[0] for name, x in paid.items()}

    def positions(
        self, irf: Paths, excess_return: ArrayLike, fixed: Mapping[int, ArrayLike] | None = None
    ) -> dict[str, Array]:
        """Holdings of the risky assets in goods, by block, (asset) and state. The rest is safe.

        With more assets than shocks, `fixed` gives the positions in some of them, by number.
        """
        paths, X, P = self._read(irf, excess_return)
        held = {}
        for name, paid in self._paid(paths, P).items():
            theta = purchases(X, paid, self.hedge.groups[name].balances, fixed=fixed)
            held[name] = theta if _has_assets(irf, excess_return) else theta[0]
        return held

    def incomplete(
        self, default: Sequence[Paths], complete: Sequence[Paths], excess_return: ArrayLike
    ) -> list[dict[str, Array]]:
        """The responses to several shocks when there are too few assets to hedge them all.

        `default` and `complete` are those of the original and the hedged model, and the returns are
        those of `default`. Each answer is default + P (complete - default), by Proposition 3.
        """
        require(len(default) == len(complete), "give one response of each model for each shock")
        paths, _, _ = self._read(list(complete), None)
        P = projection(self._returns(paths, excess_return), noise=0.0)
        names = dict.fromkeys(name for irf in (*default, *complete) for name in irf)
        before, after = ({x: _stacked(irfs, x) for x in names} for irfs in (default, complete))
        mixed = {x: before[x] + P @ (after[x] - before[x]) for x in names}
        return [{x: path[z] for x, path in mixed.items()} for z in range(len(default))]

    def _paid(self, paths: list[dict[str, Array]], P: Array) -> dict[str, Array]:
        wanted = [self.hedge.transfers(x) for x in paths]
        return {name: np.tensordot(P, [x[name] for x in wanted], 1) for name in self.hedge.groups}

    def _read(
        self, irf: Paths, excess_return: ArrayLike | None
    ) -> tuple[list[dict[str, Array]], Array, Array]:
        """The inputs' paths after each shock, the return matrix X, and the projection P on it."""
        irfs = list(irf) if _is_list(irf) else [irf]
        require(irfs and all(hasattr(x, "keys") for x in irfs), "irf must hold paths by name")
        paths = [{x: one[x] for x in self.hedge.inputs if x in one} for one in irfs]
        X = self._returns(paths, np.zeros(len(irfs)) if excess_return is None else excess_return)
        P = projection(X, noise=0.0) if X.any() else np.eye(len(irfs))
        self._require_hedged(irfs, P)
        return paths, X, P

    def _returns(self, paths: list[dict[str, Array]], excess_return: ArrayLike) -> Array:
        X = np.asarray(excess_return, dtype=float)
        require(
            np.isfinite(X).all()
            and X.ndim <= 2
            and X.size
            and (X.shape[:1] == (len(paths),) or len(paths) == 1 and X.ndim < 2),
            f"excess_return needs a number, or a row of them, for each of {len(paths)} shocks",
        )
        X = X.reshape(len(paths), -1)
        sizes = [max((np.abs(x).max() for x in one.values()), default=0.0) for one in paths]
        return np.where(np.abs(X) > _ROUNDING * np.array(sizes)[:, None], X, 0.0)

    def _require_hedged(self, irfs: list[Paths], P: Array) -> None:
        """Households' outputs must be those that the inputs in the responses give."""
        shown = [o for o in self.default if all(o in irf for irf in irfs)]
        lacking = [x for x in self.hedge.inputs if not all(x in irf for irf in irfs)]
        advice = f", or leave {', '.join(lacking)} among its outputs" if lacking else ""
        require(shown or not lacking, f"the response must have the paths of {', '.join(lacking)}")
        paths = {x: _stacked(irfs, x) for x in self.hedge.inputs}
        T = len(_stacked(irfs, "")[0])
        for o in shown:
            parts = [paths[x] @ J[:T, :T].T for x, J in self.default[o].items()]
            parts += [P @ paths[x] @ J[:T, :T].T for x, J in self.corrections[o].items()]
            require(
                np.abs(sum(parts) - _stacked(irfs, o)).max() <= 1e-7 * np.abs(parts).max(),
                f"{o} is not what optimal portfolios give: pass a response of the hedged model "
                f"(with more shocks than assets, those of `incomplete`){advice}",
            )


def _is_list(irf: Paths) -> bool:
    return isinstance(irf, list | tuple)


def _has_assets(irf: Paths, excess_return: ArrayLike) -> bool:
    """Whether the returns have an axis for assets."""
    return np.ndim(excess_return) > _is_list(irf)


def _stacked(irfs: Sequence[Paths], name: str) -> Array:
    """One variable by shock and date. The package leaves out those that a shock does not move."""
    zero = np.zeros(len(next(iter(irfs[0].values()))))
    return np.array([irf[name] if name in irf else zero for irf in irfs])  # noqa: SIM401
