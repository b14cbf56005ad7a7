"""Two ways to set the premium at one date, each of which writes a policy [row, type and node].

Bonds clear when households hold the share `leverage` of their savings in them. A premium is given
as a gap: its log less that of the forecast.
"""

from typing import NamedTuple

import numpy as np

from hetmacro.krusell_smith.future import Prospects, expect, futures, planes_of, prospects_of
from hetmacro.krusell_smith.household import (
    IN_EQUITY,
    POLICY_ROWS,
    SAVED,
    Households,
    decide,
    decisions,
    households_of,
)
from hetmacro.krusell_smith.laws import Laws, capital_cell, forecast
from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.outlook import COLUMNS, forecast_outlooks, foresee, grid_dates
from hetmacro.krusell_smith.prices import Firm
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.compiling import helper, kernel

GAPS = np.array([-2.5, -0.8, -0.25, -0.04, 0.0, 0.04, 0.25, 0.8, 2.5])
NO_GAP = np.array([0.0])
RESOLVED_TOLERANCE = 1e-5  # on excess demand over capital; the thesis reports a mean of 2e-5
_MOST_SOLVES = 60  # at one date


class Resolver(NamedTuple):
    """All that it takes to solve households at one date, and room for the work."""

    prospects: Prospects
    households: Households
    planes: Array
    state: IntArray  # these three are for one date and one premium
    ahead: Array
    future: Array


def resolver_of(model: Model, values: Array) -> Resolver:
    """The `Resolver` of a model and its value function."""
    planes = planes_of(values)
    households = households_of(model, model.histogram)
    ahead = np.empty((1, 1, len(values), COLUMNS))
    future = np.empty((1, *planes[:, :, 0].shape))
    return Resolver(prospects_of(model), households, planes, np.zeros(1, np.int64), ahead, future)


def gaps_beyond(largest: float) -> Array:
    """The middle of GAPS, out to the first one that exceeds `largest`."""
    return GAPS[np.abs(GAPS) <= np.min(GAPS, where=largest < GAPS, initial=GAPS[-1])]


def tabulate(model: Model, values: Array, guess: Array, gaps: Array) -> Array:
    """Policies on the histogram's nodes, as [s, K node, gap, type, row, node].

    `gaps` is GAPS, or its middle.
    """
    capitals = values.shape[1]
    states, K = grid_dates(model, capitals)
    expected = forecast_outlooks(model, capitals, states, K)
    future = futures(prospects_of(model), planes_of(values), states, expected)
    ahead = forecast_outlooks(model, capitals, states, K, gaps)
    households = households_of(model, model.histogram)
    table = decisions(households, future, states, ahead, guess.copy(), POLICY_ROWS)
    return table.reshape(*values.shape[:2], *table.shape[1:]).swapaxes(3, 4)


def flattened(policies: Array) -> Array:
    """[..., type, row, node] as [..., row, type and node]. The solver's own need no copy."""
    by_row = np.ascontiguousarray(policies.swapaxes(-3, -2))
    return by_row.reshape(*by_row.shape[:-2], -1)


@helper
def _excess(policy: Array, mass: Array, leverage: float) -> float:
    total = 0.0
    for j in range(len(mass)):
        total += mass[j] * ((1 - leverage) * policy[SAVED, j] - policy[IN_EQUITY, j])
    return total


@helper
def interpolated_gap(
    laws: Laws, leverage: float, table: Array, K: float, mass: Array, policy: Array
) -> float:
    """Clear the market from one state's table. Excess demand is linear between its gaps.

    With no root among the gaps the last one is used, and the market does not clear. A table for
    NO_GAP therefore leaves the premium at its forecast.
    """
    k, up = capital_cell(laws, K, len(table))
    low = table[k]
    high = table[k + 1]
    count = table.shape[1]
    p = q = count // 2  # the root is a share t of the way from gap p to gap q
    step = 0
    t = 0.0
    last = 0.0
    while count > 1:
        excess = (1 - up) * _excess(low[q], mass, leverage) + up * _excess(high[q], mass, leverage)
        if excess * step < 0:
            t = last / (last - excess)
            break
        if step == 0:
            step = 1 if excess > 0 else -1  # a higher premium draws savings out of bonds
        p, last = q, excess
        if not 0 <= q + step < count:
            break
        q += step
    for row in range(len(policy)):
        a, b, c, d, out = low[p, row], high[p, row], low[q, row], high[q, row], policy[row]
        for j in range(len(out)):
            near, far = a[j] + up * (b[j] - a[j]), c[j] + up * (d[j] - c[j])
            out[j] = near + t * (far - near)
    first = (len(GAPS) - count) // 2
    return GAPS[first + p] + t * (GAPS[first + q] - GAPS[first + p])


@kernel
def resolved_gap(
    firm: Firm,
    laws: Laws,
    resolver: Resolver,
    equity: Array,
    s: int,
    K: float,
    mass: Array,
    choices: Array,
) -> tuple[float, int]:
    """Clear the market by solving households at each trial premium, and count the solves.

    From the forecast, step along GAPS until the root is bracketed. Then use the secant method,
    and bisect whenever it leaves the bracket. `equity` and `choices` are as `decide` takes them.
    """
    prospects, households, planes, state, ahead, future = resolver
    state[0] = s
    expected = forecast(laws, s, K)[1]
    p = len(GAPS) // 2
    low = -np.inf
    high = np.inf
    gap = last_gap = last_excess = 0.0
    for solves in range(1, _MOST_SOLVES + 1):
        foresee(firm, laws, planes.shape[2], s, K, expected * np.exp(gap), ahead[0, 0])
        if solves == 1:
            expect(prospects, planes, state, ahead, future)
        decide(households, future, state, ahead, equity, choices)
        excess = _excess(choices[0, 0], mass, firm.leverage)
        low, high = (gap, high) if excess > 0 else (low, gap)
        p += 1 if excess > 0 else -1
        bracketed = high - low < np.inf
        if abs(excess) < RESOLVED_TOLERANCE * K or not (bracketed or 0 <= p < len(GAPS)):
            return gap, solves
        secant = gap - excess * (gap - last_gap) / (excess - last_excess)
        last_gap, last_excess = gap, excess
        gap = GAPS[p] if not bracketed else secant if low < secant < high else (low + high) / 2
    return last_gap, solves
