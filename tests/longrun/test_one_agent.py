from dataclasses import replace

import numpy as np
import pytest

from hetmacro.longrun import closed_forms, collocation, representative, solvers
from hetmacro.longrun.economy import SOURCE, SOURCE_GAMMA, Economy
from hetmacro.longrun.errors import NoEquilibriumError, UnitElasticityError
from hetmacro.numerics.errors import ConvergenceError, ParameterError


def test_the_deterministic_steady_state_is_dynares():
    rule = representative.deterministic(SOURCE, SOURCE_GAMMA, n_strips=3)
    levels = np.exp([rule["q"], rule["omega"], rule["v"], rule["ce"], -rule["r"]])
    dynare = [127.681111793, 128.681111794, 2.592974869, 2.605451067, 0.987477565]
    np.testing.assert_allclose(levels, dynare, rtol=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_the_homotopy_finds_the_scalar_solution(seed):
    rng = np.random.default_rng(seed)
    psi, gamma = rng.choice([0.5, 0.8, 1.3, 2]), rng.uniform(2, 10)
    economy = Economy(psi=psi, beta=rng.uniform(0.99, 0.997), rho_x=rng.uniform(0.8, 0.98))
    rule = solvers.homotopy(representative.deterministic(economy, gamma))
    k = closed_forms.risky_saving(economy, gamma)
    on_x, on_variance = closed_forms.value_slopes(economy, gamma, k)
    assert np.exp(rule["omega"]) == pytest.approx(1 / (1 - k), rel=1e-9)
    assert rule.slope("v", "x") == pytest.approx(on_x)
    assert rule.slope("v", "s2") == pytest.approx(on_variance * economy.sigma_y**2)


@pytest.mark.parametrize("n_strips", [1, 2, 12])
def test_iid_growth_is_exact_with_any_number_of_strips(iid, n_strips):
    gamma, variance = 6.0, iid.sigma_y**2
    rule = representative.solve(iid, gamma, n_strips)
    k = iid.beta * np.exp((1 - iid.psi) * (iid.mu_y + (1 - gamma) * variance / 2))
    assert np.exp(rule["q"]) == pytest.approx(k / (1 - k))
    assert rule["prem"] == pytest.approx(gamma * variance)


def test_prices_are_continuous_through_zero_persistence():
    def premium(rho):
        return representative.solve(Economy(rho_x=rho, rho_sigma=rho, sigma_x=0.5), 7.0)["prem"]

    assert premium(0.0) == pytest.approx((premium(1e-5) + premium(-1e-5)) / 2, rel=1e-8)


def test_the_reported_slopes_are_those_of_the_global_price():
    economy = Economy(psi=0.5, beta=0.99)
    linear = representative.summary(economy, representative.solve(economy, 6.0))
    exact = collocation.solve_representative(economy, 6.0)
    variance = economy.sigma_y**2
    for name, (dx, dvariance) in {"x": (1e-5, 0), "variance": (0, 1e-7)}.items():
        sides = np.array([-1, 1])
        Q = exact.at(0.5, sides * dx, 1 + sides * dvariance / variance)["price_dividend"]
        slope = np.log(Q[1] / Q[0]) / (2 * (dx + dvariance))
        assert linear[f"q_slope_{name}"] == pytest.approx(slope, rel=0.03)


def test_all_solvers_agree_with_strips():
    direct = representative.solve(Economy(), 10.0, 5)
    for solve in (solvers.relaxation, solvers.homotopy):
        rule = solve(representative.deterministic(Economy(), 10.0, 5))
        np.testing.assert_allclose(rule.point, direct.point, atol=1e-8)
        np.testing.assert_allclose(rule.Psi, direct.Psi, atol=1e-7)


def test_risk_can_make_wealth_finite():
    patient = Economy(beta=0.9997)
    with pytest.raises(NoEquilibriumError, match="without risk wealth is infinite"):
        representative.deterministic(patient, 10.0)
    assert representative.solve(patient, 10.0)["prem"] > 0
    with pytest.raises(NoEquilibriumError, match="lower beta"):
        representative.solve(replace(patient, mu_y=0.01), 2.0)


def test_the_boundary_of_existence_is_where_the_homotopy_fails():
    edge = closed_forms.highest_vol_of_vol(SOURCE, SOURCE_GAMMA)
    inside, outside = (replace(SOURCE, vol_of_vol=edge * factor) for factor in (0.99, 1.01))
    assert solvers.homotopy(representative.deterministic(inside, SOURCE_GAMMA))["q"] > 0
    with pytest.raises(ConvergenceError):
        solvers.homotopy(representative.deterministic(outside, SOURCE_GAMMA))
    with pytest.raises(NoEquilibriumError, match="lower vol_of_vol"):
        representative.solve(outside, SOURCE_GAMMA)


def test_unit_elasticities_are_refused_but_can_be_approached():
    with pytest.raises(UnitElasticityError, match="psi"):
        Economy(psi=1.0)
    with pytest.raises(UnitElasticityError, match="gamma"):
        representative.solve(Economy(), 1.0)
    ratios = [np.exp(representative.solve(Economy(psi=x), 10.0)["omega"]) for x in (0.999, 1.001)]
    assert np.mean(ratios) == pytest.approx(1 / (1 - Economy().beta), rel=1e-5)


@pytest.mark.parametrize(
    "name, value",
    [("beta", 1.0), ("rho_x", 1.0), ("sigma_y", 0.0), ("sigma_x", -1.0), ("mu_y", np.nan)],
)
def test_impossible_parameters_are_named(name, value):
    with pytest.raises(ParameterError, match=name):
        Economy(**{name: value})


def test_too_many_strips_are_refused():
    with pytest.raises(ParameterError, match="n_strips .* 200"):
        representative.solve(Economy(), 10.0, 10**6)
