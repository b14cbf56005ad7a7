"""A household's best consumption and hours, given the value function: (36), upwind.

These loops take most of the time outside the linear algebra, so they work in logs and restate
`preferences` in the form that needs the fewest calls of exp and log. The first-order condition is
solved without iterating, so that a processor can take several levels of wealth at once.
"""

from typing import NamedTuple

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.compiling import helper, inlined, integer
from hetmacro.numerics.interpolation import locate, share_above
from hetmacro.numerics.jit import jit
from hetmacro.numerics.powers import exp, log

LEAST_SLOPE = 1e-9  # a poor guess of V may fall with wealth
_SPACING = 0.02  # of a table in log c, from which a guess is off by an eighth of its square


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
def _at_slope(V_k: float, log_V_k: float, log_c: float, own: Own) -> Choice:
    """Solve u'(c) / u(c) = p V_k from a close guess of log c, by one step of second order."""
    tastes = own.tastes
    linear = _linear(log_c, tastes)
    elasticity, eis = _curvature(linear, tastes)
    step = eis * (log(elasticity) - own.log_p - log_V_k - log_c)
    share = linear / (1 + linear)
    bend = share * (1 - share - elasticity * (1 - share * elasticity)) / tastes.theta**2
    step += eis * bend * step**2 / 2
    growth = step / tastes.theta
    return _choice(log_c + step, linear * (1 + growth + growth**2 / 2), V_k, log_V_k, own)


@helper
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
def _first_order_table(log_V_k: Array, p: Array, tastes: Tastes) -> tuple[float, Array]:
    """log(u / u') at evenly spaced log c, with the first of these. It spans every -log(p V_k)."""
    low, high = 700.0, -700.0
    for s in range(len(p)):
        log_p = log(p[s])
        for k in range(log_V_k.shape[1]):
            target = -log_p - log_V_k[s, k]
            if -700 < target < 700:
                low, high = target if target < low else low, target if target > high else high
    first = _SPACING * np.floor((low + log(1 - 1 / tastes.theta)) / _SPACING)  # as c u'/u is least
    table = np.empty(2 + integer(max(high - first, 0.0) / _SPACING))
    for i in range(len(table)):
        log_c = first + _SPACING * np.int32(i)
        table[i] = log_c - log(_curvature(_linear(log_c, tastes), tastes)[0])
    return first, table


@helper
def _at_slopes(V_k: Array, log_V_k: Array, first: float, table: Array, own: Own, x: Array) -> None:
    """Fill the columns of x with a `Choice` for each slope, from a guess that the table gives."""
    i = integer(0)
    for k in range(len(V_k)):
        target = -own.log_p - log_V_k[k]
        i = locate(table, target, i)
        x[0, k] = first + _SPACING * (i + share_above(table, target, i))
    for k in range(len(V_k)):
        best = _at_slope(V_k[k], log_V_k[k], x[0, k], own)
        x[0, k], x[1, k], x[2, k], x[3, k], x[4, k], x[5, k] = best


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
    V_k, log_V_k = np.empty((n, n_k - 1)), np.empty((n, n_k - 1))
    for s in range(n):
        for k in range(n_k - 1):
            V_k[s, k] = max((V[k + 1, s] - V[k, s]) / (grid[k + 1] - grid[k]), LEAST_SLOPE)
        for k in range(n_k - 1):
            log_V_k[s, k] = log(V_k[s, k])
    first, table = _first_order_table(log_V_k, p, tastes)
    log_power = log(1 - 1 / tastes.theta)
    out, best = np.empty((6, n_k, n)), np.empty((6, n_k - 1))
    for s in range(n):
        own = Own(tastes, p[s], wage[s], log(p[s]), log(wage[s] / tastes.nu), log_power)
        _at_slopes(V_k[s], log_V_k[s], first, table, own, best)
        for k in range(n_k):
            below, above = _column(best, max(k - 1, 0)), _column(best, min(k, n_k - 2))
            rise = income[k, s] + own.wage * above.hours - own.p * above.c if k < n_k - 1 else 0.0
            fall = income[k, s] + own.wage * below.hours - own.p * below.c if k > 0 else 0.0
            saving_is_better = above.felicity + above.V_k * rise > below.felicity + below.V_k * fall
            if rise > 0 and (fall >= 0 or saving_is_better):
                x, saving = above, rise
            elif fall < 0:
                x, saving = below, fall
            else:
                x, saving = _at_rest(income[k, s], above.log_c, own), 0.0
            out[0, k, s], out[1, k, s], out[2, k, s] = x.c, x.hours, saving
            out[3, k, s], out[4, k, s], out[5, k, s] = x.felicity, x.V_k, x.eis
    return out


@inlined
def _column(x: Array, k: int) -> Choice:
    return Choice(x[0, k], x[1, k], x[2, k], x[3, k], x[4, k], x[5, k])
