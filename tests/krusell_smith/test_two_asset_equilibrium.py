"""Equilibria against identities, neutrality results and a model solved another way."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from hetmacro.krusell_smith import accuracy, welfare
from hetmacro.krusell_smith.calibrations import CLEARING, PLAIN, PLAIN_SETTINGS
from hetmacro.krusell_smith.equilibrium import simulate, solve
from hetmacro.krusell_smith.moments import LABELS, equity_shares, moments
from hetmacro.krusell_smith.policies import cash_on_hand
from hetmacro.krusell_smith.shocks import aggregate_shocks
from hetmacro.numerics.distributions import stationary_distribution
from hetmacro.numerics.interpolation import lottery


def test_markets_clear_and_masses_keep_their_closed_forms(equilibrium):
    history = equilibrium.history
    assert np.abs(history.excess_demand).max() < 1e-12
    assert np.abs(accuracy.goods_market(equilibrium)).max() < 1e-8
    for state, _, D in history.snapshots:
        assert D.min() >= 0
        assert_allclose(D.sum(axis=1), equilibrium.model.people.mass[state], atol=1e-11)


def test_laws_forecast_well_and_the_euler_equation_holds(equilibrium):
    errors = accuracy.summary(equilibrium)
    assert errors["$R^2$, capital"] > 0.999
    assert errors["one-step error, %"] < errors["Den Haan mean, %"] < 1
    assert errors["Euler error, %"] < 0.3


def test_moments_add_up(equilibrium):
    mean = moments(equilibrium)
    assert list(mean) == list(LABELS)
    assert sum(mean[f"quintile{q}"] for q in range(1, 6)) == pytest.approx(100)
    assert 0 <= equity_shares(equilibrium).min() < equity_shares(equilibrium).max() <= 1


def test_the_sharpe_ratio_divides_the_premium_by_the_risk_of_levered_equity_after_tax(solved):
    x = solved("leverage")
    e, mean = x.economy, moments(x)
    shocks, states = aggregate_shocks(e), x.history.states
    expected = shocks.Pi @ shocks.depreciation
    surprise = shocks.depreciation[states[1:]] - expected[states[:-1]]  # TFP adds next to nothing
    risk = surprise.std() * (1 - e.equity_tax) / (1 - e.leverage)
    assert mean["sharpe"] == pytest.approx(mean["premium"] / 100 / risk, rel=0.02)


def test_returns_before_tax_add_up_to_the_return_on_capital(solved):
    x = solved("taxation")
    h, e, mean = x.history, x.economy, moments(x)
    r_K = 100 * (e.capital_share * np.mean(h.output / h.K) - e.depreciation_mean)
    paid = e.leverage * mean["bond_rate_pretax"] + (1 - e.leverage) * mean["equity_return_pretax"]
    assert paid == pytest.approx(r_K, abs=0.003)


def test_ginis_are_mean_differences_in_cash_among_all_and_among_workers(solved):
    x = solved("leverage")
    first = x.history.snapshots[0]
    mean = moments(replace(x, history=replace(x.history, snapshots=[first])))
    for name, types in (("gini", 5), ("gini_workers", 4)):
        cash = cash_on_hand(x, first.state, first.K)[:types].ravel()
        mass = first.D[:types].ravel() / first.D[:types].sum()
        mean_difference = mass @ np.abs(cash[:, None] - cash) @ mass
        assert mean[name] == pytest.approx(mean_difference / (2 * mass @ cash))


def test_beta_is_calibrated_or_used_as_given(solved):
    assert moments(solved("taxation"))["capital_output"] == pytest.approx(7.03, rel=1e-4)
    assert solved("clearing").beta == 0.901


@pytest.mark.parametrize("seed", range(4))
def test_random_economies_satisfy_walras_law(seed, small):
    rng = np.random.default_rng(seed)
    economy = replace(
        CLEARING,
        beta=rng.uniform(0.86, 0.93),
        risk_aversion=rng.uniform(3, 12),
        ies=rng.uniform(0.4, 0.9),
        leverage=rng.uniform(0.1, 0.6),
        depreciation_shock=rng.uniform(0, 0.02),
        participation_cost=rng.uniform(0, 0.005),
        equity_tax=rng.uniform(0, 0.4),
        rebate=bool(seed % 2),
    )
    assert np.abs(accuracy.goods_market(solve(economy, small))).max() < 1e-7


@pytest.mark.parametrize(("name", "changes"), [("no tax", {}), ("taxation", {"tax_wedge": 0.0})])
def test_leverage_is_neutral_when_both_assets_are_taxed_alike(solved, small, name, changes):
    near = solved(name)
    low, high = (
        solve(replace(near.economy, leverage=x, **changes), small, start=near, method="resolved")
        for x in (0.35, 0.48)
    )
    assert_allclose(high.history.K, low.history.K, rtol=1e-3)
    assert_allclose(high.history.bond_rate, low.history.bond_rate, atol=1e-4)
    assert_allclose(0.52 * high.history.premium, 0.65 * low.history.premium, rtol=1e-2)
    assert abs(welfare.gain(low, high)) < 0.02


@pytest.mark.parametrize("method", ["resolved", "broyden"])
def test_every_method_finds_the_same_equilibrium_from_perturbed_laws(solved, small, method):
    reference = solved("clearing")
    errors = 0.01 * np.random.default_rng(3).standard_normal((2, 4))
    start = reference.laws.with_coefficients(reference.laws.coefficients() + errors)
    other = solve(CLEARING, small, method=method, start=start)
    assert_allclose(other.history.K, reference.history.K, rtol=2e-4)
    assert_allclose(other.history.premium, reference.history.premium, rtol=5e-3)
    assert np.abs(other.history.excess_demand).max() < 2e-5


def test_the_answer_does_not_depend_on_the_start(solved, small):
    warm = solve(solved("leverage").economy, small, start=solved("rebate"))
    assert_allclose(warm.history.K, solved("leverage").history.K, rtol=2e-4)


def test_factor_prices_can_be_held_at_another_level_of_capital(solved, small):
    x = solved("leverage")
    richer = replace(x.economy, beta=x.beta + 0.002, factor_prices_at=float(np.exp(x.laws.centre)))
    held = solve(richer, small, start=x)
    assert held.history.K.mean() > 1.01 * x.history.K.mean()
    assert held.history.wages.mean() == pytest.approx(x.history.wages.mean(), rel=2e-4)


def test_a_better_technology_benefits_all_but_less_with_the_transition(solved, small):
    old = solved("leverage")
    new = solve(replace(old.economy, tfp_scale=1.01 * 0.4618), small, start=old)
    assert welfare.gain_by_quintile(old, new).min() > 0
    assert 0 < welfare.gain(old, new) < welfare.long_run_gain(old, new)


def test_a_given_path_continues_the_sample(solved):
    x = solved("rebate")
    date = x.history.kept[5]
    again = simulate(x, x.history.states[date + 1 :], start=x.history.snapshots[5])
    assert_allclose(again.K, x.history.K[date + 1 :], rtol=1e-8)
    assert_allclose(again.premium, x.history.premium[date + 1 :], rtol=1e-6)
    uncleared = simulate(x, [0, 3, 3], clear=False)
    assert not uncleared.premium_gap.any() and np.abs(uncleared.excess_demand).min() > 1e-8


def aiyagari_capital(e):
    """The steady state without aggregate risk, by the textbook one-asset method."""
    u, stay = e.unemployment_rates[0], 1 - 1 / e.unemployment_spells[0]
    lose = u * (1 - stay) / (1 - u)
    Pi = np.array([[1 - lose, lose], [1 - stay, stay]])
    grid = e.bond_limit + np.linspace(0, 8, 500) ** 2

    def excess_saving(K):
        Y = e.tfp_scale * K**e.capital_share
        R = 1 + e.capital_share * Y / K - e.depreciation_mean
        income = np.array([[1], [e.benefit_rate]]) / (1 - u + u * e.benefit_rate)
        cash = R * grid + (1 - e.capital_share) * Y * income
        c = cash - grid[0]
        for _ in range(500):
            needed = grid + (e.beta * R * Pi @ c**-e.risk_aversion) ** (-1 / e.risk_aversion)
            saved = np.array([np.interp(cash[i], needed[i], grid) for i in (0, 1)])
            c = cash - saved
        return np.vdot(stationary_distribution(Pi, lottery(grid, saved)), saved) - K

    return brentq(excess_saving, 3.2, 6, xtol=1e-4)


def test_with_a_tiny_shock_capital_is_that_of_the_aiyagari_economy():
    economy = replace(
        PLAIN, beta=0.95, risk_aversion=3.0, ies=1 / 3, tfp_shock=1e-3, bond_limit=-0.2
    )
    settings = replace(PLAIN_SETTINGS, wealth_max=60.0, n_wealth=150, n_histogram=500, burn_in=500)
    K = solve(economy, replace(settings, periods=400, grid_tol=None)).history.K.mean()
    assert pytest.approx(aiyagari_capital(economy), rel=2e-3) == K


def test_the_plain_economy_has_a_premium_proportional_to_the_variance():
    settings = replace(PLAIN_SETTINGS, periods=600, burn_in=5000, grid_tol=None)
    tiny, large = (solve(replace(PLAIN, tfp_shock=z), settings) for z in (1e-3, 0.05))
    ratio = large.history.premium.mean() / tiny.history.premium.mean()
    assert ratio == pytest.approx(50**2, rel=0.02)
    assert 0 < 1 / 0.99 - 1 - tiny.history.bond_rate.mean() < 3e-4
