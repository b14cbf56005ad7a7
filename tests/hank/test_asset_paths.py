"""The shortcuts of the fake-news algorithm, against the algorithm as it is written down."""

import numpy as np
import pytest

from hetmacro.hank import baseline
from hetmacro.hank.asset_paths import asset_paths, interpolated_paths
from hetmacro.hank.expectations import Expectations, expectations
from hetmacro.hank.jacobians import correction, fake_news_matrix
from hetmacro.hank.linearization import (
    Input,
    anticipation,
    backward_step,
    consumption_news,
    marginal_utility_news,
)
from hetmacro.hank.risk_sharing import risk_sharing, transfer_flows
from hetmacro.numerics.interpolation import interpolate

HORIZON = 300
ECONOMIES = {
    "patient": {"r": 0.005, "mu": 1.1, "rho_e": 0.97, "sigma_e": 0.6},
    "impatient": {"r": 0.03, "mu": 1.01, "rho_e": 0.8},
    "persistent": {"rho_e": 0.997, "n_e": 2},
    "alternating": {"rho_e": -0.95},
}


def plain_consumption_news(steady, shock, horizon):
    step = backward_step(steady)
    dc = [(1 - step.mps) * shock.cash(steady)]
    for s in range(1, horizon):
        patience = shock.patience(steady) if s == 1 else 0.0
        dc.append(anticipation(step, marginal_utility_news(step, dc[-1]) + patience))
    return np.array(dc)


def plain_slopes(steady, horizon):
    """[t, e, interval], for every interval and date."""
    household, assets, slopes = steady.household, steady.a - steady.A, []
    for _ in range(horizon):
        expected = household.Pi @ assets
        slopes.append(np.diff(expected) / np.diff(household.a_grid))
        assets = interpolate(expected, steady.savings)
    return np.array(slopes)


def plain_fake_news_and_correction(steady, shock, horizon):
    dc, slopes = plain_consumption_news(steady, shock, horizon), plain_slopes(steady, horizon)
    da = -dc
    da[0] += shock.cash(steady)
    where_saved = np.take_along_axis(slopes, steady.savings.below[None], axis=2)
    effects = np.concatenate([np.ones_like(da[:1]), where_saved[:-1]])
    F = np.tensordot(effects, steady.D * da, axes=[(1, 2), (1, 2)])

    step, sharing = backward_step(steady), risk_sharing(steady)
    flows = [transfer_flows(steady, sharing.transfers(marginal_utility_news(step, x))) for x in dc]
    return F, np.tensordot(slopes, np.array(flows)[..., :-1], axes=[(1, 2), (1, 2)])


@pytest.fixture(scope="module", params=ECONOMIES)
def steady(request):
    usual = {"eis": 0.6, "n_e": 4, "n_a": 200, "a_max": 4000.0}
    return baseline.steady_state(baseline.Calibration(**usual | ECONOMIES[request.param]))


@pytest.mark.parametrize("shock", [Input(income=1.0), Input(rate=1.0), Input(beta=1.0)])
@pytest.mark.parametrize("horizon", [2, 3, 51, HORIZON])
def test_against_the_plain_algorithm(steady, shock, horizon):
    future = expectations(steady, horizon)
    ours = fake_news_matrix(steady, future, shock), correction(steady, future, shock).A
    for fast, plain in zip(
        ours, plain_fake_news_and_correction(steady, shock, horizon), strict=True
    ):
        assert np.abs(fast - plain).max() < 1e-7 * np.abs(plain).max()


def test_the_exact_path_against_the_plain_algorithm(steady, monkeypatch):
    monkeypatch.setattr("hetmacro.hank.asset_paths.TOLERANCE", -1.0)  # no spline can pass
    monkeypatch.setattr("hetmacro.hank.expectations._FORGOTTEN", 0.0)
    monkeypatch.setattr("hetmacro.hank.jacobians._FADED", 0.0)
    F = fake_news_matrix(steady, expectations(steady, HORIZON), Input(rate=1.0))
    plain, _ = plain_fake_news_and_correction(steady, Input(rate=1.0), HORIZON)
    assert np.abs(F - plain).max() < 1e-11 * np.abs(plain).max()


def test_the_fused_backward_step_against_its_two_halves(steady):
    shock = Input(income=0.3, rate=1.0, beta=-0.4)
    blocks = consumption_news(steady, shock, 7)
    dc = np.concatenate([next(blocks).copy() for _ in range(3)])
    assert dc == pytest.approx(plain_consumption_news(steady, shock, 21), rel=1e-9, abs=1e-12)


def test_an_input_that_does_nothing_has_no_effect(steady):
    assert not fake_news_matrix(steady, expectations(steady, HORIZON), Input()).any()


def test_the_papers_economy_needs_only_the_first_sample_of_dates(paper, monkeypatch):
    passed = []

    def recorded(*arguments):
        paths = interpolated_paths(*arguments)
        passed.append(paths is not None)
        return paths

    monkeypatch.setattr("hetmacro.hank.asset_paths.interpolated_paths", recorded)
    for shock in paper.inputs.values():
        fake_news_matrix(paper.steady, paper.future, shock)
    assert passed == [True, True]


def decays(rates):
    return np.array(rates) ** np.arange(HORIZON)[:, None]


def paths_and_their_error(slopes, flows):
    """Whether the splines were accepted, and the error of the answer that is finally given."""
    future = Expectations(np.arange(3), np.ones(3), slopes)
    accepted = interpolated_paths(future, iter(flows), np.copy, 1e-12, 8) is not None
    paths = asset_paths(future, lambda: iter(flows), np.copy, 1e-12, (8, 16))
    return accepted, np.abs(paths - np.vstack([np.ones(3), slopes]) @ flows.T).max()


def test_smooth_paths_are_interpolated():
    accepted, error = paths_and_their_error(decays([0.5, 0.8, 0.99]), decays([0.98, 0.6, 0.7]))
    assert accepted
    assert 0 < error < 1e-7


@pytest.mark.parametrize("date", range(50, HORIZON, 13))
def test_a_blip_at_any_date_is_not_smoothed_away(date):
    smooth, blip = decays([0.5, 0.8, 0.99]), decays([0.5, 0.8, 0.99])
    blip[date, 2] += 1e-5
    assert paths_and_their_error(smooth, blip)[1] < 1e-7
    assert paths_and_their_error(blip, smooth)[1] < 1e-7


def test_flows_that_alternate_in_sign_fall_back_on_every_date():
    accepted, error = paths_and_their_error(decays([0.5, 0.8, 0.99]), decays([0.9, -0.99, 0.7]))
    assert not accepted
    assert error < 1e-14
