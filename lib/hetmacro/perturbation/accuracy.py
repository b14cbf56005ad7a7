"""Euler errors of the deterministic economy (section 5.2), and its persistence in closed form."""

import math

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count
from hetmacro.perturbation.economy import Calibration, factor_prices, marginal_penalties
from hetmacro.perturbation.evaluation import evaluate
from hetmacro.perturbation.solver import Solution


def euler_errors(
    cal: Calibration, solution: Solution, own_capital: ArrayLike, *, order: int
) -> Array:
    """Equation 21 at sigma = 0, for one agent with `own_capital` among others at rest.

    Holdings and the bond price come from the polynomials cut off at `order`, and consumption from
    the budget. The error is infinite where that leaves no consumption, or wealth below `k_lower`.
    """
    require_count(1, solution.ring.order, order=order)
    capital = np.atleast_1d(np.asarray(own_capital, dtype=float))
    require(capital.ndim == 1, "own_capital must be a number or a list of numbers")
    shares = np.array([1 / solution.n_agents, 1 - 1 / solution.n_agents])  # the agent, the others
    now = solution.now
    policies = [f.truncated(order) for f in (now.k_next, now.b_next, now.p)]

    def period(k: Array, b: Array) -> tuple[Array, Array, Array, float]:
        k_next, b_next, p = evaluate(solution, policies, {"k": k, "b": b}, sigma=0, counts=shares)
        R, w = factor_prices(cal, shares @ k, cal.tfp_ss)
        return R * k + b + w - k_next - p * b_next, k_next, b_next, R

    def error(own: float) -> float:
        c, k, b, _ = period(np.array([own, cal.k_ss]), np.zeros(2))
        c_next, _, _, R_next = period(k, b)
        if not (c[0] > 0 and c_next[0] > 0 and k[0] + b[0] > cal.k_lower):
            return math.inf
        on_capital, _ = marginal_penalties(cal, k[0], b[0])
        return cal.beta * (R_next * c_next[0] ** -cal.gamma - on_capital) * c[0] ** cal.gamma - 1

    with np.errstate(invalid="ignore", divide="ignore"):  # mean capital may turn negative
        return np.array([error(own) for own in capital])


def persistence(cal: Calibration) -> tuple[float, float]:
    """The first-order persistence of mean capital, and of an agent's gap in k + beta b.

    Each is the stable root of x^2 - (1 + 1/beta + phi) x + 1/beta, where phi measures how fast
    the reward for saving falls with wealth.
    """
    beta, marginal_utility = cal.beta, cal.c_ss**-cal.gamma
    curvature = cal.gamma * marginal_utility / cal.c_ss
    barrier = 6 * cal.nu_1 / (cal.k_ss - cal.k_lower) ** 4
    fall_in_return = (1 - cal.alpha) * (1 / beta - 1 + cal.delta) / cal.k_ss
    of_mean = barrier + 2 * cal.nu_2 + marginal_utility * fall_in_return
    # Both Euler equations hold when an agent's gaps in k and b stand in this proportion.
    k, b = (1 - beta) * barrier + 2 * cal.nu_3, 2 * beta * cal.nu_2 - (1 - beta) * barrier
    require(k + beta * b > 0, "with nu_1, nu_2 and nu_3 all zero, an agent's gap has a unit root")
    of_gap = (barrier * (k + b) + 2 * cal.nu_2 * k) / (k + beta * b)

    def stable_root(slope: float) -> float:
        half = (1 + 1 / beta + beta * slope / curvature) / 2
        return 1 / beta / (half + math.sqrt(half**2 - 1 / beta))

    return stable_root(of_mean), stable_root(of_gap)
