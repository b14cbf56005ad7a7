"""The economy along a path of aggregate states, with the distribution as a histogram."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hetmacro.krusell_smith.compiling import kernel
from hetmacro.krusell_smith.histogram import Census, census_of, move_on, totals
from hetmacro.krusell_smith.household import HOLDERS, POLICY_ROWS
from hetmacro.krusell_smith.laws import Laws, forecast
from hetmacro.krusell_smith.market import (
    Resolver,
    flattened,
    interpolated_gap,
    resolved_gap,
    resolver_of,
)
from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.prices import Firm, Payout, capital_return, payout, terms, wage_bill
from hetmacro.numerics.arrays import Array, IntArray


class Snapshot(NamedTuple):
    """The economy before choices are made. `D[type, node]` is the mass on the histogram."""

    state: int
    K: float
    D: Array


@dataclass(frozen=True)
class History:
    """Time series. Rates are fractions per quarter, fixed or expected for the next date.

    With one asset the premium is zero, and `bond_rate` is that asset's expected return.
    """

    states: IntArray
    K: Array
    K_next: Array
    premium: Array  # after tax, as households expect it
    bond_rate: Array  # after tax
    bond_tax: Array
    equity_tax: Array
    equity_return: Array  # after tax, as realized at this date
    output: Array
    wages: Array  # the wage bill
    consumption: Array
    fees: Array
    revenue: Array  # from taxes on returns
    spending: Array  # revenue that is not handed back
    holders: Array  # share of households that hold equity
    excess_demand: Array  # for bonds, over K_next
    premium_gap: Array  # the log of the premium over its forecast
    solves: Array  # household solves used to clear the market
    kept: IntArray  # the dates of the snapshots
    snapshots: list[Snapshot]
    last: Snapshot


_SERIES = 17
_move_on = kernel(move_on)


def advance(model: Model, s: int, s_next: int, D: Array, policy: Array, paid: Payout) -> Array:
    """Next quarter's histogram, under a policy [type, row, node]."""
    D_next = np.empty(D.size)
    _move_on(census_of(model), s, s_next, D.ravel(), flattened(policy), paid, D_next)
    return D_next.reshape(D.shape)


@kernel
def _run(
    firm: Firm,
    laws: Laws,
    census: Census,
    table: Array | None,
    resolver: Resolver | None,
    guess: Array,
    states: IntArray,
    K: float,
    masses: Array,
    choices: Array,
    kept: IntArray,
    series: Array,
    histograms: Array,
) -> None:
    """Write the series of a `History`, and the histograms at the dates `kept`.

    One of `table` and `resolver` is None, and numba compiles only the other's way to clear.
    """
    mass, spare, policy = masses[0], masses[1], choices[0, 0]
    paid, stored, gap, solves = Payout(1.0, 1.0, 0.0, 0.0), 0, 0.0, 0
    for t in range(len(states)):
        s = states[t]
        if table is not None:
            needed = policy[: HOLDERS if t < kept[0] else POLICY_ROWS]  # the burn-in is dropped
            gap = interpolated_gap(laws, firm.leverage, table[s], K, mass, needed)
        if resolver is not None:
            gap, solves = resolved_gap(firm, laws, resolver, guess[s], s, K, mass, choices)
        wages = wage_bill(firm, s, K)
        K_next, equity, holders, fees, consumption = totals(census.cells, s, wages, mass, policy)
        K_forecast, premium = forecast(laws, s, K)
        premium = premium * np.exp(gap) if firm.has_bonds else 0.0
        agreed = terms(firm, s, K_forecast, premium)
        bond_rate, bond_tax, equity_tax = agreed
        rates = (premium, bond_rate * (1 - bond_tax), bond_tax, equity_tax, paid.equity - 1)
        output = wages + (capital_return(firm, s, K) + firm.depreciation[s]) * K
        flows = (output, wages, consumption, fees, paid.revenue, paid.revenue - paid.transfer)
        market = (holders, 1 - firm.leverage - equity / K_next, gap, 1.0 * solves)
        for column, x in enumerate((K, K_next, *rates, *flows, *market)):
            series[t, column] = x
        if stored < len(kept) and t == kept[stored]:
            for j in range(len(mass)):
                histograms[stored, j] = mass[j]
            stored += 1
        if t + 1 == len(states) or not (K_next > 0 and abs(bond_rate) < np.inf):
            break
        paid = payout(firm, agreed, states[t + 1], K_next)
        move_on(census, s, states[t + 1], mass, policy, paid, spare)
        K, mass, spare = K_next, spare, mass


def run(
    model: Model,
    values: Array,
    guess: Array,
    table: Array | None,
    start: Snapshot,
    states: IntArray,
    burn_in: int,
    keep_every: int,
) -> History:
    """Simulate the dates after `start`. With no table, households are solved at each trial premium.

    If capital or prices stop making sense, the series are NaN from that date on.
    """
    states = np.concatenate([[start.state], states]).astype(np.int64)
    dates = np.r_[np.arange(burn_in + 1, len(states), keep_every), len(states) - 1]
    kept, position = np.unique(dates, return_inverse=True)
    series, flat = np.full((len(states), _SERIES), np.nan), np.zeros((len(kept), start.D.size))
    masses = np.array([start.D.ravel(), start.D.ravel()], float)
    choices = np.zeros((1, 1, POLICY_ROWS, start.D.size))
    stored = None if table is None else flattened(table)
    resolver = resolver_of(model, values) if table is None else None
    economy = (model.firm, model.laws, census_of(model))
    K, equity = float(start.K), guess[:, 0].reshape(len(guess), 1, -1).copy()
    _run(*economy, stored, resolver, equity, states, K, masses, choices, kept, series, flat)
    histograms = flat.reshape(-1, *start.D.shape)
    series[burn_in + 1, -1] += series[: burn_in + 1, -1].sum()  # the burn-in's solves count too
    *snapshots, last = (
        Snapshot(int(states[t]), float(series[t, 0]), histograms[j])
        for t, j in zip(dates, position, strict=True)
    )
    names = list(History.__annotations__)[1 : 1 + _SERIES]
    columns = dict(zip(names, series[burn_in + 1 :].T, strict=True))
    sample, in_sample = states[burn_in + 1 :], dates[:-1] - burn_in - 1
    return History(states=sample, kept=in_sample, snapshots=snapshots, last=last, **columns)
