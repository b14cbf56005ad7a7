"""A household's best consumption and hours, given the value function: (36), upwind.

These loops take most of the time outside the linear algebra, so they work in logs and restate
`preferences` in the form that needs the fewest calls of exp and log.
"""

from math import exp, log, log1p
from typing import NamedTuple

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.jit import jit

LEAST_SLOPE = 1e-9  # a poor guess of V may fall with wealth


class Tastes(NamedTuple):
    """The parameters of felicity. If `centred`, it lacks the constant -log(1 - 1 / theta)."""

    gamma: float
    theta: float
    frisch: float
    nu: float
    centred: bool = False


class Choice(NamedTuple):
    """Consumption, hours, felicity, the marginal value of wealth and the EIS that go together."""

    log_c: float
    c: float
    hours: float
    felicity: float
    V_k: float
    eis: float


@jit
def _curvature(log_c: float, tastes: Tastes) -> tuple[float, float, float]:
    """gamma c^(1/theta), the elasticity c u' / u, and the EIS."""
    linear = tastes.gamma * exp(log_c / tastes.theta) if tastes.gamma > 0 else 0.0
    level = tastes.theta / (tastes.theta - 1) + linear
    elasticity = (1 + linear) / level
    return linear, elasticity, 1 / (1 / (tastes.theta * (1 + linear)) + elasticity)


@jit
def _choice(log_c: float, p: float, wage: float, tastes: Tastes) -> Choice:
    """All that the first-order conditions imply once consumption is known."""
    linear, elasticity, eis = _curvature(log_c, tastes)
    c = exp(log_c)
    V_k = elasticity / (p * c)
    hours = exp(tastes.frisch * log(wage * V_k / tastes.nu)) if wage > 0 else 0.0
    toil = wage * V_k * hours * tastes.frisch / (1 + tastes.frisch)
    power = 1 - 1 / tastes.theta
    log_u = power * log_c + log1p(power * linear) - (0.0 if tastes.centred else log(power))
    return Choice(log_c, c, hours, log_u - toil, V_k, eis)


@jit
def _at_slope(V_k: float, log_c: float, p: float, wage: float, tastes: Tastes) -> Choice:
    """Solve u'(c) / u(c) = p V_k by Newton's method in log c, kept inside a bracket."""
    ceiling = -log(p * max(V_k, LEAST_SLOPE))
    low, high = ceiling + log(1 - 1 / tastes.theta) - 1e-9, ceiling  # from the range of c u'/u
    for _ in range(100):
        if not low <= log_c <= high:
            log_c = (low + high) / 2
        _, elasticity, eis = _curvature(log_c, tastes)
        step = eis * (ceiling + log(elasticity) - log_c)
        if abs(step) < 2e-6:  # the error after this step is less than its square
            return _choice(log_c + step, p, wage, tastes)
        low, high = (log_c, high) if step > 0 else (low, log_c)
        log_c += min(max(step, -0.9 * (high - low)), 0.9 * (high - low))
    return _choice(log_c, p, wage, tastes)


@jit
def _at_rest(income: float, log_c: float, p: float, wage: float, tastes: Tastes) -> Choice:
    """Spend what comes in: solve the budget for consumption and hours together."""
    if wage == 0:
        return _choice(log(income / p), p, wage, tastes)
    for _ in range(200):
        x = _choice(log_c, p, wage, tastes)
        earnings = wage * x.hours
        step = (income + earnings - p * x.c) / (p * x.c + tastes.frisch * earnings / x.eis)
        if abs(step) < 1e-14:
            break
        log_c += min(max(step, -1.0), 1.0)
    return x


@jit
def best_choices(
    V: Array, grid: Array, income: Array, p: Array, wage: Array, tastes: Tastes
) -> Array:
    """Consumption, hours, saving, felicity, V_k and the EIS, each indexed [k, state].

    `income` is what comes in without work, and `wage` is zero for the unemployed. Saving is valued
    at the slope of V above, and dissaving at the slope below. If neither pays, or if it would leave
    the grid, wealth stays put.
    """
    n_k, n = V.shape
    out = np.empty((6, n_k, n))
    for s in range(n):
        above = _choice(0.0, p[s], wage[s], tastes)
        for k in range(n_k):
            below = above
            if k < n_k - 1:
                slope = (V[k + 1, s] - V[k, s]) / (grid[k + 1] - grid[k])
                guess = below.log_c + below.eis * (below.V_k - slope) / (below.V_k + slope) * 2
                above = _at_slope(slope, guess, p[s], wage[s], tastes)
            rise = income[k, s] + wage[s] * above.hours - p[s] * above.c if k < n_k - 1 else 0.0
            fall = income[k, s] + wage[s] * below.hours - p[s] * below.c if k > 0 else 0.0
            saving_is_better = above.felicity + above.V_k * rise > below.felicity + below.V_k * fall
            if rise > 0 and (fall >= 0 or saving_is_better):
                x, saving = above, rise
            elif fall < 0:
                x, saving = below, fall
            else:
                x, saving = _at_rest(income[k, s], above.log_c, p[s], wage[s], tastes), 0.0
            out[0, k, s], out[1, k, s], out[2, k, s] = x.c, x.hours, saving
            out[3, k, s], out[4, k, s], out[5, k, s] = x.felicity, x.V_k, x.eis
    return out
