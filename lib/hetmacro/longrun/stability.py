"""The stable slopes of a linearized model, and the unit roots that leave it without any."""

from dataclasses import replace

import numpy as np
from scipy.linalg import eig

from hetmacro.longrun.conditions import Conditions
from hetmacro.longrun.errors import UnitRootError
from hetmacro.longrun.model import Rule
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.qz import SINGULAR, regularity, stable_slopes

UNIT_ROOT = 1e-10  # a root this close to the unit circle counts as on it


def slopes(system: Conditions, rule: Rule) -> Array:
    """Psi for the equations linearized at the rule, if the Blanchard-Kahn conditions hold."""
    A, B = system.pencil(rule)
    if names := _with_unit_root(A, B, rule):
        raise _error(names, system)
    return stable_slopes(A, B, rule.model.n_z)


def refuse_built_in_unit_root(system: Conditions, start: Rule) -> None:
    """Raise an error if the model has a unit root wherever it is linearized.

    A search for the steady state then fails, and the guess is not to blame.
    """
    rng = np.random.default_rng(0)
    moves = 1e-2 * rng.uniform(0.5, 1, len(start.point)) * np.abs(start.point).clip(0.1)
    moves[start.model.n_z + start.model.n_y :] = 0
    Psi = start.Psi + 1e-1 * rng.uniform(0.5, 1, start.Psi.shape)
    elsewhere = replace(start, point=start.point + moves, Psi=Psi)
    with np.errstate(all="ignore"):
        here, there = (_with_unit_root(*system.pencil(x), x) for x in (start, elsewhere))
    if here and there:
        raise _error(here, system) from None


def _with_unit_root(A: Array, B: Array, rule: Rule) -> list[str]:
    """The variables that move along a root on the unit circle: the states, if there are any."""
    if not np.isfinite(B).all():
        return []
    roots, paths = eig(B, A)
    on_circle = np.abs(np.abs(roots) - 1) < UNIT_ROOT
    if not on_circle.any() or regularity(A, B) < SINGULAR:
        return []
    sizes = np.abs(paths[:, on_circle]).max(axis=1)
    moving = np.flatnonzero(sizes > 1e-6 * sizes.max())
    names = list(rule.model.positions)
    return [names[k] for k in moving if k < rule.model.n_z] or [names[k] for k in moving]


def _error(names: list[str], system: Conditions) -> UnitRootError:
    other_way = "" if system.risk else ", or use newton if only risk pins down the steady state"
    return UnitRootError(
        f"the model has a unit root in {', '.join(names)}, so there is no steady state to return "
        f"to: pose it in growth rates or ratios, or make the persistence less than one{other_way}"
    )
