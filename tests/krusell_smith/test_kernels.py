"""The tuned kernels against plain twins, which take one household at a time."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import CubicHermiteSpline
from scipy.optimize import brentq

from hetmacro.krusell_smith.bellman import future_value, sweep, value_at
from hetmacro.krusell_smith.household import FELT, IN_EQUITY, SAVED, WORTH, choose
from hetmacro.krusell_smith.laws import capital_node, forecast
from hetmacro.krusell_smith.market import (
    GAPS,
    clear_by_resolving,
    clear_by_table,
    excess_demand,
    tabulate,
)
from hetmacro.krusell_smith.moments import cash_and_mass, quintile_masses, totals_by_rank
from hetmacro.krusell_smith.population import BONDS_ONLY, EQUITY_ONLY, FREE
from hetmacro.krusell_smith.portfolio import plan
from hetmacro.krusell_smith.preferences import actual_surplus, felt_surplus, lifetime_value
from hetmacro.krusell_smith.prices import payout, terms, wage_bill
from hetmacro.krusell_smith.simulation import advance
from hetmacro.numerics.compiling import kernel
from hetmacro.numerics.powers import raise_to

compiled_raise_to = kernel(raise_to)


@pytest.mark.parametrize("p", [1, -1, 2, -11, 15, 16, 0.5, -0.5, 0.37, -1 / 11, -6.3, 0, np.inf])
def test_powers_are_numpys_even_at_the_ends_of_their_range(p):
    draws = np.random.default_rng(0).normal(size=1001)
    x = np.r_[30 * draws if p == np.inf else np.exp(3 * draws), 0, 1, 1e-300, 1e300]
    x = np.r_[x, np.inf, np.nan, -1 if p in (0, 0.37) else 2]
    with np.errstate(all="ignore"):
        expected = np.log(x) if p == 0 else np.exp(x) if p == np.inf else x ** float(p)
    compiled_raise_to(x, float(p))
    assert_allclose(x[:1001], expected[:1001], rtol=3e-14)
    assert_allclose(x[1001:], expected[1001:], rtol=1e-12)


def payouts(model, s, K, premium):
    K_next = forecast(model.laws, s, K)[0]
    agreed = terms(model.firm, s, K_next, premium)
    return [payout(model.firm, agreed, s_next, K_next) for s_next in range(len(model.firm.Pi))]


def certainty_equivalent(chances, V, gamma):
    if gamma == 1:
        return np.exp(chances @ np.log(V))
    return (chances @ V ** (1 - gamma)) ** (1 / (1 - gamma))


def cubic(nodes, values, slopes, x):
    """Hermite's, no lower than both ends of a cell, flat below the nodes and linear above."""
    inside = np.clip(x, nodes[0], nodes[-1])
    n = np.clip(np.searchsorted(nodes, inside) - 1, 0, len(nodes) - 2)
    curve = CubicHermiteSpline(nodes, values, slopes)(inside)
    above = np.maximum(x - nodes[-1], 0)
    return np.maximum(curve, np.minimum(values[n], values[n + 1])) + above * slopes[-1]


def linear(nodes, values, x):
    """Flat below the nodes, and extrapolated above."""
    slope = (values[-1] - values[-2]) / (nodes[-1] - nodes[-2])
    return np.interp(x, nodes, values) + slope * np.maximum(x - nodes[-1], 0)


def test_the_future_is_the_certainty_equivalent_over_types(equilibrium):
    model, (s, K, _) = equilibrium.model, equilibrium.history.last
    (beta, gamma, psi), people = model.tastes[:3], model.people
    K_next, premium = forecast(model.laws, s, K)
    future = future_value(model, equilibrium.values, s, K)
    for s_next, paid in enumerate(payouts(model, s, K, premium)):
        wealth = model.grid + paid.transfer * people.transfer[s_next, :, None]
        V, x = value_at(model, equilibrium.values, s_next, K_next, wealth)
        M = certainty_equivalent(people.moves[s, s_next], V, gamma)
        slope = M**gamma * (people.moves[s, s_next] @ (V ** (psi - gamma) * x**-psi))
        expected = np.stack([M, (1 - beta) * slope, M * slope ** (-1 / psi)], axis=-1)
        assert_allclose(future[:, s_next], expected, rtol=1e-11)


def plain_plan(tastes, grid, future, odds, survival, limit, access):
    """Rows of cash, savings, equity, mu and its slope, with each portfolio by bracketing."""
    (beta, gamma, psi), (chances, bond, excess) = tastes[:3], odds.T

    def tomorrow(savings, equity):
        pairs = list(zip(future, bond * savings + excess * equity, strict=True))
        M = np.array([cubic(grid, table[:, 0], table[:, 1], w) for table, w in pairs])
        C = np.array([linear(grid, table[:, 2], w) for table, w in pairs])
        return M, chances * M ** (psi - gamma) * C**-psi

    def row(room):
        def gain(equity):
            return tomorrow(limit + room, equity)[1] @ excess

        no_bonds = access == EQUITY_ONLY or (access == FREE and gain(room) > 0)
        interior = access == FREE and not no_bonds and gain(0) > 0
        equity = brentq(gain, 0, room, xtol=1e-8) if interior else room * no_bonds
        M, m = tomorrow(limit + room, equity)
        mu = certainty_equivalent(chances, M, gamma)
        marginal = mu**gamma * m @ (bond + no_bonds * excess)
        surplus = actual_surplus(tastes, mu * (beta * survival * marginal) ** (-1 / psi))
        cash = limit + room + tastes.subsistence + surplus
        return cash, limit + room, equity, mu, (1 - beta) * marginal

    return np.array([row(room) for room in grid - grid[0]])


@pytest.mark.parametrize(
    ("name", "i", "access"),
    [
        ("taxation", 1, FREE),
        ("log", 4, FREE),
        ("restricted", 4, BONDS_ONLY),
        ("restricted", 8, EQUITY_ONLY),
    ],
)
def test_plans_and_choices_are_those_of_one_household_at_a_time(solved, name, i, access):
    x = solved(name)
    model, (s, K, _) = x.model._replace(tastes=x.model.tastes._replace(fee=0.0)), x.history.last
    tastes, people, premium = model.tastes, model.people, forecast(model.laws, s, K)[1]
    future, survival = future_value(model, x.values, s, K), people.survival[i]
    bond, equity = np.array(payouts(model, s, K, premium)).T[:2] / survival
    odds = np.column_stack([model.firm.Pi[s], bond, equity - bond])
    problem = (tastes, model.grid, future[i], odds, survival, people.limit[i], access)
    rows = plan(*problem, np.zeros(len(model.grid)))
    assert_allclose(rows, plain_plan(*problem), rtol=1e-4, atol=1e-6)

    cash, savings, equity, mu, slope = rows.T
    wealth = model.histogram
    on_hand = wealth + model.shift[i] + people.income[s, i] * wage_bill(model.firm, s, K)
    saved = linear(cash, savings, on_hand)
    surplus, ahead = on_hand - saved - tastes.subsistence, cubic(savings, mu, slope, saved)
    worth = [lifetime_value(tastes, c, m, survival) for c, m in zip(surplus, ahead, strict=True)]
    chosen = choose(model, future, s, K, premium, wealth, np.zeros(x.portfolios.shape[2:]))[i]
    assert_allclose(chosen[SAVED], saved, atol=1e-8)
    assert_allclose(chosen[IN_EQUITY], linear(cash, equity, on_hand), atol=1e-6)
    assert_allclose(chosen[WORTH], worth, rtol=1e-8)
    assert_allclose(chosen[FELT], [felt_surplus(tastes, c) for c in surplus], rtol=1e-7)


def test_a_sweep_is_the_choice_at_each_node_of_capital(solved):
    x, s, k = solved("rebate"), 2, 1
    K = capital_node(x.laws, k, x.settings.n_capital)
    future, guess = future_value(x.model, x.values, s, K), x.portfolios[s, k].copy()
    chosen = choose(x.model, future, s, K, forecast(x.laws, s, K)[1], x.model.grid, guess)
    swept = sweep(x.model, x.values, x.portfolios.copy())[:, s, k]
    assert_allclose(swept, chosen[:, [WORTH, FELT]].swapaxes(0, 1), rtol=1e-12)


@pytest.mark.parametrize("name", ["leverage", "taxation", "restricted"])
def test_the_histogram_moves_as_one_mass_at_a_time_would(solved, name):
    x, s_next = solved(name), 3
    model, (s, K, D) = x.model, x.history.last
    people, nodes = model.people, model.histogram
    policy, gap = clear_by_table(model, tabulate(model, x.values, x.portfolios, GAPS), s, K, D)
    assert abs(excess_demand(policy, D, model.firm.leverage)) < 1e-12
    paid = payouts(model, s, K, forecast(x.laws, s, K)[1] * np.exp(gap))[s_next]

    def lotteries(wealth):
        return np.array([np.interp(wealth, nodes, unit) for unit in np.eye(len(nodes))])

    expected = np.zeros(D.shape)
    for i, j in np.ndindex(len(D), len(D)):
        v, (saved, equity, _) = people.survival[i], policy[i]
        plus = people.transfer[s_next, j] * paid.transfer - model.shift[j]
        payoff = (paid.bond * (saved - equity) + paid.equity * equity) / v
        expected[j] += v * people.moves[s, s_next, i, j] * lotteries(payoff + plus) @ D[i]
        expected[j] += (1 - v) * people.births[s_next, i, j] * lotteries(plus) * D[i].sum()
    assert_allclose(advance(model, s, s_next, D, policy, paid), expected, atol=1e-14)


def test_both_ways_to_clear_one_date_agree(solved):
    x = solved("leverage")
    model, (s, K, D) = x.model, x.history.last
    gap = clear_by_table(model, tabulate(model, x.values, x.portfolios, GAPS), s, K, D)[1]
    choices, exact, solves = clear_by_resolving(model, x.values, x.portfolios[s, 0].copy(), s, K, D)
    assert abs(excess_demand(choices, D, model.firm.leverage)) < 1e-5 * K and solves > 1
    assert gap == pytest.approx(exact, abs=2e-3)


def test_totals_by_rank_are_those_of_each_quintiles_masses(solved):
    cash, D = (x[:3] for x in cash_and_mass(solved("leverage")))
    x = np.random.default_rng(0).normal(size=D.shape)
    expected = [np.tensordot(quintile_masses(cash[t], D[t]), x[t]) for t in range(3)]
    assert_allclose(totals_by_rank(cash, D, x), expected, atol=1e-12)
