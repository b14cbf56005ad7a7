"""Long-run averages of an equilibrium. Wealth here is cash on hand, ranked date by date."""

import numpy as np

from hetmacro.krusell_smith.equilibrium import Equilibrium
from hetmacro.krusell_smith.policies import cash_on_hand, policies
from hetmacro.krusell_smith.population import FREE
from hetmacro.numerics.arrays import Array

_CUTS = (0.2, 0.4, 0.6, 0.8)
_OF_BONDS = ("premium", "bond_rate", "bond_rate_pretax", "sharpe")

# What each moment is, in the order of the thesis's tables.
LABELS = {
    "capital_output": "capital over quarterly output",
    "capital": "capital",
    "wages": "wage bill",
    "revenue": "capital taxes, % of output",
    "premium": "equity premium, %",
    "bond_rate": "bond rate, %",
    "equity_return": "return on equity, %",
    "bond_rate_pretax": "bond rate before tax, %",
    "equity_return_pretax": "return on equity before tax, %",
    "sharpe": "Sharpe ratio",
    "participation": "households with equity, %",
    "nonparticipation": "households without equity, %",
    "gini": "wealth Gini",
    "gini_workers": "wealth Gini, working age",
    **{f"quintile{q}": f"wealth of quintile {q}, %" for q in range(1, 6)},
    "top1": "wealth of the top 1%, %",
}


def moments(equilibrium: Equilibrium) -> dict[str, float]:
    """Long-run prices and inequality.

    An economy with one asset has no premium, bond rate or Sharpe ratio, so those are left out.

    Parameters
    ----------
    equilibrium
        An equilibrium, from `solve`.

    Returns
    -------
    dict
        The moments in `LABELS`. Returns are percent a quarter, expected, and after tax by default.
    """
    h = equilibrium.history
    expected_equity = h.bond_rate + h.premium
    means = {
        "capital_output": h.K.mean() / h.output.mean(),
        "capital": h.K.mean(),
        "wages": h.wages.mean(),
        "revenue": 100 * h.revenue.mean() / h.output.mean(),
        "premium": 100 * h.premium.mean(),
        "bond_rate": 100 * h.bond_rate.mean(),
        "equity_return": 100 * expected_equity.mean(),
        "bond_rate_pretax": 100 * np.mean(h.bond_rate / (1 - h.bond_tax)),
        "equity_return_pretax": 100 * np.mean(expected_equity / (1 - h.equity_tax)),
        "sharpe": h.premium.mean() / np.std(h.equity_return[1:] - h.bond_rate[:-1]),
        "participation": 100 * h.holders.mean(),
        "nonparticipation": 100 * (1 - h.holders.mean()),
    }
    absent = () if equilibrium.model.firm.has_bonds else _OF_BONDS
    means |= _inequality(equilibrium)
    return {name: float(x) for name, x in means.items() if name not in absent}


def _inequality(equilibrium: Equilibrium) -> dict[str, float]:
    cash, D = cash_and_mass(equilibrium)
    working = (equilibrium.model.people.survival == 1)[:, None]
    x, mass, workers = _ranked(cash, cash, D, D * working)
    held = totals_by_rank(cash, D, cash, (*_CUTS, 0.99))
    *lower, next_richest, top = 100 * np.mean(held / held.sum(axis=1, keepdims=True), axis=0)
    return {
        "gini": _gini(x, mass).mean(),
        "gini_workers": _gini(x, workers).mean(),
        **{f"quintile{q}": share for q, share in enumerate([*lower, next_richest + top], start=1)},
        "top1": top,
    }


def cash_and_mass(equilibrium: Equilibrium) -> tuple[Array, Array]:
    """Cash on hand and the histogram at every snapshot, as [date, type, node]."""
    snapshots = equilibrium.history.snapshots
    cash = [cash_on_hand(equilibrium, state, K) for state, K, _ in snapshots]
    return np.array(cash), np.array([snapshot.D for snapshot in snapshots])


def _ranked(cash: Array, *arrays: Array) -> list[Array]:
    """Arrays [date, type, node] as [date, household], poorest first."""
    order = np.argsort(cash.reshape(len(cash), -1), kind="stable")
    order += cash[0].size * np.arange(len(cash))[:, None]
    return [array.take(order) for array in arrays]


def _gini(x: Array, mass: Array) -> Array:
    """`numerics.inequality.gini` for each row of ranked households."""
    held = mass * x
    up_to = np.cumsum(held, axis=1)
    return 1 - np.sum(mass * (2 * up_to - held), axis=1) / (mass.sum(axis=1) * up_to[:, -1])


def totals_by_rank(cash: Array, D: Array, x: Array, cuts: tuple[float, ...] = _CUTS) -> Array:
    """The total of x [date, type, node] between quantiles of cash, by default in each quintile."""
    people, held = (np.cumsum(ranked, axis=1) for ranked in _ranked(cash, D, D * x))
    people, held = (np.pad(cumulated, ((0, 0), (1, 0))) for cumulated in (people, held))
    edges = np.array([0, *cuts, 1])
    return np.diff([np.interp(edges * p[-1], p, h) for p, h in zip(people, held, strict=True)])


def equity_shares(equilibrium: Equilibrium) -> Array:
    """Equity as a share of each wealth quintile's assets, in which debts are not netted out."""
    h = equilibrium.history
    cash, D = cash_and_mass(equilibrium)
    dates = zip(h.snapshots, h.premium[h.kept], strict=True)
    chosen = [policies(equilibrium, state, K, premium) for (state, K, _), premium in dates]
    stocks, bonds = np.array([x.equity for x in chosen]), np.array([x.bonds for x in chosen])
    equity = totals_by_rank(cash, D, stocks).sum(axis=0)
    assets = totals_by_rank(cash, D, stocks + np.maximum(bonds, 0)).sum(axis=0)
    return equity / np.maximum(assets, 1e-12)


def voluntary_nonparticipation(equilibrium: Equilibrium) -> float:
    """The percentage of all households that are free to hold equity and hold none."""
    people = equilibrium.model.people
    h = equilibrium.history
    free = people.access == FREE
    rates = []
    for (state, K, D), premium in zip(h.snapshots, h.premium[h.kept], strict=True):
        holders = policies(equilibrium, state, K, premium).holders
        rates.append(np.vdot(D[free], 1 - holders[free]))
    return 100 * float(np.mean(rates))
