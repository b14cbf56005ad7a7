from dataclasses import replace

import numpy as np
import pytest

from hetmacro.hank import baseline
from hetmacro.hank.accuracy import euler_error
from hetmacro.hank.household import Household, solve_consumption
from hetmacro.hank.steady_state import calibrate_beta, solve_steady_state
from hetmacro.numerics.distributions import advance
from hetmacro.numerics.errors import (
    AccuracyError,
    BracketError,
    ConvergenceError,
    ParameterError,
    StationarityError,
)
from hetmacro.numerics.grids import asset_grid


@pytest.mark.parametrize("eis", [0.3, 1.0, 2.0])
def test_a_rich_household_without_risk_spends_the_textbook_share_of_wealth(eis):
    a_grid = asset_grid(a_min=0.0, a_max=1e3, n_a=300)
    household = Household(beta=0.9, eis=eis, r=0.02, income=[1e-6], Pi=[[1.0]], a_grid=a_grid)
    share = solve_consumption(household)[0, -50:] / household.cash[0, -50:]
    assert share == pytest.approx(1 - 0.9**eis * 1.02 ** (eis - 1), rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_random_calibrations_clear_both_markets(seed):
    draw = np.random.default_rng(seed).uniform
    calibration = baseline.Calibration(
        r=draw(0.003, 0.03),
        mu=draw(1.005, 1.1),
        eis=draw(0.3, 2),
        rho_e=draw(0.6, 0.98),
        sigma_e=draw(0.3, 1.1),
        n_e=int(draw(3, 9)),
        n_a=int(draw(60, 300)),
        a_max=3000.0,
    )
    steady = baseline.steady_state(calibration)
    assert pytest.approx((calibration.stock_value, 1), rel=1e-7) == (steady.A, steady.C)
    assert steady.D.min() >= 0
    assert np.abs(advance(steady.D, steady.household.Pi, steady.savings) - steady.D).max() < 1e-11
    assert 0 < steady.mpc.min() <= steady.mpc.max() < 1 + 1e-9


def test_beta_is_found_when_households_are_barely_impatient():
    """Here 1 - beta R is 5e-5, so a small step between iterations can hide a large error."""
    calibration = baseline.Calibration(
        r=0.001, mu=1.145, eis=0.31, rho_e=0.845, sigma_e=0.35, n_e=4, n_a=200, a_max=15_000.0
    )
    household = baseline.steady_state(calibration).household
    assert pytest.approx(calibration.stock_value, rel=1e-5) == solve_steady_state(household).A


@pytest.mark.parametrize("seed", range(3))
def test_beta_gives_its_target_back_in_any_units(small, seed):
    household = small.steady.household
    units = 10 ** np.random.default_rng(seed).uniform(-3, 3)
    rescaled = replace(household, income=units * household.income, a_grid=units * household.a_grid)
    assert pytest.approx(units * small.steady.A, rel=1e-7) == solve_steady_state(rescaled).A


def test_euler_errors_expose_a_coarse_grid():
    coarse, fine = (
        euler_error(baseline.steady_state(baseline.Calibration(n_a=n))) for n in (20, 500)
    )
    assert coarse > 30 * fine
    assert fine < 1e-3


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"a_max": 10.0}, AccuracyError, "binds.*raise a_max"),
        ({"a_max": 1.0}, ParameterError, "raise a_max"),
        ({"sigma_e": 1e-6, "n_a": 50}, BracketError, "no discount factor fits"),
        ({"r": 0.0}, ParameterError, "stocks have no finite price"),
        ({"rho_e": 1.0}, ParameterError, "rho_e"),
        ({"eis": -1.0}, ParameterError, "eis"),
        ({"mu": float("nan")}, ParameterError, "mu"),
        ({"n_a": 10**9}, ParameterError, "n_a"),
        ({"n_a": 10**5, "n_e": 100}, ParameterError, "the limit is"),
    ],
)
def test_impossible_calibrations_name_their_cause(change, error, message):
    with pytest.raises(error, match=message):
        baseline.steady_state(baseline.Calibration(**change))


def test_impossible_households_name_their_cause(paper):
    household = paper.steady.household
    with pytest.raises(StationarityError, match="lower beta or r"):
        solve_steady_state(replace(household, beta=0.995))
    with pytest.raises(StationarityError, match="closed classes"):
        replace(household, Pi=np.eye(11))
    with pytest.raises(ParameterError, match="borrowing limit"):
        replace(household, a_grid=household.a_grid - 50)
    with pytest.raises(ConvergenceError, match="in 2 iterations"):
        solve_steady_state(household, max_iter=2)
    with pytest.raises(ConvergenceError, match="after 1 iterations"):
        calibrate_beta(household, assets=2.0, max_iter=1)
