"""The economy of section 2: reference values, identities and faults."""

import math
from dataclasses import fields, replace

import numpy as np
import pytest

from hetmacro.numerics.errors import ParameterError, StationarityError
from hetmacro.perturbation.accuracy import euler_errors, persistence
from hetmacro.perturbation.derivatives import derivative
from hetmacro.perturbation.economy import PAPER, Calibration, model, penalties_per_unit
from hetmacro.perturbation.evaluation import simulate
from hetmacro.perturbation.long_run import long_run_mean
from hetmacro.perturbation.series import exp, mean
from hetmacro.perturbation.solver import solve

CAL = PAPER
K_1, K_2 = ("k", 1), ("k", 2)


@pytest.fixture(scope="module")
def three_agents():
    return solve(model(CAL), order=4, n_agents=3)


def random_calibration(seed):
    draw = np.random.default_rng(seed).uniform
    return Calibration(
        alpha=draw(0.25, 0.4),
        beta=draw(0.9, 0.99),
        gamma=draw(0.5, 6),
        delta=draw(0.02, 0.2),
        nu_1=draw(0.5, 5),
        nu_2=draw(0.005, 0.05),
        nu_3=draw(0, 0.01),
        rho_z=draw(0, 0.95),
        shock_bound=draw(0.05, 1),
        penalize_face_value=seed % 2 == 1,
    )


# Dynare's derivatives for three agents, written out one by one as in benchmarks/_dynare.py.
@pytest.mark.parametrize(
    ("name", "arguments", "at_cost", "at_face_value"),
    [
        ("c", [K_1], 0.320759406452, 0.3273484273),
        ("c", [K_2], 0.0106973393492, 0.007402828936),
        ("c", [K_1, K_2], 6.43805034719e-4, -5.145361136e-4),
        ("c", 2 * ["sigma"], -1.43428847159e-4, -1.474985262e-4),
        ("p", 2 * ["sigma"], 7.59683696257e-6, 6.438016298e-6),
    ],
)
def test_derivatives_against_dynare(name, arguments, at_cost, at_face_value):
    for cal, value in ((PAPER, at_cost), (Calibration(), at_face_value)):
        f = getattr(solve(model(cal), order=2, n_agents=3).now, name)
        assert derivative(f, *arguments, n_agents=3) == pytest.approx(value, rel=1e-8)


def test_the_gain_in_mean_capital_against_dynare():
    solution = solve(model(CAL), order=2, n_agents=3)
    gain = 100 * long_run_mean(solution, solution.now.k / CAL.k_ss - 1)
    assert gain == pytest.approx(0.0043333315803, rel=1e-8)


@pytest.mark.parametrize("nu_2", [0.1, 0.001])
def test_without_a_penalty_on_bonds_the_barrier_alone_sets_how_fast_wealth_is_spent(nu_2):
    cal = replace(CAL, nu_2=nu_2)
    barrier = 6 * cal.nu_1 / (cal.k_ss - cal.k_lower) ** 4
    curvature = cal.gamma * cal.c_ss ** (-cal.gamma - 1)
    root = np.roots([1, -(1 + 1 / cal.beta + cal.beta * barrier / curvature), 1 / cal.beta]).min()
    solution = solve(model(cal), order=1)
    assert solution.now.b_next.coefficient(solution.deviations.b) == pytest.approx(root)


@pytest.mark.parametrize("seed", range(3))
def test_risk_scales_with_the_variance_and_vanishes_with_it(seed):
    def gain(bound):
        solution = solve(model(replace(random_calibration(seed), shock_bound=bound)), order=2)
        return long_run_mean(solution, solution.deviations.k)

    assert gain(0.9) == pytest.approx(9 * gain(0.3))
    assert gain(0.0) == pytest.approx(0, abs=1e-14)


def test_policies_are_continuous_through_log_utility_and_no_persistence():
    def consumption(step):
        cal = replace(CAL, gamma=1 + step, rho_z=step, rho_psi=step)
        return solve(model(cal), order=2).now.c.coefficients

    assert consumption(0.0) == pytest.approx((consumption(1e-5) + consumption(-1e-5)) / 2, abs=1e-7)


def test_odd_powers_of_sigma_vanish(three_agents):
    ring = three_agents.ring
    power = ring.sum_over_factors(np.array([int(name == "sigma") for name in ring.generators]))
    assert np.abs(three_agents.now.c.coefficients[power % 2 == 1]).max() < 1e-13
    assert np.abs(three_agents.now.c.coefficients[power == 4]).max() > 1e-8


@pytest.mark.parametrize("seed", range(6))
def test_identities_at_random_calibrations(seed):
    cal = random_calibration(seed)
    solution = solve(model(cal), order=3, n_agents=[2, 50, math.inf][seed % 3])
    now, x, K = solution.now, solution.deviations, mean(solution.now.k)

    slopes = (
        mean(now.k_next).coefficient(mean(x.k)),
        (now.k_next + cal.beta * now.b_next).coefficient(x.b) / cal.beta,
    )
    assert slopes == pytest.approx(persistence(cal), rel=1e-10)

    goods = mean(now.c + now.k_next - now.b) - now.z * K**cal.alpha - (1 - cal.delta) * K
    u_c = now.c**-cal.gamma
    discount_factor = cal.beta * mean(solution.ahead(u_c) / solution.known(u_c))
    wedge = cal.beta * mean(penalties_per_unit(cal, now.k_next, now.b_next, now.p)[1] / u_c)
    for identity in (goods, solution.expect(discount_factor) - now.p - wedge):
        assert np.abs(identity.coefficients).max() < 1e-9


def test_output_is_exp_z_when_productivity_is_in_logs():
    now = solve(model(replace(CAL, tfp_in_logs=True)), order=3).now
    K = mean(now.k)
    goods = mean(now.c + now.k_next - now.b) - exp(now.z) * K**CAL.alpha - (1 - CAL.delta) * K
    assert np.abs(goods.coefficients).max() < 1e-9


def test_one_agent_saves_like_many_without_income_risk():
    def mean_capital(cal, n_agents):
        solution = solve(model(cal), order=4, n_agents=n_agents)
        return long_run_mean(solution, solution.deviations.k)

    risky = replace(CAL, sigma_z=0.3)
    insured = replace(risky, psi_vol_intercept=0.0, psi_vol_slope=0.0)
    assert mean_capital(risky, 1) == pytest.approx(mean_capital(insured, 100), rel=1e-8)


def test_simulated_moments_approach_the_long_run_ones():
    solution = solve(model(replace(CAL, shock_bound=1.0)), order=2, n_agents=200)
    k = solution.deviations.k
    functions = {"mean": k, "square": (k + solution.deviations.b) ** 2}
    paths = simulate(solution, functions, periods=3000, seed=0)
    for name, f in functions.items():
        assert paths[name][100:].mean() == pytest.approx(long_run_mean(solution, f), rel=0.1)


@pytest.mark.parametrize("tfp_in_logs", [False, True])
@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_euler_errors_shrink_with_the_next_power_of_distance(order, tfp_in_logs):
    cal = replace(CAL, tfp_in_logs=tfp_in_logs)
    solution = solve(model(cal), order=order, n_agents=100)
    far, near, at_rest = (  # the two sides together cancel the term after the leading one
        np.abs(euler_errors(cal, solution, cal.k_ss * np.r_[1 - d, 1 + d], order=order)).mean()
        for d in (0.02, 0.01, 0)
    )
    assert far / near == pytest.approx(2 ** (order + 1), rel=0.02)
    assert at_rest < 1e-14


@pytest.mark.parametrize("n_agents", [2, 10, math.inf])
def test_euler_errors_with_risk_shrink_with_the_next_even_power_of_sigma(n_agents):
    cal = replace(CAL, gamma=3.0, sigma_z=0.1, shock_bound=1.0)
    solution = solve(model(cal), order=2, n_agents=n_agents)
    for order, factor in ((1, 4), (2, 16)):
        far, near = (
            euler_errors(cal, solution, cal.k_ss, order=order, sigma=x) for x in (0.1, 0.05)
        )
        assert far / near == pytest.approx(factor, rel=0.02)


def test_euler_error_is_infinite_where_the_plan_is_infeasible(three_agents):
    assert np.isinf(euler_errors(CAL, three_agents, [-3.0, -30.0], order=1)).all()


@pytest.mark.parametrize("name", [f.name for f in fields(CAL) if f.name != "tfp_in_logs"])
def test_nan_is_refused_by_name(name):
    with pytest.raises(ParameterError, match=name):
        Calibration(**{name: math.nan})


@pytest.mark.parametrize(
    ("name", "value"),
    [("beta", 1.0), ("gamma", -1.0), ("nu_2", -0.1), ("rho_z", 1.0), ("k_lower", 4.0)],
)
def test_impossible_parameters_are_refused_by_name(name, value):
    with pytest.raises(ParameterError, match=name):
        Calibration(**{name: value})


@pytest.mark.parametrize("dropped", [["nu_1"], ["nu_2"], ["nu_1", "nu_2"]])
def test_too_few_penalties_are_refused(dropped):
    with pytest.raises(StationarityError, match="an agent's gap.*raise nu_1, nu_2 or nu_3"):
        solve(model(replace(CAL, **dict.fromkeys(dropped, 0.0))), order=5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": 8}, "order must be at most 7"),
        ({"order": 10**9}, "order must be at most 7"),
        ({"order": 0}, "order must be a whole number"),
        ({"order": 2.5}, "order must be a whole number"),
        ({"order": 2, "n_agents": 0}, "n_agents"),
        ({"order": 2, "n_agents": math.nan}, "n_agents"),
    ],
)
def test_sizes_beyond_the_limits_are_refused(options, message):
    with pytest.raises(ParameterError, match=message):
        solve(model(CAL), **options)
