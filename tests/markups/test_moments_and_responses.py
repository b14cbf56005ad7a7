from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad
from statsmodels.stats.sandwich_covariance import S_hac_simple
from statsmodels.tsa.filters.hp_filter import hpfilter

from hetmacro.markups.impulse import impulse_responses
from hetmacro.markups.moments import cycle_covariances, model_moments, statistics
from hetmacro.markups.process import Process
from hetmacro.markups.sample import newey_west, sample_targets
from hetmacro.markups.simulation import tfp_path
from hetmacro.numerics.errors import ParameterError


@pytest.mark.parametrize(("h", "hp_lambda"), [(0.25, 1600.0), (1.0, 6.25), (0.25, 0.0)])
def test_moments_of_tfp_are_the_integral_of_its_filtered_spectrum(slow, h, hp_lambda):
    m = slow.calibration
    y, variance = -np.log(m.rho_a) * h, m.sigma_a**2 / (1 - m.rho_a**2)
    lag_0, lag_1 = 2 * (y + np.expm1(-y)) / y**2, (np.expm1(-y) / y) ** 2

    def spectrum(w, lag):
        z, penalty = np.exp(-1j * w), 4 * hp_lambda * (1 - np.cos(w)) ** 2
        gain = penalty / (1 + penalty) if hp_lambda else 1
        return gain**2 * (lag_0 + 2 * lag_1 * (z / (1 - np.exp(-y) * z)).real) * np.cos(lag * w)

    expected = [variance * quad(spectrum, 0, np.pi, args=(lag,))[0] / np.pi for lag in (0, 1)]
    X = m.tfp.values[:, None]
    found = cycle_covariances(Process.of(slow), X, quarter_length=h, hp_lambda=hp_lambda)
    assert_allclose(found.ravel(), expected, rtol=1e-8)


def test_exact_moments_are_those_of_a_long_sample(slow):
    process = Process.of(slow)
    states = tfp_path(slow.calibration, steps=2_000_000, dt=0.0125, seed=0)
    levels = np.column_stack([process.aggregates[x] / process.mean(x) for x in "YLCI"])[states]
    sample = sample_targets(np.exp(levels.reshape(-1, 20, 4).mean(axis=1)))
    exact = model_moments(process)
    assert_allclose(list(sample.moments.values()), [exact[x] for x in sample.moments], rtol=0.03)


def test_a_linear_aggregate_responds_as_tfp_does(slow):
    m, process = slow.calibration, Process.of(slow)
    linear = 1 + m.tfp.values
    paths = impulse_responses(replace(process, aggregates={"markup": linear, "Y": linear}))
    tau, shock = 0.25 * np.arange(1, 41), np.diff(linear)[0] * (1 - m.tfp.pi[-1])
    assert_allclose(paths["markup"], shock * m.rho_a**tau)
    assert_allclose(paths["Y"], shock * (m.rho_a**tau - 1) / (tau * np.log(m.rho_a)))


def test_a_share_that_is_always_zero_does_not_respond(slow):
    process = replace(Process.of(slow), aggregates={"bottom5": np.zeros(5)})
    assert not impulse_responses(process)["bottom5"].any()


@pytest.mark.parametrize("lags", [0, 5])
def test_newey_west_agrees_with_statsmodels(lags):
    x = np.random.default_rng(0).normal(size=(200, 3)).cumsum(axis=0)
    assert_allclose(newey_west(x, lags=lags), S_hac_simple(x - x.mean(axis=0), lags) / 200**2)


def test_sample_moments_ignore_units_and_trends():
    logs = 0.01 * np.random.default_rng(0).normal(size=(120, 4)).cumsum(axis=0)
    moments = sample_targets(np.exp(logs + 7 + 0.01 * np.arange(120)[:, None])).moments
    y, c = hpfilter(logs[:, 0])[0], hpfilter(logs[:, 2])[0]
    assert moments["cov_y_c"] == pytest.approx(np.mean(y[1:] * c[1:]))
    assert moments["acov_c"] == pytest.approx(np.mean(c[1:] * c[:-1]))


def test_samples_that_give_no_moments_are_refused():
    with pytest.raises(ParameterError, match="at least 24"):
        sample_targets(np.ones((10, 4)))
    with pytest.raises(ParameterError, match="series that move"):
        statistics(sample_targets(np.ones((50, 4))).moments)
    with pytest.raises(ParameterError, match="newey_west_lags"):
        sample_targets(np.ones((50, 4)), lags=60)
