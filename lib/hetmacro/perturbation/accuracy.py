"""Euler errors (sections 4.7 and 5.2), and the economy's persistence in closed form."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count, require_in
from hetmacro.perturbation.economy import Calibration, factor_prices, penalties_per_unit
from hetmacro.perturbation.evaluation import evaluator
from hetmacro.perturbation.solver import Solution

NODES = 4  # for each shock; exact for polynomials up to degree 7


def euler_errors(
    cal: Calibration, solution: Solution, own_capital: ArrayLike, *, order: int, sigma: float = 0.0
) -> Array:
    """Equation 21 for one agent with `own_capital` among others at rest. `sigma=1` turns risk on.

    Holdings and the bond price come from the polynomials cut off at `order`, and consumption from
    the budget. The error is infinite where that leaves no consumption, or wealth below `k_lower`.
    """
    require_count(1, solution.ring.order, order=order)
    require_in("[0, inf)", sigma=sigma)
    capital = np.atleast_1d(np.asarray(own_capital, dtype=float))
    require(capital.ndim == 1, "own_capital must be a number or a list of numbers")

    # The agent comes first. The others form a group for each value that their shock can take.
    nodes, weights = leggauss(NODES if sigma else 1)
    odds = weights / 2
    shares = np.r_[1 / solution.n_agents, (1 - 1 / solution.n_agents) * odds]
    futures = list(_futures(cal, sigma * cal.shock_bound * nodes, odds, solution.n_agents))
    now = solution.now
    policies = [f.truncated(order) for f in (now.k_next, now.b_next, now.p)]
    choose = evaluator(solution, policies, sigma=sigma, counts=shares)

    def period(k: Array, b: Array, psi: Array, z: float) -> tuple[float, float, Array]:
        """The agent's consumption, the return on capital, and everyone's (k', b', p)."""
        k_next, b_next, p = choices = choose({"k": k, "b": b, "psi": psi, "z": z})
        R, w = factor_prices(cal, shares @ k, math.exp(z) if cal.tfp_in_logs else z)
        c = R * k + b + w * psi / (shares @ psi) - k_next - p * b_next
        return c[0], R, choices

    def error(own: float) -> float:
        ones = np.ones(len(shares))
        k = np.r_[own, cal.k_ss * ones[1:]]
        c, _, (k_next, b_next, p) = period(k, 0 * ones, cal.psi_ss * ones, 1.0)
        bonds = b_next[0] if cal.penalize_face_value else p[0] * b_next[0]
        if not (c > 0 and k_next[0] + bonds > cal.k_lower):
            return math.inf
        reward = 0.0
        for chance, psi_next, z_next in futures:
            c_next, R_next, _ = period(k_next, b_next, psi_next, z_next)
            if not c_next > 0:
                return math.inf
            reward += chance * R_next * c_next**-cal.gamma
        on_capital, _ = penalties_per_unit(cal, k_next[0], b_next[0], p[0])
        return cal.beta * (reward - on_capital) * c**cal.gamma - 1

    with np.errstate(invalid="ignore", divide="ignore"):  # mean capital may turn negative
        return np.array([error(own) for own in capital])


def _futures(
    cal: Calibration, shocks: Array, odds: Array, n_agents: float
) -> Iterator[tuple[float, Array, float]]:
    """(chance, psi', z') from the steady state, by quadrature over three uniform shocks.

    They are the agent's, productivity's, and the mean of the other agents' shocks. The others are
    spread around that mean with the variance that is left. This is exact for two agents and for a
    continuum. In between it misses terms of the order of sigma^4 / n_agents.
    """
    in_the_mean = 1 / max(n_agents - 1, 1)  # the share of their shocks' variance
    volatility = cal.psi_vol_intercept + cal.psi_vol_slope * cal.psi_ss
    for own, aggregate, others in product(range(len(shocks)), repeat=3):
        spread = math.sqrt(in_the_mean) * shocks[others] + math.sqrt(1 - in_the_mean) * shocks
        psi = cal.psi_ss + volatility * np.r_[shocks[own], spread]
        yield odds[own] * odds[aggregate] * odds[others], psi, 1 + cal.sigma_z * shocks[aggregate]


def persistence(cal: Calibration) -> tuple[float, float]:
    """The first-order persistence of mean capital, and of an agent's gap in k + beta b.

    Each is the stable root of x^2 - (1 + 1/beta + phi) x + 1/beta, where phi measures how fast
    the reward for saving falls with wealth.
    """
    beta = cal.beta
    marginal_utility = cal.c_ss**-cal.gamma
    curvature = cal.gamma * marginal_utility / cal.c_ss
    barrier = 6 * cal.nu_1 / (cal.k_ss - cal.k_lower) ** 4
    fall_in_return = (1 - cal.alpha) * (1 / beta - 1 + cal.delta) / cal.k_ss
    of_mean = barrier + 2 * cal.nu_2 + marginal_utility * fall_in_return
    # Both Euler equations hold when an agent's gaps in k and b stand in this proportion.
    counted_at = 1.0 if cal.penalize_face_value else beta
    k = (counted_at - beta) * counted_at * barrier + 2 * cal.nu_3 * counted_at**2
    b = 2 * beta * cal.nu_2 - (counted_at - beta) * barrier
    require(k + beta * b > 0, "with too few penalties, an agent's gap has a unit root")
    of_gap = (barrier * (k + counted_at * b) + 2 * cal.nu_2 * k) / (k + beta * b)

    def stable_root(slope: float) -> float:
        half = (1 + 1 / beta + beta * slope / curvature) / 2
        return 1 / beta / (half + math.sqrt(half**2 - 1 / beta))

    return stable_root(of_mean), stable_root(of_gap)
