"""The paper's two-type system, completed by an assumption on how holdings move with the state.

Each type's stock equation less its bond equation prices the same excess return. The gap between
the two types' versions fixes the *level* of holdings, but every entropy is proportional to the
variance, so its slopes vanish with its level and say nothing. A *closure* takes their place: some
function of holdings is constant.
"""

from collections.abc import Callable

import numpy as np

from hetmacro.longrun.as_written import completed_guess
from hetmacro.longrun.conditions import STEP, conditions
from hetmacro.longrun.equilibrium import Equilibrium
from hetmacro.longrun.errors import UnstableBranchError
from hetmacro.longrun.model import Rule, Variables, directions
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.newton import find_root
from hetmacro.numerics.qz import stable_slopes

_STOCK_OF_TYPE_2 = 11  # the equation whose slopes the closure replaces


def weight_on_stock(now: Variables | Rule, i: int) -> Array:
    """alpha_i: stock as a share of type i's savings."""
    stock = np.exp(now["q"]) * now[f"S_{i}"]
    return stock / (stock + now[f"B_{i}"])


def solve(near: Equilibrium, constant: Callable[[Variables], Array]) -> Rule:
    """The paper's system, with the deflator and the wedge, when `constant(now)` never moves.

    `near` is the portfolio form of the same economy, which serves as the guess.
    """
    start = completed_guess(near)
    model = start.model
    system = conditions(start)
    n = len(start.point)
    replaced = n + _STOCK_OF_TYPE_2 * model.n_z + np.arange(model.n_z)

    def split(x: Array) -> tuple[Array, Array]:
        return x[..., :n], x[..., n:].reshape(*x.shape[:-1], *start.Psi.shape)

    def slopes_of_constant(points: Array, moves: Array) -> Array:
        return constant(model.named(points[..., None, :] + 1j * STEP * moves)).imag / STEP

    def residuals(x: Array) -> Array:
        points, Psi = split(x)
        values = system.residuals(points, Psi)
        values[..., replaced] = slopes_of_constant(points, directions(model, Psi))
        return values

    x = np.r_[start.point, start.Psi.ravel()]
    rule = Rule(model, *split(find_root(residuals, x, what="the completed system", max_iter=60)))

    A, B = system.pencil(rule)
    A[model.n_z + _STOCK_OF_TYPE_2] = 0
    B[model.n_z + _STOCK_OF_TYPE_2] = slopes_of_constant(rule.point, np.eye(n))
    stable = stable_slopes(A, B, model.n_z)
    if not np.abs(stable - rule.Psi).max() < 1e-5 * (1 + np.abs(stable).max()):
        raise UnstableBranchError(
            "the slopes found for the completed system are not the stable ones"
        )
    return rule
