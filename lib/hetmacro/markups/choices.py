"""A household's best consumption and hours, given the value function: (36), upwind.

These loops take most of the time outside the linear algebra, so they work in logs and restate
`preferences` in the form that needs the fewest calls of exp and log.
"""

from math import exp, log
from typing import NamedTuple

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.jit import inlined, jit

LEAST_SLOPE = 1e-9  # a poor guess of V may fall with wealth


class Tastes(NamedTuple):
    """The parameters of felicity. If `centred`, it lacks the constant -log(1 - 1 / theta)."""

    gamma: float
    theta: float
    frisch: float
    nu: float
    centred: bool = False


class Own(NamedTuple):
    """What a household takes as given, with the logs that do not change with its wealth."""

    tastes: Tastes
    p: float
    wage: float
    log_p: float
    log_reward: float  # of wage / nu
    log_power: float  # of 1 - 1 / theta


class Choice(NamedTuple):
    """Consumption, hours, felicity, the marginal value of wealth and the EIS that go together."""

    log_c: float
    c: float
    hours: float
    felicity: float
    V_k: float
    eis: float


@inlined
def _linear(log_c: float, tastes: Tastes) -> float:
    """gamma c^(1/theta): the marginal utility of u's linear term over that of its power term."""
    return tastes.gamma * exp(log_c / tastes.theta) if tastes.gamma > 0 else 0.0


@inlined
def _curvature(linear: float, tastes: Tastes) -> tuple[float, float]:
    """The elasticity c u' / u, and the EIS."""
    elasticity = (1 + linear) / (tastes.theta / (tastes.theta - 1) + linear)
    demand = tastes.theta * (1 + linear)
    return elasticity, demand / (1 + demand * elasticity)


@inlined
def _choice(log_c: float, linear: float, V_k: float, log_V_k: float, own: Own) -> Choice:
    """All that the first-order conditions imply, once c and V_k agree with each other."""
    tastes = own.tastes
    elasticity, eis = _curvature(linear, tastes)
    hours = exp(tastes.frisch * (own.log_reward + log_V_k)) if own.wage > 0 else 0.0
    toil = own.wage * V_k * hours * tastes.frisch / (1 + tastes.frisch)
    power = 1 - 1 / tastes.theta
    log_u = power * log_c + log(1 + power * linear) - (0.0 if tastes.centred else own.log_power)
    return Choice(log_c, elasticity / (own.p * V_k), hours, log_u - toil, V_k, eis)


@inlined
def _at_slope(V_k: float, log_c: float, own: Own) -> Choice:
    """Solve u'(c) / u(c) = p V_k by Newton's method in log c, kept inside a bracket."""
    tastes = own.tastes
    V_k = max(V_k, LEAST_SLOPE)
    log_V_k = log(V_k)
    ceiling = -own.log_p - log_V_k
    low, high = ceiling + own.log_power - 1e-9, ceiling  # from the range of c u'/u
    for _ in range(100):
        if not low <= log_c <= high:
            log_c = (low + high) / 2
        linear = _linear(log_c, tastes)
        elasticity, eis = _curvature(linear, tastes)
        step = eis * (ceiling + log(elasticity) - log_c)
        if abs(step) < 1e-4:
            break
        low, high = (log_c, high) if step > 0 else (low, log_c)
        log_c += min(max(step, -0.9 * (high - low)), 0.9 * (high - low))
    # A last step of second order leaves an error below its cube, and needs no further exp.
    share = linear / (1 + linear)
    bend = share * (1 - share - elasticity * (1 - share * elasticity)) / tastes.theta**2
    step += eis * bend * step**2 / 2
    growth = step / tastes.theta
    return _choice(log_c + step, linear * (1 + growth + growth**2 / 2), V_k, log_V_k, own)


@jit
def _at_rest(income: float, log_c: float, own: Own) -> Choice:
    """Spend what comes in: solve the budget for consumption and hours together."""
    if own.wage == 0:
        log_c = log(income / own.p)
    for _ in range(200):
        linear = _linear(log_c, own.tastes)
        V_k = _curvature(linear, own.tastes)[0] / (own.p * exp(log_c))
        x = _choice(log_c, linear, V_k, log(V_k), own)
        earnings, spending = own.wage * x.hours, own.p * x.c
        step = (income + earnings - spending) / (spending + own.tastes.frisch * earnings / x.eis)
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
    log_power = log(1 - 1 / tastes.theta)
    owns = [
        Own(tastes, p[s], wage[s], log(p[s]), log(wage[s] / tastes.nu), log_power) for s in range(n)
    ]
    latest = [Choice(0.0, 1.0, 0.0, 0.0, 1.0, 0.0) for _ in range(n)]  # at first only a guess
    for k in range(n_k):
        for s in range(n):  # the inner loop, since a processor can overlap independent states
            below = above = latest[s]
            if k < n_k - 1:
                slope = (V[k + 1, s] - V[k, s]) / (grid[k + 1] - grid[k])
                guess = below.log_c + below.eis * (below.V_k - slope) / (below.V_k + slope) * 2
                latest[s] = above = _at_slope(slope, guess, owns[s])
            rise = income[k, s] + wage[s] * above.hours - p[s] * above.c if k < n_k - 1 else 0.0
            fall = income[k, s] + wage[s] * below.hours - p[s] * below.c if k > 0 else 0.0
            saving_is_better = above.felicity + above.V_k * rise > below.felicity + below.V_k * fall
            if rise > 0 and (fall >= 0 or saving_is_better):
                x, saving = above, rise
            elif fall < 0:
                x, saving = below, fall
            else:
                x, saving = _at_rest(income[k, s], above.log_c, owns[s]), 0.0
            out[0, k, s], out[1, k, s], out[2, k, s] = x.c, x.hours, saving
            out[3, k, s], out[4, k, s], out[5, k, s] = x.felicity, x.V_k, x.eis
    return out
