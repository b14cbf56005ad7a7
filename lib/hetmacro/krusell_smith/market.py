"""Three ways to set the premium at one date. Each returns a policy [type, row, node].

Bonds clear when households hold the share `leverage` of their savings in them. A premium is given
as a gap: its log less that of the forecast.
"""

import numpy as np

from hetmacro.krusell_smith.bellman import future_value
from hetmacro.krusell_smith.household import IN_EQUITY, SAVED, choose
from hetmacro.krusell_smith.laws import capital_cell, capital_node, forecast
from hetmacro.krusell_smith.model import Model
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.jit import inlined, jit

GAPS = np.array([-2.5, -0.8, -0.25, -0.04, 0.0, 0.04, 0.25, 0.8, 2.5])
NO_GAP = np.array([0.0])
RESOLVED_TOLERANCE = 1e-5  # on excess demand over capital; the thesis reports a mean of 2e-5


def gaps_beyond(largest: float) -> Array:
    """The middle of GAPS, out to the first one that exceeds `largest`."""
    return GAPS[np.abs(GAPS) <= np.min(GAPS, where=largest < GAPS, initial=GAPS[-1])]


@jit
def tabulate(model: Model, values: Array, guess: Array, gaps: Array) -> Array:
    """Policies on the histogram's nodes, as [s, K node, gap, type, row, node].

    `gaps` is GAPS, or its middle.
    """
    states, capitals, types = values.shape[:3]
    table = np.empty((states, capitals, len(gaps), types, 3, len(model.histogram)))
    for s in range(states):
        for k in range(capitals):
            K = capital_node(model.laws, k, capitals)
            future, equity = future_value(model, values, s, K), guess[s, k].copy()
            for p in range(len(gaps)):
                premium = forecast(model.laws, s, K)[1] * np.exp(gaps[p])
                choices = choose(model, future, s, K, premium, model.histogram, equity)
                for i, row, n in np.ndindex(types, 3, len(model.histogram)):
                    table[s, k, p, i, row, n] = choices[i, row, n]
    return table


@inlined
def excess_demand(policy: Array, D: Array, leverage: float) -> float:
    """Bonds held less `leverage` times savings."""
    total = 0.0
    for i in range(len(D)):
        for n in range(D.shape[1]):
            total += D[i, n] * ((1 - leverage) * policy[i, SAVED, n] - policy[i, IN_EQUITY, n])
    return total


@jit
def _blend(low: Array, high: Array, up: float) -> Array:
    mixed = np.empty(low.shape)
    flat, first, second = mixed.reshape(-1), low.reshape(-1), high.reshape(-1)
    for j in range(len(flat)):
        flat[j] = first[j] + up * (second[j] - first[j])
    return mixed


@jit
def clear_by_table(model: Model, table: Array, s: int, K: float, D: Array) -> tuple[Array, float]:
    """Excess demand is linear between tabulated gaps, so its root is exact.

    With no root among the gaps the last one is used, and the market does not clear. A table for
    NO_GAP therefore leaves the premium at its forecast.
    """
    k, up = capital_cell(model.laws, K, table.shape[1])
    gaps = GAPS[(len(GAPS) - table.shape[2]) // 2 :]
    p = table.shape[2] // 2
    policy = _blend(table[s, k, p], table[s, k + 1, p], up)
    excess = excess_demand(policy, D, model.firm.leverage)
    step = 1 if excess > 0 else -1  # a higher premium draws savings out of bonds
    while 0 <= p + step < table.shape[2]:
        further = _blend(table[s, k, p + step], table[s, k + 1, p + step], up)
        beyond = excess_demand(further, D, model.firm.leverage)
        if beyond * step < 0:
            t = excess / (excess - beyond)
            return _blend(policy, further, t), gaps[p] + t * (gaps[p + step] - gaps[p])
        p, policy, excess = p + step, further, beyond
    return policy, gaps[p]


@jit
def clear_by_resolving(
    model: Model, values: Array, equity: Array, s: int, K: float, D: Array
) -> tuple[Array, float, int]:
    """Solve households again at each trial premium, and count the solves.

    From the forecast, step along GAPS until the root is bracketed. Then use the secant method,
    and bisect whenever it leaves the bracket.
    """
    future, expected = future_value(model, values, s, K), forecast(model.laws, s, K)[1]
    p, low, high = len(GAPS) // 2, -np.inf, np.inf
    gap = last_gap = last_excess = 0.0
    for solves in range(1, 61):
        policy = choose(model, future, s, K, expected * np.exp(gap), model.histogram, equity)
        excess = excess_demand(policy, D, model.firm.leverage)
        low, high = (gap, high) if excess > 0 else (low, gap)
        p += 1 if excess > 0 else -1
        bracketed = np.isfinite(high - low)
        if abs(excess) < RESOLVED_TOLERANCE * K or not (bracketed or 0 <= p < len(GAPS)):
            return policy, gap, solves
        secant = gap - excess * (gap - last_gap) / (excess - last_excess)
        last_gap, last_excess = gap, excess
        gap = GAPS[p] if not bracketed else secant if low < secant < high else (low + high) / 2
    return policy, last_gap, solves
