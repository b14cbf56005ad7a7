"""What must hold at any calibration: units, special values, targets, and rounding."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro.krusell_smith import welfare
from hetmacro.krusell_smith.bellman import first_values, solve_values
from hetmacro.krusell_smith.calibrations import CLEARING, LEVERAGE, PLAIN
from hetmacro.krusell_smith.equilibrium import solve
from hetmacro.krusell_smith.moments import moments
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.starts import starting_households

TINY = Settings(n_wealth=25, n_capital=3, n_histogram=50, periods=300, burn_in=400, grid_tol=None)
TWO_STATES = replace(LEVERAGE, shocks_correlated=True, depreciation_shock=0.015)


def random_economy(seed):
    rng = np.random.default_rng(seed)
    return replace(
        TWO_STATES,
        risk_aversion=rng.uniform(2, 10),
        ies=rng.uniform(1.2, 2) if seed % 2 else rng.uniform(0.3, 0.8),
        capital_output=rng.uniform(6, 8),
        leverage=rng.uniform(0.2, 0.5),
        benefit_rate=rng.uniform(0.1, 0.4),
        tfp_persistence=0.5 if seed == 0 else rng.uniform(0.6, 0.9),  # 0.5 is no persistence
    )


def in_other_units(economy, scale):
    goods = ("subsistence", "surplus_floor", "participation_cost", "bond_limit")
    changes = {name: scale * getattr(economy, name) for name in goods}
    tfp_scale = economy.tfp_scale * scale ** (1 - economy.capital_share)
    return replace(economy, tfp_scale=tfp_scale, **changes)


@pytest.mark.parametrize(
    "economy",
    [random_economy(0), random_economy(1), replace(TWO_STATES, risk_aversion=1.0, ies=1.0)],
)
def test_no_price_depends_on_the_unit_of_goods_and_welfare_is_proportional_to_it(economy):
    old = solve(economy, TINY)
    new = solve(in_other_units(old.economy, 10), TINY)
    assert_allclose(new.history.K, 10 * old.history.K, rtol=2e-3)
    assert_allclose(new.history.premium, old.history.premium, rtol=2e-3)
    assert welfare.long_run_value(new) / welfare.long_run_value(old) == pytest.approx(10, rel=2e-3)


@pytest.mark.parametrize("seed", [2, 3])
def test_a_calibrated_beta_gives_its_target_back_on_a_fresh_solve(seed):
    economy = random_economy(seed)
    beta = solve(economy, TINY).beta
    fresh = solve(replace(economy, beta=beta, capital_output=7.0), TINY)
    assert moments(fresh)["capital_output"] == pytest.approx(economy.capital_output, rel=2e-4)


@pytest.mark.parametrize(
    ("economy", "name"),
    [
        (replace(CLEARING, stay_working=1.0, pension_tax=0.0, beta=0.93), "ies"),
        (CLEARING, "risk_aversion"),
    ],
)
def test_results_are_continuous_through_one(economy, name):
    settings = replace(TINY, wealth_max=300.0)
    below, at, above = (
        solve(replace(economy, **{name: x}), settings).history for x in (0.99, 1.0, 1.01)
    )
    assert_allclose(at.K, (below.K + above.K) / 2, rtol=3e-4)
    assert_allclose(at.premium, (below.premium + above.premium) / 2, rtol=3e-3)


def test_the_long_run_risk_literatures_preferences_can_be_calibrated(small):
    economy = replace(LEVERAGE, risk_aversion=5.0, ies=2.0, tfp_shock=0.02)
    assert solve(economy, small).beta == pytest.approx(0.9613, abs=3e-4)


def test_a_low_floor_is_solved_and_barely_moves_beta(solved, small):
    low_floor = solve(replace(LEVERAGE, surplus_floor=0.002), small)
    assert low_floor.beta == pytest.approx(solved("leverage").beta, abs=2e-3)


def test_a_start_keeps_its_histogram_though_rounding_has_changed_its_mass(solved):
    x = solved("clearing")
    last = x.history.last
    drifted = replace(x, history=replace(x.history, last=last._replace(D=(1 + 1e-10) * last.D)))
    assert_allclose(starting_households(x.model, x.settings, drifted)[2].D, last.D, rtol=1e-11)


def test_iterating_on_patient_households_does_not_amplify_rounding():
    """A sliding window of five steps turns this nudge into 1e-6."""
    model = solve(PLAIN, replace(TINY, n_capital=2, wealth_max=600.0, tol=1e-2)).model
    nodes = np.linspace(0, len(model.grid) - 1, 300)
    model = model._replace(grid=np.interp(nodes, np.arange(len(model.grid)), model.grid))
    start = first_values(model, 2)
    (one, sweeps), (other, other_sweeps) = (
        solve_values(model, nudge * start, np.zeros(start.shape[:-1]), tol=1e-7)
        for nudge in (1.0, 1 + 1e-12)
    )
    assert sweeps == other_sweeps
    assert_allclose(one, other, rtol=1e-8)
