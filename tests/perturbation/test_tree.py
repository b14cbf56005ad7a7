"""The tree: its closed form, its expansions and its perceived laws."""

import math
from dataclasses import fields, replace

import numpy as np
import pytest

from hetmacro.numerics.errors import ConvergenceError, ParameterError
from hetmacro.numerics.quadrature import gauss_hermite
from hetmacro.perturbation import tree
from hetmacro.perturbation.perceived_laws import linear_law, quadratic_law
from hetmacro.perturbation.series import exp
from hetmacro.perturbation.solver import solve
from hetmacro.perturbation.tree_expansion import at, in_levels, model, truncated_in_states

CAL = tree.Calibration()
ETA, WEIGHTS = gauss_hermite(30)


def random_calibration(seed):
    draw = np.random.default_rng(seed).uniform
    return tree.Calibration(
        beta=draw(0.8, 0.9),
        gamma=draw(1, 6),
        rho_a=draw(0, 0.99),
        rho_b=draw(-0.9, 0.9),
        sigma_a=draw(0.01, 0.1),
        sigma_b=draw(0, 0.1),
    )


def euler_price(cal, a, b, next_price):
    """The right side of equation 29, by quadrature over both shocks."""
    growth = WEIGHTS @ np.exp((1 - cal.gamma) * (cal.mu + cal.sigma_c * ETA))
    a_next, b_next = cal.rho_a * a + cal.sigma_a * ETA, cal.rho_b * b + cal.sigma_b * ETA
    payoff = np.exp(a_next + b_next - a - b) * (1 + next_price(a_next, b_next))
    return cal.beta * growth * WEIGHTS @ payoff


@pytest.mark.parametrize(
    "cal", [CAL, replace(CAL, rho_a=0, rho_b=0), *map(random_calibration, range(4))]
)
def test_closed_form_solves_the_euler_equation(cal):
    implied = euler_price(cal, 0.4, -0.2, lambda a, b: tree.ratio(cal, a, b))
    assert tree.ratio(cal, 0.4, -0.2) == pytest.approx(implied, rel=1e-12)


@pytest.mark.parametrize("cal", [CAL, replace(CAL, rho_a=0, rho_b=0), random_calibration(0)])
@pytest.mark.parametrize("risk_order", [0, 3, 6])
def test_truncating_in_the_states_keeps_the_solvers_terms(cal, risk_order):
    """The solver never sees the closed form."""
    v = solve(model(cal), order=8).now.v
    i, j, in_sigma = v.ring.sum_over_factors(np.eye(3, dtype=np.int64)).T
    kept = replace(v, coefficients=v.coefficients * (i + j <= 2) * (in_sigma <= risk_order))
    ours = truncated_in_states(cal, order=2, risk_order=risk_order)
    assert at(ours, [0, 0.5], [0, -0.1]) == pytest.approx(at(kept, [0, 0.5], [0, -0.1]), rel=1e-10)


@pytest.mark.parametrize("risk_order", [200, None])
def test_the_series_in_sigma_sums_to_the_true_price(risk_order):
    v = truncated_in_states(CAL, order=10, risk_order=risk_order)
    assert at(v, 0.5, -0.1) == pytest.approx(tree.ratio(CAL, 0.5, -0.1), rel=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_without_risk_the_price_is_a_geometric_sum(seed):
    cal = replace(random_calibration(seed), sigma_c=0.0, sigma_a=0.0, sigma_b=0.0)
    g = cal.beta * math.exp((1 - cal.gamma) * cal.mu)
    prices = tree.ratio(cal, 0, 0), cal.deterministic_ratio, tree.mean_ratio(cal)
    assert prices == pytest.approx(3 * (g / (1 - g),))


def test_printed_exponent_is_one_more_unit_of_risk_aversion():
    printed, more_averse = replace(CAL, as_printed=True), replace(CAL, gamma=CAL.gamma + 1)
    assert tree.ratio(printed, 0.3, 0.1) == pytest.approx(tree.ratio(more_averse, 0.3, 0.1))


def test_mean_price_matches_a_long_simulation():
    cal = replace(CAL, rho_a=0.9, rho_b=0.5)
    sample = tree.simulate(cal, periods=200_000, seed=0)
    assert tree.ratio(cal, sample.a, sample.b).mean() == pytest.approx(
        tree.mean_ratio(cal), rel=0.01
    )


def test_price_explodes_at_the_radius():
    assert replace(CAL, sigma_c=0.99999 * CAL.radius * CAL.sigma_c).g > 0.9999
    with pytest.raises(ParameterError, match="diverges"):
        replace(CAL, sigma_c=1.00001 * CAL.radius * CAL.sigma_c)


@pytest.mark.parametrize("seed", range(3))
def test_expansion_is_the_taylor_polynomial_of_the_closed_form(seed):
    cal = random_calibration(seed)
    solution = solve(model(cal), order=5)
    x, power, total, variance = solution.deviations, 1 - cal.gamma, 0.0, 0.0
    for t in range(1, 350):
        variance += (cal.sigma_a * cal.rho_a ** (t - 1) + cal.sigma_b * cal.rho_b ** (t - 1)) ** 2
        risk = (t * (power * cal.sigma_c) ** 2 + variance) * x.sigma**2 / 2
        tastes = (cal.rho_a**t - 1) * x.a + (cal.rho_b**t - 1) * x.b
        total += cal.beta**t * exp(t * power * cal.mu + tastes + risk)
    np.testing.assert_allclose(solution.now.v.coefficients, total.coefficients, atol=1e-10)


def test_expansion_in_taste_risk_converges_in_logs_and_in_levels():
    v, true = solve(model(CAL, taste_risk_only=True), order=12).now.v, tree.ratio(CAL, 0.1, -0.1)
    assert at(v, 0.1, -0.1) == pytest.approx(true, rel=1e-8)
    assert at(in_levels(v), math.expm1(0.1), math.expm1(-0.1)) == pytest.approx(true, rel=1e-8)


@pytest.mark.parametrize("cal", [CAL, replace(CAL, sigma_b=0.0), replace(CAL, beta=0.95, gamma=2)])
def test_perceived_laws_price_by_their_forecast_and_confirm_it(cal):
    sample = tree.simulate(cal, periods=3000, seed=0)
    linear = linear_law(cal, sample)
    for kept, law in (([0, 1, 3], linear), ([0, 1, 2, 3], quadratic_law(cal, sample, linear))):
        v, (c_0, c_1, c_2, c_eta) = law.prices, law.coefficients
        forecast = c_0 + c_1 * v[7] + c_2 * v[7] ** 2 + c_eta * ETA
        implied = euler_price(
            cal, sample.a[7], sample.b[7], lambda a, b, forecast=forecast: forecast
        )
        assert v[7] == pytest.approx(implied, rel=1e-10)

        X = np.column_stack([np.ones(len(v) - 1), v[:-1], v[:-1] ** 2, sample.eta[1:]])[:, kept]
        fit, (unexplained,), *_ = np.linalg.lstsq(X, v[1:])
        np.testing.assert_allclose(fit, law.coefficients[kept], rtol=1e-5)
        assert law.r_squared == pytest.approx(1 - unexplained / len(X) / v[1:].var())


def test_linear_law_is_nearly_exact_with_one_small_shock():
    cal = replace(CAL, beta=0.95, rho_a=0.7, sigma_a=1e-3, sigma_b=0.0)
    sample = tree.simulate(cal, periods=2000, seed=0)
    law = linear_law(cal, sample)
    assert law.coefficients[1] == pytest.approx(0.7, abs=1e-3)
    np.testing.assert_allclose(law.prices, tree.ratio(cal, sample.a, sample.b), rtol=1e-4)


def test_failures_of_the_loop_are_named():
    sample = tree.simulate(CAL, periods=3000, seed=0)
    with pytest.raises(ConvergenceError, match="did not converge in 2 iterations"):
        linear_law(CAL, sample, max_iter=2)
    with pytest.raises(ParameterError, match="step"):
        linear_law(CAL, sample, step=0.0)
    with pytest.raises(ParameterError, match="prices that move"):
        linear_law(replace(CAL, sigma_a=0.0, sigma_b=0.0), sample)
    wild = replace(CAL, sigma_a=0.2)
    with pytest.raises(ConvergenceError, match="leaves no price.*lower step"):
        linear_law(wild, tree.simulate(wild, periods=3000, seed=0), step=1.0)


@pytest.mark.parametrize(
    ("changes", "step", "message"),
    [({}, 0.3, "cycles"), ({"sigma_a": 0.2}, 0.1, "grow without bound")],
)
def test_a_loop_that_cannot_converge_is_stopped_early(changes, step, message):
    cal = replace(CAL, rho_b=CAL.rho_a, as_printed=True, **changes)
    with pytest.raises(ConvergenceError, match=message):
        linear_law(cal, tree.simulate(cal, periods=5000, seed=4), step=step, max_iter=5000)


@pytest.mark.parametrize("name", [f.name for f in fields(CAL) if f.name != "as_printed"])
def test_nan_is_refused_by_name(name):
    with pytest.raises(ParameterError, match=name):
        tree.Calibration(**{name: math.nan})


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda: replace(CAL, beta=1.1), "diverges.*lower beta"),
        (lambda: replace(CAL, rho_a=1.0), "rho_a.*unit root"),
        (lambda: replace(CAL, sigma_b=-0.1), "sigma_b"),
        (lambda: tree.ratio(replace(CAL, sigma_a=1.0, rho_a=0.999), 0, 0), "tastes vary too much"),
        (lambda: tree.ratio(CAL, math.nan, 0), "must be finite"),
        (lambda: tree.simulate(CAL, periods=10**9, seed=0), "periods"),
        (lambda: solve(model(CAL), order=24), "order must be at most 23"),
    ],
)
def test_impossible_requests_are_refused(misuse, message):
    with pytest.raises(ParameterError, match=message):
        misuse()
