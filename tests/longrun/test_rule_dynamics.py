from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.linalg import solve_discrete_lyapunov

from hetmacro.longrun import dynamics, examples, representative, solvers
from hetmacro.longrun.economy import SOURCE, Economy
from hetmacro.longrun.errors import ModelError
from hetmacro.numerics.errors import AccuracyError, ParameterError
from hetmacro.numerics.quadrature import gauss_hermite


def test_a_trend_shock_decays_as_its_ar1_and_moves_the_price():
    economy = Economy()
    rule = representative.solve(economy, 10.0)
    path = dynamics.impulse_response(rule, "trend", 30, size=2.0)
    x = 2 * economy.sigma_x * economy.sigma_y * economy.rho_x ** np.arange(30)
    np.testing.assert_allclose(path["x"], x)
    np.testing.assert_allclose(path["g"], [0, *x[:-1]])
    np.testing.assert_allclose(path["q"], rule.slope("q", "x") * x)


def test_simulated_variances_solve_the_lyapunov_equation():
    rule = representative.solve(Economy(rho_x=0.8, rho_sigma=0.8), 10.0)
    P, K = dynamics.law_of_motion(rule)
    paths = dynamics.simulate(rule, 200, paths=1000)
    simulated = [paths[name][50:].var() for name in rule.model.states]
    np.testing.assert_allclose(simulated, np.diag(solve_discrete_lyapunov(P, K @ K.T)), rtol=0.04)
    np.testing.assert_array_equal(paths["q"][:9], dynamics.simulate(rule, 9, paths=1000)["q"])


def test_simulated_shocks_grow_with_the_variance():
    rule = representative.solve(Economy(), 10.0)
    paths = dynamics.simulate(rule, 300, paths=500)
    squares, s2 = (paths["g"][1:] - paths["x"][:-1]) ** 2, paths["s2"][:-1]
    slope = np.polyfit(s2.ravel(), squares.ravel(), 1)[0]
    assert slope == pytest.approx(Economy().sigma_y ** 2, rel=0.1)


def test_simulated_disasters_are_poisson():
    rule = solvers.newton(examples.disaster())
    paths = dynamics.simulate(rule, 100, paths=2000)
    counts = paths["e_d"][1:] + paths["p"][:-1]
    np.testing.assert_allclose(counts, counts.round(), atol=1e-12)
    assert counts.mean() == pytest.approx(rule["p"], rel=0.1)
    with pytest.raises(ModelError, match="draw"):
        dynamics.simulate(replace(rule, model=replace(rule.model, draw=None)), 5)


def test_a_variance_is_floored_or_the_simulation_stops():
    rule = representative.solve(SOURCE, 9.0)
    assert dynamics.simulate(rule, 200, paths=10)["s2"].min() == 0
    with pytest.raises(AccuracyError, match="floors"):
        dynamics.simulate(replace(rule, model=replace(rule.model, floors={})), 200, paths=10)


def test_euler_errors_equal_a_quadrature_of_the_nonlinear_model():
    rule, z = solvers.newton(examples.open_economy()), np.array([2.0, 0.03, -0.1])
    c, fr, fe = rule.y + rule.Psi @ (z - rule.z)
    total = 0.0
    for (eps_r, p), (eps_e, q) in product(zip(*gauss_hermite(12), strict=True), repeat=2):
        r, e = 0.1 * 0.01996 + 0.9 * z[1] + 0.025 * eps_r, 0.9 * z[2] + 0.025 * eps_e
        n = (
            np.exp(fe)
            + 0.9 * 0.025 * eps_e
            + (z[0] - np.exp(c)) * (np.exp(fr) + 0.9 * 0.025 * eps_r)
        )
        next_c = rule.y[0] + rule.Psi[0] @ ([n, r, e] - rule.z)
        total += p * q * 0.96 * np.exp(r - 2 * (next_c - c))
    errors = dynamics.euler_errors(rule, dict(zip("nre", z, strict=True)))
    assert abs(errors[0]) > 1e-5
    assert errors[0] == pytest.approx(np.log(total), abs=1e-12)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda rule: dynamics.simulate(rule, 10**10), "periods"),
        (lambda rule: dynamics.simulate(rule, 10**5, paths=10**5), "paths"),
        (lambda rule: dynamics.simulate(rule, 10, seed=-1), "seed"),
        (lambda rule: dynamics.impulse_response(rule, "oil", 10), "'oil' is not one of"),
        (lambda rule: dynamics.euler_errors(rule, {"s2": -1.0}), "undefined"),
    ],
)
def test_impossible_requests_are_refused(baseline, call, message):
    with pytest.raises(ParameterError, match=message):
        call(baseline.rule)
