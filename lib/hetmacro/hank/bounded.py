"""Optimal portfolios of one risky asset and a safe bond, within bounds: section 2.5 of the paper.

A household that buys x more of the risky asset receives x X_z after shock z. Its first-order
condition asks for x = tau (X.m / X.X - k), where the price of risk k is the same for all. Bounds
clip x, k clears the market, and general equilibrium moves X and m; so we iterate.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.hank.equilibrium import Economy, Response, Shock, exogenous
from hetmacro.hank.expectations import NO_MASS
from hetmacro.hank.portfolios import spanning_returns
from hetmacro.hank.risk_sharing import RiskSharing, risk_sharing
from hetmacro.hank.steady_state import SteadyState
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require
from hetmacro.numerics.fixed_points import fixed_point
from hetmacro.numerics.roots import bracketed_root


def bounded(
    economy: Economy,
    *shocks: Shock,
    lower: ArrayLike = -np.inf,
    upper: ArrayLike = np.inf,
    max_iter: int = 100,
) -> list[Response]:
    """The response to each shock when the position in the risky asset must stay within bounds.

    `lower` and `upper` are in goods: one number, one for each asset level, or one for each state.
    Bounds on shares of wealth are multiples of `a_grid`. Each `lam` is that of the households
    whom no bound holds back, so `holdings` and `risk_premia` apply as usual.
    """
    sharing = risk_sharing(economy.steady)
    limits = _limits_on_purchases(economy.steady, lower, upper)

    def hedge(responses: list[Response]) -> tuple[Array, Array]:
        returns = spanning_returns(*responses)
        require(returns.shape[1] == 1, "bounds need exactly one risky asset: use `constrained`")
        X = returns[:, 0]
        exposure = np.tensordot(X / (X @ X), np.array([x.m for x in responses]), axes=1)
        bought, k = clear_market(sharing, exposure, *limits)
        return np.multiply.outer(X, bought), k * X

    return in_equilibrium(economy, shocks, hedge, max_iter, tol=1e-11)


def in_equilibrium(
    economy: Economy,
    shocks: Sequence[Shock],
    hedge: Callable[[list[Response]], tuple[Array, Array]],
    max_iter: int,
    tol: float,
) -> list[Response]:
    """Responses that confirm the transfers of the best portfolios at them.

    `hedge` gives those transfers, and each shock's lambda.
    """
    require(shocks, "give at least one shock")
    sharing = risk_sharing(economy.steady)
    weight = sharing.mass.clip(NO_MASS)  # a transfer matters to the economy as far as it has mass

    def respond(flows: Array) -> list[Response]:
        return [exogenous(economy, *pair) for pair in zip(shocks, flows / weight, strict=True)]

    default = respond(np.zeros((len(shocks), *weight.shape)))
    flows = fixed_point(
        lambda flows: weight * hedge(respond(flows))[0],
        weight * hedge(default)[0],
        what="the payoff of the bounded portfolios",
        tol=tol * max(np.abs(weight * sharing.tolerance * x.m).max() for x in default),
        max_iter=max_iter,
    )
    responses = respond(flows)
    # The payoffs at the final returns put a bounded position exactly on its bound.
    final = zip(responses, *hedge(responses), strict=True)
    return [replace(x, transfers=paid, lam=lam) for x, paid, lam in final]


def clear_market(
    sharing: RiskSharing, exposure: Array, least: Array, most: Array
) -> tuple[Array, float]:
    """Purchases clip(tau (exposure - k), least, most), and the k at which they sum to zero.

    If nobody may buy, or nobody may sell, a whole range of k leaves them at zero. We take the limit
    as that ban is eased: the k at which the first household would trade the other way.
    """

    def bought(k: float) -> Array:
        return np.clip(sharing.tolerance * (exposure - k), least, most)

    def excess(k: float) -> float:
        return float(np.vdot(sharing.mass, bought(k)))

    traders = np.broadcast_to(least < most, exposure.shape)
    for bound, first in ((most, np.min), (least, np.max)):
        if traders.any() and not np.any(bound):
            k = float(first(exposure[traders]))
            return bought(k), k

    centre = sharing.common_factor(exposure)
    scale = float(np.abs(exposure).max()) or 1.0
    width = scale
    while excess(centre - width) * excess(centre + width) > 0 and width < 1e12 * scale:
        width *= 10
    k = bracketed_root(
        excess,
        centre - width,
        centre + width,
        what="the excess demand for the risky asset",
        tol=1e-15 * scale,
        max_iter=500,
        advice="widen the bounds",
    )
    return bought(k), k


def _limits_on_purchases(
    steady: SteadyState, lower: ArrayLike, upper: ArrayLike
) -> tuple[Array, Array]:
    """The bounds less the default position, which is all of wealth."""
    shape = steady.D.shape
    a_grid = steady.household.a_grid
    for name, bound in {"lower": lower, "upper": upper}.items():
        require(
            np.shape(bound) in ((), shape[1:], shape),
            f"{name} must be a number or have the shape {shape[1:]} or {shape}",
        )
    least, most = (np.broadcast_to(np.subtract(x, a_grid), shape) for x in (lower, upper))
    require(np.all(least <= most), "each lower bound must be a number, and at most the upper one")
    held = steady.D_saved > 0
    require(
        steady.D_saved[held] @ least[held] <= 0 <= steady.D_saved[held] @ most[held],
        f"within these bounds households cannot hold the supply of the risky asset, "
        f"{steady.A:.4g}: widen them",
    )
    return least, most
