"""Types, shocks, prices, preferences and laws, each against its definition."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro.krusell_smith import preferences as tastes
from hetmacro.krusell_smith.broyden import broyden_update
from hetmacro.krusell_smith.calibrations import KRUSELL_SMITH, LEVERAGE, PLAIN, TAXATION
from hetmacro.krusell_smith.laws import Laws, forecast, regress_by_state
from hetmacro.krusell_smith.model import firm_of
from hetmacro.krusell_smith.moments import quintile_masses
from hetmacro.krusell_smith.population import population, type_names
from hetmacro.krusell_smith.prices import capital_return, excess_return, output, payout, terms
from hetmacro.krusell_smith.readings import literal_benefit, under_literal_benefit
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.shocks import aggregate_shocks, mirrored_path
from hetmacro.numerics.errors import SolverError


@pytest.mark.parametrize("seed", range(10))
def test_moves_and_births_keep_the_masses_and_incomes_exhaust_the_wage_bill(seed):
    rng = np.random.default_rng(seed)
    skills = int(rng.integers(1, 5))
    economy = replace(
        LEVERAGE,
        stay_working=rng.uniform(0.9, 0.999),
        survival=rng.uniform(0.9, 0.999),
        productivity_levels=tuple(rng.uniform(1, 40, skills)),
        skill_transitions=tuple(map(tuple, rng.dirichlet(np.ones(skills), skills))),
        unemployment_rates=tuple(rng.uniform(0.05, 0.06, 2)),
        benefit_rate=rng.uniform(0, 0.5),
        equity_only_share=0.1 * (seed % 2),
    )
    people = population(economy, aggregate_shocks(economy))
    assert len(type_names(economy)) == people.mass.shape[1]
    for s, s_next in np.ndindex(4, 4):
        alive = people.mass[s] * people.survival
        arriving = (
            alive @ people.moves[s, s_next] + (people.mass[s] - alive) @ people.births[s_next]
        )
        assert_allclose(arriving, people.mass[s_next], atol=1e-14)
    assert_allclose((people.mass * people.income).sum(axis=1), 1)
    assert_allclose((people.mass * people.transfer).sum(axis=1), 1)


def test_employment_risk_of_the_plain_economy_ignores_the_aggregate_state():
    moves = population(PLAIN, aggregate_shocks(PLAIN)).moves
    assert moves.shape == (2, 2, 2, 2)
    assert np.ptp(moves, axis=(0, 1)).max() == 0


def test_job_prospects_worsen_as_a_slump_begins_by_krusell_and_smiths_ratios():
    moves = population(KRUSELL_SMITH, aggregate_shocks(KRUSELL_SMITH)).moves
    (good_good, good_bad), (bad_good, bad_bad) = moves[:, :, 1, 1]  # of staying unemployed
    assert_allclose([good_good, bad_bad], [1 / 3, 0.6])
    assert_allclose([good_bad / bad_bad, bad_good / good_good], [1.25, 0.75])


def test_incomes_follow_the_budget_constraints_under_both_readings_of_the_benefit():
    u, levels = 0.072, np.array(LEVERAGE.productivity_levels)
    retired = 0.006 / (0.006 + 0.017)
    w = 1 / ((1 - retired) * (1 - u) * 11.58)  # per efficiency unit, when the wage bill is 1
    for economy, benefit in ((LEVERAGE, 0.042 * 11.58 * w), (literal_benefit(LEVERAGE), 0.042 * w)):
        tax = 1 / (1 + (1 - u) / (u * benefit / (11.58 * w)))
        expected = [*(w * levels * (1 - tax - 0.06)), benefit * (1 - tax), 0.06 / retired]
        assert_allclose(population(economy, aggregate_shocks(economy)).income[-1], expected)


def test_the_balancing_tax_falls_on_earnings_and_the_rebate_goes_to_all_alike():
    taxed = population(TAXATION, aggregate_shocks(TAXATION)).transfer[0]
    assert_allclose(taxed / taxed[1], [44 / 8, 1, 1.5 / 8, 0, 0])
    rebated = replace(LEVERAGE, rebate=True)
    assert_allclose(population(rebated, aggregate_shocks(rebated)).transfer, 1)


def test_the_literal_benefit_raises_the_floor_or_gives_up_and_says_so():
    def needs_floor(least):
        def experiment(economy):
            if economy.surplus_floor < least:
                raise SolverError("it is undefined")
            return {"floor": economy.surplus_floor}

        return under_literal_benefit(experiment, LEVERAGE)

    assert needs_floor(0) == ({"floor": 0.01}, "The literal benefit is 0.36% of mean earnings.")
    results, remark = needs_floor(0.05)
    assert results == {"floor": 0.1} and "0.1, because otherwise it is undefined" in remark
    results, remark = needs_floor(1)
    assert not results and "does not apply" in remark


def test_the_path_follows_the_chain_and_its_luck_cancels():
    shocks = aggregate_shocks(LEVERAGE)
    sample = mirrored_path(shocks.Pi, Settings(periods=40_000))[200:]
    counts = np.zeros((4, 4))
    np.add.at(counts, (sample[:-1], sample[1:]), 1)
    assert_allclose(counts / counts.sum(axis=1, keepdims=True), shocks.Pi, atol=0.02)
    assert_allclose([shocks.tfp[sample].mean(), shocks.depreciation[sample].mean()], [1, 0.033])


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("base", [LEVERAGE, TAXATION])
def test_terms_deliver_the_premium_and_payouts_exhaust_the_return(base, seed):
    rng = np.random.default_rng(seed)
    economy = replace(base, leverage=rng.uniform(0, 0.7))
    if base is TAXATION:
        economy = replace(economy, tax_wedge=rng.uniform(0, 1))
    firm, lam = firm_of(economy, aggregate_shocks(economy)), economy.leverage
    s, K, premium = seed % 4, rng.uniform(5, 6), rng.uniform(0.001, 0.01)
    agreed = terms(firm, s, K, premium)
    bond, equity, revenue, _ = np.transpose([payout(firm, agreed, n, K) for n in range(4)])

    assert firm.Pi[s] @ (equity - bond) == pytest.approx(premium)
    assert_allclose([excess_return(firm, agreed, n, K) for n in range(4)], equity - bond)
    gross = [1 + capital_return(firm, n, K) for n in range(4)]
    assert_allclose(lam * bond + (1 - lam) * equity + revenue / K, gross)
    if base is TAXATION:
        spending = [economy.spending_share * output(firm, n, K) for n in range(4)]
        assert firm.Pi[s] @ revenue == pytest.approx(firm.Pi[s] @ spending)


def test_power_matches_numpy():
    for p in [*range(-20, 21), -0.5, 0.3, -1 / 11]:
        assert tastes.power(1.7, float(p)) == pytest.approx(1.7**p, rel=1e-13)


@pytest.mark.parametrize("psi", [0.7, 1.0, 2.0])
@pytest.mark.parametrize("x", [-0.005, 0.004, 0.01, 0.3])
def test_the_felt_surplus_gives_the_slope_of_value_on_both_sides_of_the_floor(psi, x):
    mine = tastes.Preferences(0.9, 10.0, psi, 0.03, 0.01, 0.0)
    down, V, up = (tastes.lifetime_value(mine, x + h, 0.2, 0.98) for h in (-1e-7, 0, 1e-7))
    felt = tastes.felt_surplus(mine, x)
    assert (up - down) / 2e-7 == pytest.approx(0.1 * (V / felt) ** psi, rel=1e-6)
    assert tastes.actual_surplus(mine, felt) == pytest.approx(x)


def test_hermite_is_exact_for_a_cubic():
    f = np.polynomial.Polynomial([1, 2, 0.3, 0.1])
    assert tastes.hermite(0.3, 2.0, f(1), f(3), f.deriv()(1), f.deriv()(3)) == pytest.approx(f(1.6))


def test_laws_forecast_by_their_coefficients_around_any_centre():
    rng = np.random.default_rng(0)
    laws = Laws(1.7, 0.2, rng.uniform(size=(2, 2)), rng.uniform(size=(2, 2)))
    a0, a1, b0, b1 = laws.coefficients()[1]
    k_next = a0 + a1 * np.log(5.0)
    for same in (laws, laws.around(0.4, 0.1)):
        assert_allclose(np.log(forecast(same, 1, 5.0)), [k_next, b0 + b1 * k_next])


def test_regression_by_state_matches_polyfit():
    rng = np.random.default_rng(1)
    (x, y), states = rng.normal(size=(2, 100)), rng.integers(0, 3, 100)
    expected = [np.polyfit(x[states == s], y[states == s], 1)[::-1] for s in range(3)]
    assert_allclose(regress_by_state(y, x, states), expected)


def test_broyden_update_fits_the_step_and_changes_no_other_direction():
    jacobian, dx, df = np.array([[2.0, 1], [0, 3]]), np.array([1.0, 2]), np.array([0.5, -1])
    updated = broyden_update(jacobian, dx, df)
    assert_allclose(updated @ dx, df)
    assert_allclose(updated @ [2, -1], jacobian @ [2, -1])


def test_quintiles_split_the_histogram_in_order_of_wealth():
    rng = np.random.default_rng(2)
    cash, D = rng.normal(size=(3, 8)), rng.dirichlet(np.ones(24)).reshape(3, 8)
    masses = quintile_masses(cash, D)
    assert_allclose(masses.sum(axis=0), D)
    assert_allclose(masses.sum(axis=(1, 2)), 0.2)
    for poorer, richer in zip(masses, masses[1:], strict=False):
        assert cash[poorer > 1e-15].max() <= cash[richer > 1e-15].min()
