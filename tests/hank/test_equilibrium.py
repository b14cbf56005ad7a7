from dataclasses import replace

import numpy as np
import pytest

from hetmacro.hank.baseline import transfer_multipliers
from hetmacro.hank.equilibrium import complete, exogenous, linearize
from hetmacro.hank.incomplete import incomplete
from hetmacro.hank.portfolios import holdings, risk_premia
from hetmacro.hank.risk_sharing import risk_sharing
from hetmacro.numerics.errors import (
    AccuracyError,
    ManyStableSolutionsError,
    ParameterError,
    SolverError,
)
from hetmacro.numerics.sequences import decaying, present_values

both_rules = pytest.mark.parametrize("rule", [exogenous, complete])


def ar1(economy, size=0.01, rho=0.9):
    return decaying(size, rho, economy.horizon)


@both_rules
def test_balanced_budget_multiplier_is_one_and_stocks_are_safe(small, rule):
    response = rule(small, {"dG": ar1(small)})
    assert response["Y"] == pytest.approx(ar1(small), abs=1e-10)
    assert np.abs([*response.X, *response.C]).max() < 1e-10
    with pytest.raises(SolverError, match="undetermined"):
        holdings(small.steady, response)


@both_rules
def test_deficit_return_is_r_times_the_present_value_of_output(small, rule):
    response, household = rule(small, {"dB": ar1(small)}), small.steady.household
    present_value = present_values(response["Y"], 1 / household.R)[0]
    assert response.X[0] == pytest.approx(household.r * present_value, rel=1e-8)
    _, cumulative = transfer_multipliers(response, household.r)
    assert response.X[0] == pytest.approx(household.r * cumulative * 0.01, rel=1e-8)


@both_rules
@pytest.mark.parametrize("name", ["dB", "dr"])
def test_goods_market_clears_by_walras_law(small, rule, name):
    response = rule(small, {name: ar1(small)})
    assert response.C[:200] == pytest.approx(response["Y"][:200], abs=1e-9)


def test_corrected_jacobians_equal_paying_the_transfers(small):
    optimal = complete(small, {"dB": ar1(small)})
    paid = exogenous(small, {"dB": ar1(small)}, optimal.transfers)
    assert paid["Y"] == pytest.approx(optimal["Y"], abs=1e-13)


def test_portfolios_ignore_the_size_of_the_shock_and_premia_scale_with_its_square(small):
    steady = small.steady
    once, thrice = (complete(small, {"dB": ar1(small, size)}) for size in (0.01, 0.03))
    assert holdings(steady, thrice) == pytest.approx(holdings(steady, once), rel=1e-6)
    assert risk_premia(steady, thrice) == pytest.approx(9 * risk_premia(steady, once))
    assert np.vdot(steady.D_saved, holdings(steady, once)) == pytest.approx(steady.A)


@both_rules
def test_log_utility_makes_monetary_policy_that_of_a_representative_agent(paper, rule):
    dr, R = ar1(paper, 0.0025), paper.steady.household.R
    response, euler = rule(paper, {"dr": dr}), -present_values(dr, 1.0) / R
    assert np.abs(response["Y"] - euler).max() < 1e-4 * abs(euler[0])
    assert risk_premia(paper.steady, response)[0] == pytest.approx(euler[0] ** 2, rel=2e-4)
    assert response.m[risk_sharing(paper.steady).mass > 1e-9] == pytest.approx(-euler[0], rel=0.01)


@both_rules
@pytest.mark.parametrize("size", [-2.0, 0.0, 1e-9])
def test_responses_are_linear_in_the_shock_whatever_its_sign_or_size(small, rule, size):
    shock = {"dB": ar1(small), "dr": ar1(small, 0.001, 0.0)}
    scaled = rule(small, shock).scaled(size)
    solved = rule(small, {name: size * path for name, path in shock.items()})
    for name in ("unknown", "A", "C", "m", "transfers", "lam", "X"):
        ours, theirs = getattr(scaled, name), getattr(solved, name)
        assert np.abs(ours - theirs).max() <= 1e-9 * np.abs(theirs).max()
    assert scaled["T"] == pytest.approx(solved["T"], rel=1e-9, abs=0)


def test_a_tiny_shock_is_still_hedged_and_a_safe_asset_earns_no_premium(small):
    usual, tiny = (incomplete(small, {"dB": ar1(small, size)})[0] for size in (0.01, -1e-13))
    assert holdings(small.steady, tiny) == pytest.approx(holdings(small.steady, usual), rel=1e-5)
    assert risk_premia(small.steady, complete(small, {"dG": ar1(small, 1e6)})) == 0


@both_rules
def test_a_rate_that_falls_with_output_makes_the_equilibrium_indeterminate(small, rule):
    def with_rate_rule(slope):
        def closure(dY, dB):
            return small.closure(dY, dG=0 * dY, dB=dB, dr=slope * dY)

        return replace(small, closure=closure)

    assert rule(with_rate_rule(0.1), {"dB": ar1(small)})["Y"][0] > 0
    with pytest.raises(ManyStableSolutionsError, match="indeterminate"):
        rule(with_rate_rule(-0.1), {"dB": ar1(small, rho=0.5)})


def test_bad_shocks_name_their_cause(small):
    with pytest.raises(AccuracyError, match="raise horizon"):
        exogenous(small, {"dB": ar1(small, rho=0.995)})
    with pytest.raises(ParameterError, match="no shock 'B'; it has dG, dB, dr"):
        exogenous(small, {"B": ar1(small)})
    with pytest.raises(ParameterError, match="300 finite numbers"):
        complete(small, {"dB": np.ones(5)})


def test_bad_closures_name_their_cause(small):
    def in_levels(dY):
        return replace(small.closure(dY, 0 * dY, 0 * dY, 0 * dY), supply=1 + dY)

    with pytest.raises(ParameterError, match="supply is not linear"):
        linearize(small.steady, small.inputs, in_levels, horizon=10)
    with pytest.raises(ParameterError, match="households take"):
        linearize(small.steady, {"Z": small.inputs["Z"]}, small.closure, horizon=10)
    with pytest.raises(ParameterError, match="not linear in the shock dB"):
        linearize(
            small.steady,
            small.inputs,
            lambda dY, dB: small.closure(dY, 0 * dY, np.expm1(dB), 0 * dY),
            horizon=10,
        )
