from dataclasses import replace

import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from hetmacro.markups.calibration import Calibration, RepresentativeCalibration
from hetmacro.markups.estimation import Problem, estimate
from hetmacro.markups.inference import Inference, whitening
from hetmacro.markups.moments import WEALTH, model_moments
from hetmacro.markups.sample import Targets
from hetmacro.markups.search import minimize_squares
from hetmacro.markups.solver import solve
from hetmacro.numerics.errors import ConvergenceError, ParameterError

HA = Calibration(n_k=40, n_a=3, lambda_12=0.02, lambda_21=0.01, lambda_23=0.02, lambda_32=0.02)
RA = RepresentativeCalibration(n_a=3)


def made_by(model):
    moments = model_moments(solve(model)[0])
    errors = [0.001 if name in WEALTH else 0.001 * x for name, x in moments.items()]
    return Targets(moments, np.diag(errors) ** 2)


@pytest.mark.parametrize(
    ("truth", "start"),
    [
        (HA, {"rho_a": 0.85, "sigma_a": 0.012, "frisch": 0.6, "gamma": 1.3, "lambda_12": 0.03}),
        (replace(HA, gamma=0.0, theta=3.0), {"sigma_a": 0.01, "frisch": 2.0, "rho_a": 0.9}),
        (RA, {"rho_a": 0.7, "sigma_a": 0.02, "frisch": 0.4}),
    ],
    ids=["ies", "ces", "ra"],
)
def test_known_parameters_are_recovered_from_moments_that_the_model_made(truth, start):
    problem = Problem(truth, list(start), made_by(truth))
    found = estimate(problem, [replace(truth, **start)], resolution=1e-5)
    assert found.converged and found.inference.p_value > 0.999
    assert_allclose(found.values, [getattr(truth, name) for name in start], rtol=2e-3)


def test_the_standard_error_of_a_scale_follows_from_those_of_the_moments():
    # Each of the 11 moments is nearly proportional to sigma_a squared, and is known to 0.1%.
    found = estimate(Problem(RA, ["sigma_a"], made_by(RA)), [RA])
    assert found.standard_errors[0] == pytest.approx(RA.sigma_a * 0.001 / 2 / 11**0.5, rel=0.01)


def test_a_search_that_runs_out_of_steps_says_so():
    problem = Problem(RA, ["sigma_a", "frisch"], made_by(RA))
    assert not estimate(problem, [replace(RA, sigma_a=0.05, frisch=5.0)], max_steps=2).converged


def test_the_search_respects_bounds_and_avoids_undefined_points():
    def valley(z):
        return np.array([10 * (z[1] - z[0] ** 2), 1 - z[0]]) if z[1] < 0.6 else np.full(2, np.inf)

    bounds = np.array([[-2.0, -2.0], [0.5, 2.0]])
    found = minimize_squares(valley, np.array([-0.5, 0.5]), bounds, resolution=1e-5, max_steps=200)
    assert_allclose(found.z, [0.5, 0.25], atol=1e-3)


def test_inference_in_a_linear_model_is_generalized_least_squares():
    rng = np.random.default_rng(0)
    D, root = rng.normal(size=(8, 3)), rng.normal(size=(8, 8))
    S, free = root @ root.T, np.zeros(3, bool)
    fits = [sm.GLS(root @ rng.normal(size=8), D, sigma=S).fit() for _ in range(600)]
    tests = [Inference(-fit.resid, D, S, free) for fit in fits]
    assert_allclose(tests[0].standard_errors, np.sqrt(np.diag(fits[0].normalized_cov_params)))
    assert tests[0].j_statistic == pytest.approx(fits[0].ssr)
    variance = np.diag(S - D @ fits[0].normalized_cov_params @ D.T)
    assert_allclose(tests[0].t_statistics, -fits[0].resid / np.sqrt(variance), rtol=1e-6)
    assert np.mean([test.p_value < 0.1 for test in tests]) == pytest.approx(0.1, abs=0.04)


def test_problems_that_cannot_be_posed_are_refused():
    with pytest.raises(ParameterError, match="lambda_12 cannot be estimated"):
        Problem(RA, ["lambda_12"], made_by(RA))
    with pytest.raises(ParameterError, match="moment that the model lacks"):
        Problem(RA, ["gamma"], made_by(HA))
    with pytest.raises(ParameterError, match="given twice"):
        whitening(np.ones((2, 2)))


def test_a_search_with_few_states_is_finished_with_all_of_them():
    truth = replace(RA, n_a=7, sigma_a=0.03)
    problem = Problem(truth, ["sigma_a", "frisch"], made_by(truth))
    start = replace(truth, sigma_a=0.02, frisch=0.5)
    rough = estimate(problem.with_states(2), [start], resolution=1e-5)
    found = estimate(problem, [start], resolution=1e-5, n_a_search=2)
    assert found.model.n_a == 7 and found.j_by_start[0] < 1e-3 < rough.j_by_start[0]
    assert_allclose(found.values, [truth.sigma_a, truth.frisch], rtol=1e-4)


def test_an_estimate_at_the_edge_of_what_can_be_solved_has_standard_errors(monkeypatch):
    problem = Problem(RA, ["sigma_a", "frisch"], made_by(RA))
    central = problem.inference(RA).jacobian

    def fussy(model, *args, **options):
        if model.sigma_a > 1.001 * RA.sigma_a or model.frisch != pytest.approx(RA.frisch):
            raise ConvergenceError("no solution")
        return solve(model, *args, **options)

    monkeypatch.setattr("hetmacro.markups.estimation.solve", fussy)
    found = problem.inference(RA)
    assert_allclose(found.jacobian[:, 0], central[:, 0], rtol=0.03)
    assert found.standard_errors[0] < 0.001 and found.standard_errors[1] > 100


def test_the_cheap_residuals_have_the_slopes_of_the_exact_ones():
    problem = Problem(HA, ["sigma_a", "gamma", "lambda_12"], made_by(HA))
    z = problem.z(HA)
    cheap = problem.residuals_near(z)
    for dz in 1e-4 * np.eye(3):
        exact = problem.residuals(z + dz, tol=1e-12)
        assert_allclose(cheap(z + dz), exact, atol=2e-3 * np.abs(exact).max())
