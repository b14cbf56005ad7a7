from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import spearmanr

from hetmacro.hank import fisher
from hetmacro.hank.assets import PhillipsCurve
from hetmacro.hank.equilibrium import complete, exogenous
from hetmacro.numerics.determinacy import PastSingularityError
from hetmacro.numerics.errors import ParameterError
from hetmacro.numerics.sequences import decaying

CALIBRATION = fisher.Calibration(rho_e=0.9, sigma_e=0.6, n_e=5, n_a=600, borrowing_limit=1.0)
SHOCK = {"dr": decaying(0.0025, 0.8, 200)}


@pytest.fixture(scope="module")
def steady():
    return fisher.steady_state(CALIBRATION)


def economy(steady, calvo_theta):
    curve = PhillipsCurve(beta=steady.household.beta, eis=1.0, calvo_theta=calvo_theta)
    return fisher.economy(steady, curve, horizon=200)


def test_loans_cancel_and_output_is_consumed(steady):
    assert pytest.approx((0, 1), abs=1e-8) == (steady.A, steady.C)
    for rule in (exogenous, complete):
        response = rule(economy(steady, 0.8), SHOCK)
        assert response.C[:100] == pytest.approx(response["Y"][:100], abs=1e-10)


def test_the_price_level_matters_only_with_nominal_debt(steady):
    flexible, sticky = economy(steady, 0.75), economy(steady, 1.0)
    assert exogenous(flexible, SHOCK)["Y"][0] < 1.2 * exogenous(sticky, SHOCK)["Y"][0] < 0
    assert complete(flexible, SHOCK)["Y"][0] == pytest.approx(
        complete(sticky, SHOCK)["Y"][0], rel=0.01
    )


def test_the_closure_is_the_derivative_of_the_nominal_bonds_return():
    curve, R, h = PhillipsCurve(beta=0.95, eis=0.5), 1.03, 1e-7
    dY, dr = np.random.default_rng(0).normal(size=(2, 12))
    inflation = h * curve.inflation(dY)
    promised = np.r_[R, (R + h * dr[:-1]) * (1 + inflation[1:])]  # set a period before
    real_return = promised / (1 + inflation)
    linear = fisher.closure(curve, R)(dY, dr)
    assert linear.inputs["r"] == pytest.approx((real_return - R) / h, abs=1e-5)


def test_the_spiral_is_refused_where_its_gain_passes_one(steady):
    """The gain comes from paying a revaluation as a transfer, with prices held still."""
    rigid, household = economy(steady, 1.0), steady.household
    paid = np.broadcast_to(household.R * household.a_grid, steady.D.shape)
    output = exogenous(rigid, {}, paid)["Y"]

    def with_gain(gain):
        def excess(theta):
            return -curve(theta).inflation(output)[0] - gain

        def curve(theta):
            return PhillipsCurve(beta=household.beta, eis=1.0, calvo_theta=theta)

        theta = brentq(excess, 0.01, 1)
        return replace(rigid, closure=fisher.closure(curve(theta), household.R))

    assert exogenous(with_gain(0.97), SHOCK)["Y"][0] < 10 * exogenous(rigid, SHOCK)["Y"][0]
    with pytest.raises(PastSingularityError, match="raise calvo_theta"):
        exogenous(with_gain(1.03), SHOCK)
    assert complete(with_gain(1.03), SHOCK)["Y"][0] < 0


def test_responses_are_continuous_through_a_zero_rate_and_log_utility():
    def impact(step):
        steady = fisher.steady_state(replace(CALIBRATION, r=step, eis=1 + step, n_a=100))
        return exogenous(economy(steady, 0.8), SHOCK)["Y"][0]

    assert impact(0.0) == pytest.approx((impact(1e-7) + impact(-1e-7)) / 2, rel=1e-4)


def test_the_rank_correlation_against_a_sample_of_households(steady):
    mpc = steady.household.Pi @ steady.mpc
    drawn = np.random.default_rng(0).choice(mpc.size, 50_000, p=steady.D_saved.ravel())
    sample = spearmanr(mpc.ravel()[drawn], drawn % CALIBRATION.n_a).statistic
    assert fisher.mpc_rank_correlation(steady) == pytest.approx(sample, abs=2e-3)


def test_the_covariance_against_numpy(steady):
    mpc = steady.household.Pi @ steady.mpc
    wealth = np.broadcast_to(steady.household.a_grid, mpc.shape)
    weighted = np.cov(mpc.ravel(), wealth.ravel(), aweights=steady.D_saved.ravel(), ddof=0)
    assert fisher.mpc_covariance(steady, wealth) == pytest.approx(weighted[0, 1])


@pytest.mark.parametrize("r", [0.01, 0.0])
def test_the_limit_gives_its_target_back_on_a_fresh_solve(r):
    start = replace(CALIBRATION, r=r, n_a=100)
    limit = fisher.limit_for_mpc(start, 0.1)
    fresh = fisher.steady_state(replace(start, borrowing_limit=limit))
    assert fresh.mpc_income_weighted == pytest.approx(0.1, rel=0.02)


def test_a_debt_that_the_poorest_cannot_service_is_refused():
    with pytest.raises(ParameterError, match="tighten the borrowing limit"):
        fisher.steady_state(replace(CALIBRATION, borrowing_limit=100.0))
