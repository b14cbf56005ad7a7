"""Optimal portfolios of several risky assets under linear constraints: equation (22).

Write the return matrix as X = Q C, with Q orthonormal. Purchases x pay Q z, where z = C x. Left
free, a household wants z = tau (Q'm - k), where the prices of risk k are the same for all. Under
constraints it takes the nearest z that they allow, and k clears the markets.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import null_space

from hetmacro.hank.bounded import in_equilibrium
from hetmacro.hank.equilibrium import Economy, Response, Shock
from hetmacro.hank.portfolios import spanning_returns
from hetmacro.hank.risk_sharing import risk_sharing
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import ConvergenceError
from hetmacro.numerics.polyhedra import Polyhedra
from hetmacro.numerics.roots import bracketed_root

MOST_CONSTRAINTS = 12
_LEAST_SLOPE = 1e-12  # of demand, relative to that of free households
_CLEARED = 1e-10  # excess demand, relative to the volume of trade
_MOST_STEPS = 100
_CANNOT_CLEAR = "within these limits the markets cannot clear: widen them"


def constrained(
    economy: Economy, *shocks: Shock, loadings: ArrayLike, limits: ArrayLike, max_iter: int = 100
) -> list[Response]:
    """The response to each shock when risky positions must satisfy loadings @ theta <= limits.

    `loadings` has a row for each constraint and a column for each risky asset. Each of `limits` is
    in goods: one number, one for each asset level, or one for each state. Bonds are wealth minus
    the sum of theta, so a ban on borrowing is a row of ones with the limit `a_grid`. `holdings` and
    `risk_premia` apply as usual.
    """
    Theta = np.atleast_2d(np.asarray(loadings, dtype=float))
    room = _room(economy, Theta, limits)
    sharing = risk_sharing(economy.steady)
    mass, tolerance = sharing.mass.ravel(), sharing.tolerance.ravel()

    def hedge(responses: list[Response]) -> tuple[Array, Array]:
        X = spanning_returns(*responses)
        require(
            X.shape[1] == Theta.shape[1],
            f"loadings needs a column for each of {X.shape[1]} risky assets, not {Theta.shape[1]}",
        )
        Q, C = np.linalg.qr(X)
        exposure = Q.T @ np.array([x.m.ravel() for x in responses])
        allowed = Polyhedra(Theta @ np.linalg.inv(C), room)
        z, k = clear_markets(mass, tolerance, exposure, allowed)
        return (Q @ z).reshape(len(responses), *sharing.mass.shape), Q @ k

    return in_equilibrium(economy, shocks, hedge, max_iter, tol=100 * _CLEARED)


def clear_markets(
    mass: Array, tolerance: Array, exposure: Array, allowed: Polyhedra
) -> tuple[Array, Array]:
    """The allowed z nearest to tau (exposure - k), and the k at which it sums to zero.

    A constraint that leaves no room on average must bind for all. A range of k then clears, and we
    take the one at which the first household would trade the other way.
    """
    A, h = allowed.A, allowed.h
    held = mass > 0
    room, size = h[:, held] @ mass[held], np.abs(h[:, held]).clip(max=1e300) @ mass[held]
    require(np.all(room >= -_CLEARED * size), _CANNOT_CLEAR)
    binds = (room <= _CLEARED * size) & np.isfinite(h).all(axis=1)
    if not binds.any():
        return _newton(mass, tolerance, exposure, allowed, np.eye(A.shape[1]))
    held_there = Polyhedra(np.vstack([A, -A[binds]]), np.vstack([h, -h[binds]]))
    z, k = _newton(mass, tolerance, exposure, held_there, null_space(A[binds]))
    outward = A[binds].sum(axis=0)

    def all_stay(push: float) -> bool:
        wish = tolerance * (exposure - (k - push * outward)[:, None])
        return bool(np.all(np.abs(allowed.nearest(wish)[0] - z) <= _CLEARED * np.abs(wish).sum(0)))

    high = next((x for x in np.abs(exposure).max() * 4.0 ** np.arange(12) if all_stay(x)), 0.0)
    low = -high
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (low, middle) if all_stay(middle) else (middle, high)
    return z, k - high * outward


def _newton(
    mass: Array, tolerance: Array, exposure: Array, allowed: Polyhedra, markets: Array
) -> tuple[Array, Array]:
    """Clear the `markets`, which are orthonormal directions of z.

    Excess demand is the gradient of a concave function of k. So each Newton step is followed until
    demand in its direction is zero, which converges from anywhere.
    """
    weights = mass * tolerance
    k = exposure @ weights / weights.sum()
    scale = np.abs(exposure).max()
    free_trade = (np.abs(exposure) @ weights).max()

    def bought(k: Array) -> tuple[Array, Array]:
        return allowed.nearest(tolerance * (exposure - k[:, None]))

    for _ in range(_MOST_STEPS):
        z, faces = bought(k)
        gaps, trade = markets.T @ z @ mass, (np.abs(z) @ mass).max()
        if np.all(np.abs(gaps) <= _CLEARED * max(trade, 0.01 * free_trade)):
            return z, k
        slope = allowed.slope(weights, faces) + _LEAST_SLOPE * weights.sum() * np.eye(len(k))
        step = markets @ np.linalg.solve(markets.T @ slope @ markets, gaps)
        step *= min(1, scale / np.abs(step).max())

        def excess(length: float, k: Array = k, step: Array = step) -> float:
            return float(step @ bought(k + length * step)[0] @ mass)

        longest = 1.0
        while excess(longest) > 0:
            longest *= 4
            require(longest * np.abs(step).max() < 1e6 * scale, _CANNOT_CLEAR)
        k = k + step * bracketed_root(excess, 0, longest, what="excess demand", tol=1e-9)
    raise ConvergenceError("the markets for risky assets did not clear: widen the limits")


def _room(economy: Economy, Theta: Array, limits: ArrayLike) -> Array:
    """The limits minus what the default portfolio takes of them, as [constraint, household]."""
    shape = economy.steady.D.shape
    rows = list(limits) if np.iterable(limits) else [limits]
    require(
        Theta.ndim == 2 and np.isfinite(Theta).all() and Theta.any(axis=1).all(),
        "loadings must be a matrix of finite numbers, with no row of zeros",
    )
    require(len(Theta) <= MOST_CONSTRAINTS, f"give at most {MOST_CONSTRAINTS} constraints")
    require(len(rows) == len(Theta), f"give one limit for each of the {len(Theta)} constraints")
    for limit in rows:
        require(
            np.shape(limit) in ((), shape[1:], shape) and np.all(np.asarray(limit) > -np.inf),
            f"a limit must be a number, or numbers in the shape {shape[1:]} or {shape}",
        )
    default = np.outer(Theta[:, 0], economy.steady.household.a_grid)
    return np.array(
        [np.broadcast_to(x - d, shape).ravel() for x, d in zip(rows, default, strict=True)]
    )
