from dataclasses import replace

import numpy as np
import pytest

from hetmacro.hank import fisher
from hetmacro.hank.assets import PhillipsCurve
from hetmacro.hank.equilibrium import complete, exogenous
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


def test_the_covariance_against_numpy(steady):
    mpc = steady.household.Pi @ steady.mpc
    wealth = np.broadcast_to(steady.household.a_grid, mpc.shape)
    weighted = np.cov(mpc.ravel(), wealth.ravel(), aweights=steady.D_saved.ravel(), ddof=0)
    assert fisher.mpc_covariance(steady, wealth) == pytest.approx(weighted[0, 1])


def test_the_limit_is_recovered_from_its_own_mpc(steady):
    start = replace(CALIBRATION, borrowing_limit=1.7)
    assert fisher.limit_for_mpc(start, steady.mpc_income_weighted) == pytest.approx(1.0, rel=0.01)


def test_a_debt_that_the_poorest_cannot_service_is_refused():
    with pytest.raises(ParameterError, match="tighten the borrowing limit"):
        fisher.steady_state(replace(CALIBRATION, borrowing_limit=100.0))
