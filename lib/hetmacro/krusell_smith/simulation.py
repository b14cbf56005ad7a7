"""The economy along a path of aggregate states, with the distribution as a histogram."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hetmacro.krusell_smith.household import HOLDERS, IN_EQUITY, SAVED
from hetmacro.krusell_smith.laws import forecast
from hetmacro.krusell_smith.market import clear_by_resolving, clear_by_table
from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.population import FREE
from hetmacro.krusell_smith.preferences import locate
from hetmacro.krusell_smith.prices import Payout, capital_return, payout, terms, wage_bill
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.jit import inlined, jit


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
_NEGLIGIBLE = 1e-30  # mass; left alone it would shrink into the slow range of subnormal numbers


@inlined
def _totals(model: Model, s: int, K: float, D: Array, policy: Array) -> tuple[float, ...]:
    """Savings, equity, holders of equity, fees and consumption."""
    people, grid, wages = model.people, model.histogram, wage_bill(model.firm, s, K)
    savings = equity = holders = fees = cash = 0.0
    for i in range(len(D)):
        income, holding = model.shift[i] + people.income[s, i] * wages, 0.0
        for n in range(len(grid)):
            savings += D[i, n] * policy[i, SAVED, n]
            equity += D[i, n] * policy[i, IN_EQUITY, n]
            holding += D[i, n] * policy[i, HOLDERS, n]
            cash += D[i, n] * (grid[n] + income)
        holders += holding
        fees += holding * model.tastes.fee if people.access[i] == FREE else 0.0
    return savings, equity, holders, fees, cash - savings - fees


@inlined
def _scatter(grid: Array, wealth: Array, mass: Array, plus: float, out: Array) -> None:
    """Young's (2010) lottery: split each mass between two nodes so as to keep its mean."""
    n = 0
    for j in range(len(wealth)):
        if mass[j] > _NEGLIGIBLE:
            n = locate(grid, wealth[j] + plus, n)
            up = min(max((wealth[j] + plus - grid[n]) / (grid[n + 1] - grid[n]), 0.0), 1.0)
            out[n] += (1 - up) * mass[j]
            out[n + 1] += up * mass[j]


@jit
def advance(model: Model, s: int, s_next: int, D: Array, policy: Array, paid: Payout) -> Array:
    """Next quarter's histogram: portfolios pay off, types change, and the dead are replaced."""
    people, grid, (types, nodes) = model.people, model.histogram, D.shape
    moves, births = people.moves[s, s_next], people.births[s_next]
    D_next, wealth, landed = np.zeros(D.shape), np.empty(nodes), np.empty(nodes)
    newborn, nothing = np.zeros((types, 1)), np.zeros(1)
    plus = people.transfer[s_next] * paid.transfer - model.shift
    for i in range(types):
        survival, dead = people.survival[i], 0.0
        for n in range(nodes):
            bonds = policy[i, SAVED, n] - policy[i, IN_EQUITY, n]
            wealth[n] = (paid.bond * bonds + paid.equity * policy[i, IN_EQUITY, n]) / survival
            dead += (1 - survival) * D[i, n]
        landed_with = np.nan
        for j in range(types):
            newborn[j, 0] += dead * births[i, j]
            if moves[i, j] > 0:
                if plus[j] != landed_with:  # types with the same transfer share one lottery
                    landed[:], landed_with = 0.0, plus[j]
                    _scatter(grid, wealth, D[i], plus[j], landed)
                for n in range(nodes):
                    D_next[j, n] += survival * moves[i, j] * landed[n]
    for j in range(types):
        _scatter(grid, nothing, newborn[j], plus[j], D_next[j])
    return D_next


@jit
def _run(
    model: Model,
    values: Array,
    table: Array,
    guess: Array,
    states: IntArray,
    K: float,
    D: Array,
    kept: IntArray,
) -> tuple[Array, Array]:
    """The series of a `History`, and the histograms at the dates `kept`."""
    firm, series = model.firm, np.full((len(states), _SERIES), np.nan)
    histograms, stored = np.zeros((len(kept), *D.shape)), 0
    paid, equity_guess = Payout(1.0, 1.0, 0.0, 0.0), guess[:, 0].copy()
    for t, s in enumerate(states):
        if table.size:
            (policy, gap), solves = clear_by_table(model, table, s, K, D), 0
        else:
            policy, gap, solves = clear_by_resolving(model, values, equity_guess[s], s, K, D)
        K_next, equity, holders, fees, consumption = _totals(model, s, K, D, policy)
        K_forecast, premium = forecast(model.laws, s, K)
        premium = premium * np.exp(gap) if firm.has_bonds else 0.0
        agreed, wages = terms(firm, s, K_forecast, premium), wage_bill(firm, s, K)
        output = wages + (capital_return(firm, s, K) + firm.depreciation[s]) * K
        rates = (premium, agreed.bond_rate * (1 - agreed.bond_tax), *agreed[1:], paid.equity - 1)
        flows = (output, wages, consumption, fees, paid.revenue, paid.revenue - paid.transfer)
        market = (holders, 1 - firm.leverage - equity / K_next, gap, float(solves))
        for column, x in enumerate((K, K_next, *rates, *flows, *market)):
            series[t, column] = x
        if stored < len(kept) and t == kept[stored]:
            for i, n in np.ndindex(D.shape):
                histograms[stored, i, n] = D[i, n]
            stored += 1
        if t + 1 == len(states) or not (K_next > 0 and np.isfinite(agreed.bond_rate)):
            break
        paid = payout(firm, agreed, states[t + 1], K_next)
        K, D = K_next, advance(model, s, states[t + 1], D, policy, paid)
    return series, histograms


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
    table = np.empty((0,) * 6) if table is None else table
    series, histograms = _run(model, values, table, guess, states, float(start.K), start.D, kept)
    series[burn_in + 1, -1] += series[: burn_in + 1, -1].sum()  # the burn-in's solves count too
    *snapshots, last = (
        Snapshot(int(states[t]), float(series[t, 0]), histograms[j])
        for t, j in zip(dates, position, strict=True)
    )
    names = list(History.__annotations__)[1 : 1 + _SERIES]
    columns = dict(zip(names, series[burn_in + 1 :].T, strict=True))
    sample, in_sample = states[burn_in + 1 :], dates[:-1] - burn_in - 1
    return History(states=sample, kept=in_sample, snapshots=snapshots, last=last, **columns)
