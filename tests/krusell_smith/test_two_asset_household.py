"""The household's solution against brute force and closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from hetmacro.krusell_smith.accuracy import mean_euler_error
from hetmacro.krusell_smith.bellman import value_at
from hetmacro.krusell_smith.calibrations import CLEARING
from hetmacro.krusell_smith.equilibrium import solve
from hetmacro.krusell_smith.laws import forecast
from hetmacro.krusell_smith.policies import bond_market, policies
from hetmacro.krusell_smith.population import BONDS_ONLY, EQUITY_ONLY
from hetmacro.krusell_smith.prices import payout, terms


@pytest.fixture(scope="module")
def fine(solved, small):
    coarse = solved("rebate")
    return solve(coarse.economy, replace(small, n_wealth=400), start=coarse)


def bellman_objective(equilibrium, state, K, i, cash, savings, equity):
    """The right side of the Bellman equation, summed over every type and state in turn."""
    e, model = equilibrium.economy, equilibrium.model
    gamma, psi, v = e.risk_aversion, 1 / e.ies, model.people.survival[i]
    K_next, premium = forecast(model.laws, state, K)
    expectation = 0
    for s in range(4):
        paid = payout(model.firm, terms(model.firm, state, K_next, premium), s, K_next)
        wealth = (paid.bond * (savings - equity) + paid.equity * equity) / v + paid.transfer
        V = value_at(model, equilibrium.values, s, K_next, np.full((5, 1), wealth))[0][:, 0]
        expectation += model.firm.Pi[state, s] * model.people.moves[state, s, i] @ V ** (1 - gamma)
    surplus = max(cash - savings - e.participation_cost * (equity > 0) - e.subsistence, 1e-9)
    future = v * e.beta * expectation ** ((1 - psi) / (1 - gamma))
    return ((1 - e.beta) * surplus ** (1 - psi) + future) ** (1 / (1 - psi))


@pytest.mark.parametrize(("i", "n"), [(0, 50), (1, 45), (2, 22), (2, 48), (3, 25), (4, 42)])
def test_choices_match_direct_maximization(fine, i, n):
    state, K = 1, 5.6
    chosen = policies(fine, state, K)
    cash = chosen.cash[i, n]

    def best(with_equity):
        def loss(x):
            return -bellman_objective(fine, state, K, i, cash, x[0], with_equity * abs(x[1]))

        options = {"xatol": 1e-6, "fatol": 1e-13}
        found = minimize(loss, [0.7 * cash, 0.3 * cash], method="Nelder-Mead", options=options)
        return -found.fun, found.x[0], with_equity * abs(found.x[1])

    value, savings, equity = max(best(True), best(False))
    assert chosen.value[i, n] == pytest.approx(value, rel=1e-4)
    assert chosen.savings[i, n] == pytest.approx(savings, abs=2e-3 * cash)
    assert chosen.equity[i, n] == pytest.approx(equity, abs=2e-2 * cash)


@pytest.mark.parametrize("name", ["clearing", "log"])
def test_a_rich_retiree_consumes_the_closed_form_share_of_extra_wealth(solved, name):
    x = solved(name)
    chosen, e, R = policies(x, 0), x.economy, 1 + x.history.bond_rate.mean()
    mpc = np.diff(chosen.consumption[4, -6:-4]) / np.diff(chosen.cash[4, -6:-4])
    assert mpc[0] == pytest.approx(1 - e.survival * e.beta**e.ies * R ** (e.ies - 1), rel=0.03)


def test_choices_respect_every_limit(equilibrium):
    people = equilibrium.model.people
    for state in range(len(people.mass)):
        chosen = policies(equilibrium, state)
        assert chosen.equity.min() >= 0
        assert (chosen.bonds - people.limit[:, None]).min() > -1e-9
        assert np.all(np.diff(chosen.value) > 0)
        assert not chosen.equity[people.access == BONDS_ONLY].any()
        assert np.abs(chosen.bonds[people.access == EQUITY_ONLY]).max(initial=0) < 1e-9


def test_euler_errors_off_the_nodes_fall_with_a_finer_grid(small):
    coarse, dense = (
        mean_euler_error(solve(CLEARING, replace(small, n_wealth=n))) for n in (20, 500)
    )
    assert dense < 2e-5
    assert coarse > 20 * dense


def test_demand_for_bonds_rises_with_their_rate_and_meets_supply_at_the_premium(solved):
    x = solved("leverage")
    premia = x.history.premium[0] * np.array([1.2, 1, 0.8])
    rate, demand, supply = bond_market(x, x.history.snapshots[0], premia)
    assert np.all(np.diff(rate) > 0) and np.all(np.diff(demand) > 0) and np.all(np.diff(supply) < 0)
    assert demand[1] == pytest.approx(supply[1], rel=0.02)
