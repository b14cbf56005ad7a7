"""The economy along a path of aggregate states, with the distribution as a histogram."""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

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
from hetmacro.numerics.compiling import kernel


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


SERIES = np.dtype([(series.name, float) for series in fields(History) if series.type is Array])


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
    series: np.ndarray,
    histograms: Array,
) -> None:
    """Write the series of a `History`, and the histograms at the dates `kept`.

    One of `table` and `resolver` is None, and numba compiles only the other's way to clear.
    """
    mass = masses[0]
    spare = masses[1]
    policy = choices[0, 0]
    paid = Payout(1.0, 1.0, 0.0, 0.0)
    stored = 0
    gap = 0.0
    solves = 0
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

        row = series[t]
        row["K"] = K
        row["K_next"] = K_next
        row["premium"] = premium
        row["bond_rate"] = agreed.bond_rate * (1 - agreed.bond_tax)
        row["bond_tax"] = agreed.bond_tax
        row["equity_tax"] = agreed.equity_tax
        row["equity_return"] = paid.equity - 1
        row["output"] = wages + (capital_return(firm, s, K) + firm.depreciation[s]) * K
        row["wages"] = wages
        row["consumption"] = consumption
        row["fees"] = fees
        row["revenue"] = paid.revenue
        row["spending"] = paid.revenue - paid.transfer
        row["holders"] = holders
        row["excess_demand"] = 1 - firm.leverage - equity / K_next
        row["premium_gap"] = gap
        row["solves"] = solves
        if stored < len(kept) and t == kept[stored]:
            for j in range(len(mass)):
                histograms[stored, j] = mass[j]
            stored += 1
        if t + 1 == len(states) or not (K_next > 0 and abs(agreed.bond_rate) < np.inf):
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
    series = np.full(len(states), np.nan, SERIES)
    histograms = np.zeros((len(kept), *start.D.shape))
    _run(
        model.firm,
        model.laws,
        census_of(model),
        table=None if table is None else flattened(table),
        resolver=resolver_of(model, values) if table is None else None,
        guess=guess[:, 0].reshape(len(guess), 1, -1).copy(),
        states=states,
        K=float(start.K),
        masses=np.array([start.D.ravel(), start.D.ravel()], float),
        choices=np.zeros((1, 1, POLICY_ROWS, start.D.size)),
        kept=kept,
        series=series,
        histograms=histograms.reshape(len(kept), -1),
    )
    first = burn_in + 1
    series["solves"][first] += series["solves"][:first].sum()  # those of the burn-in count too
    *snapshots, last = (
        Snapshot(int(states[t]), float(series["K"][t]), histograms[j])
        for t, j in zip(dates, position, strict=True)
    )
    named = {name: series[name][first:] for name in SERIES.names or ()}
    return History(states[first:], kept=dates[:-1] - first, snapshots=snapshots, last=last, **named)
