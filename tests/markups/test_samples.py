import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter
from scipy.stats import chi2
from statsmodels.tsa.api import VAR
from statsmodels.tsa.filters.hp_filter import hpfilter

from hetmacro.data.business_cycle import business_cycle
from hetmacro.markups.bootstrap import bootstrap_j, fitted_var, p_value, var_moments
from hetmacro.markups.calibration import Calibration
from hetmacro.markups.moments import defined_statistics, model_moments, statistics
from hetmacro.markups.sample import (
    cycles,
    moment_terms,
    sample_statistics,
    sample_targets,
    still_series,
)
from hetmacro.markups.solver import solve
from hetmacro.numerics.errors import ParameterError


def cycle(quarters, rho, seed=0):
    shocks = np.random.default_rng(seed).normal(size=(quarters, 4)) @ (np.eye(4) + 0.3)
    return 0.01 * lfilter([1], [1, -rho, 0.2 * rho], shocks, axis=0)


def test_an_autocorrelation_stays_below_one_in_a_sample_that_starts_at_a_peak():
    levels = np.exp(0.3 * np.exp(-np.arange(40) / 4)[:, None] + 0.01 * cycle(40, 0.5))
    assert statistics(sample_targets(levels, hp_lambda=0).moments)["ac_y"] > 1
    x = np.log(levels[:, 0]) - np.log(levels[:, 0]).mean()
    cosine = x[1:] @ x[:-1] / np.linalg.norm(x[1:]) / np.linalg.norm(x[:-1])
    assert sample_statistics(levels, hp_lambda=0)["ac_y"] == pytest.approx(cosine)
    assert cosine < 1


@pytest.mark.parametrize("decimals", [1, 3, 14])
@pytest.mark.parametrize("growth", [0.0, 0.004])
def test_a_trend_written_to_a_few_digits_has_no_statistics(decimals, growth):
    levels = 100 * np.exp(cycle(80, 0.8))
    levels[:, 1] = 100 * np.exp(growth * np.arange(80))
    assert still_series(levels.round(decimals)) == "l"
    assert set(sample_statistics(levels.round(decimals))) == {
        *("sd_y", "sd_c", "sd_i", "corr_y_c", "corr_y_i", "ac_y", "ac_c", "ac_i")
    }


def test_a_model_with_fixed_hours_has_no_statistics_of_hours():
    moments = model_moments(solve(Calibration(frisch=0.0, n_k=30, n_a=2))[0])
    found = defined_statistics(moments)
    assert {"sd_l", "corr_y_l", "ac_l"}.isdisjoint(found)
    assert found["corr_y_i"] == pytest.approx(1) and found["corr_y_i"] <= 1
    with pytest.raises(ParameterError, match="L would give only rounding noise"):
        statistics(moments)


def test_the_fitted_var_has_the_moments_of_a_long_sample():
    x = cycle(20_000, 0.9)
    x[1:, 2] += x[:-1, 0]
    assert_allclose(var_moments(*fitted_var(x)), moment_terms(x).mean(axis=0), rtol=0.01)


def test_the_filter_and_the_var_agree_with_statsmodels():
    x = cycle(150, 0.7)
    filtered = np.column_stack([hpfilter(series, 400.0)[0] for series in x.T])
    assert_allclose(cycles(np.exp(x), hp_lambda=400.0), filtered, atol=1e-12)
    assert_allclose(fitted_var(x)[0][:4], np.hstack(VAR(x).fit(2, trend="n").coefs), atol=1e-10)


def test_j_is_chi_squared_in_long_samples_and_larger_in_short_persistent_ones():
    long = bootstrap_j(cycle(1500, 0.0), lags=0, n_samples=300, n_outside=2)
    assert long.mean() == pytest.approx(13, rel=0.08)
    short = bootstrap_j(cycle(120, 0.95), n_samples=300)
    assert np.mean(short > chi2.isf(0.05, 11)) > 0.25


def test_an_explosive_sample_still_has_a_bootstrap():
    x = cycle(60, 0.5) + 0.01 * 1.1 ** np.arange(60)[:, None]
    assert np.abs(np.linalg.eigvals(fitted_var(x)[0])).max() == pytest.approx(0.98)


def test_a_p_value_counts_the_sample_itself():
    assert [p_value(j, np.arange(9.0)) for j in (100.0, 6.5, -1.0)] == [0.1, 0.3, 1.0]


@pytest.mark.parametrize("first", ["2007Q3", "2008Q1", "2008Q2", "2009Q1"])
def test_statistics_stay_in_range_when_the_sample_starts_in_a_slump(root, first):
    levels = business_cycle(root / "data" / "us_quarterly.csv", first=first).to_numpy()
    found = sample_statistics(levels)
    assert len(found) == 11 and max(map(abs, found.values())) < 1


def test_output_is_calmer_from_1984_on(root):
    levels = business_cycle(root / "data" / "us_quarterly.csv", first="1984Q2").to_numpy()
    assert sample_statistics(levels)["sd_y"] == pytest.approx(0.01018, abs=5e-6)
