from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import binom

from hetmacro.markups import simulation
from hetmacro.markups.accuracy import goods_market_gap
from hetmacro.markups.calibration import Calibration
from hetmacro.markups.equilibrium import equilibrium, steady_state
from hetmacro.markups.markets import economy_at
from hetmacro.markups.preferences import subutility
from hetmacro.markups.sensitivity import sensitivity
from hetmacro.numerics.errors import ConvergenceError


def test_tfp_is_binomial_and_masses_are_not_negative(economy):
    assert economy.mass.min() >= 0
    assert_allclose(economy.mass.sum(axis=(0, 2, 3)), binom.pmf(range(5), 4, 0.5), atol=1e-12)


def test_goods_add_up_in_every_state(economy):
    e, m = economy, economy.calibration
    spent = e.C if m.profits == "rebated" else e.prices.p * e.C - m.income_floor
    assert_allclose(e.Y, spent + e.investment, rtol=1e-8)
    assert_allclose(goods_market_gap(e), 0, atol=1e-8)


def test_saving_balances_the_capital_that_jumps_between_states(economy):
    pi, Lambda = economy.calibration.tfp.pi, economy.calibration.Lambda_a
    saving = pi * economy.mean(economy.policy.saving)
    assert_allclose(saving + (pi * economy.K) @ Lambda, 0, atol=1e-10)
    assert saving.sum() == pytest.approx(0, abs=1e-10)


def test_the_jacobian_is_that_of_the_price_map(economy):
    m, x = economy.calibration, economy.x
    jacobian, dV = sensitivity(economy, *economy_at(m, x, economy.V)[1])
    step = 1e-6 * np.random.default_rng(1).normal(size=x.shape)
    up, down = (economy_at(m, x + s, economy.V)[0] for s in (step, -step))
    assert_allclose((up.residual - down.residual).ravel() / 2, jacobian @ step.ravel(), atol=1e-9)
    assert_allclose((up.V - down.V) / 2, dV @ step.ravel(), atol=1e-10)


def test_ces_has_a_constant_markup_and_a_unit_eis():
    e = equilibrium(Calibration(gamma=0.0, theta=3.0, n_k=40, n_a=3))
    assert_allclose(e.markup, 0.5)
    assert_allclose(e.eis, 1)


def test_without_aggregate_risk_every_state_is_the_steady_state():
    m = Calibration(n_k=50, n_a=3, sigma_a=0.0)
    steady = steady_state(m)
    assert_allclose(equilibrium(m).x, np.tile(steady.x, 3), atol=1e-8)
    assert 0.95 * m.mean_beta < steady.prices.r[0] - m.delta < m.mean_beta


def test_with_almost_no_risk_the_steady_state_is_the_riskless_one():
    m = Calibration(discount_factors=(0.98,) * 3, p_uu=0.002, p_eu=0.001, n_k=300)
    e, rest = steady_state(m), m.benchmark
    assert_allclose([e.K[0], e.L[0], e.C[0], e.prices.p[0]], [rest.k, 1, rest.c, rest.p], rtol=0.01)


def test_one_solve_gives_the_averages_of_the_papers_simulation(slow):
    history = simulation.simulate(slow, length=40_000.0, dt=0.2, seed=3)
    K, standard_error = simulation.conditional_means(history, history.K)
    assert np.all(np.abs(K - slow.K) < 4 * standard_error) and np.all(standard_error < 0.003 * K)
    assert np.abs((history.wealth_mass - slow.wealth_mass).cumsum(axis=1)).max() < 0.005
    assert abs(simulation.forecast_errors(slow, history).mean()) < 0.003


@pytest.mark.parametrize("seed", range(12))
def test_random_economies_clear_and_obey_the_bounds_on_inequality(seed):
    u = np.random.default_rng(seed).uniform
    m = Calibration(
        alpha=u(0.25, 0.4),
        delta=u(0.02, 0.1),
        rho_a=u(0.5, 0.98),
        sigma_a=u(0.005, 0.03),
        gamma=u(0, 3),
        frisch=u(0.3, 3),
        theta=u(1.05, 4),
        lambda_scale=10 ** u(-2.5, 0),
        profits=("rebated", "none")[seed % 2],
        k_max_multiple=u(2, 20),
        grid_power=u(1, 2.5),
        n_k=50,
        n_a=3,
    )
    e = equilibrium(m)
    assert_allclose(goods_market_gap(e), 0, atol=1e-8)
    assert np.all(e.gini <= 1 - 20 * e.bottom5 + 0.01)
    assert np.all(e.top5 <= 0.05 * m.k_grid[-1] / e.K + 1e-12)


def test_the_answer_does_not_depend_on_the_start(slow):
    far = equilibrium(replace(slow.calibration, gamma=3.0, n_k=30, n_a=3, lambda_scale=1.0))
    assert_allclose(equilibrium(slow.calibration, near=far).x, slow.x, atol=1e-8)


def test_a_low_cap_shows_in_the_mass_on_it():
    assert steady_state(Calibration(k_max_multiple=1.05, n_k=50)).mass_at_cap > 0.1


def test_an_iteration_limit_is_reported():
    with pytest.raises(ConvergenceError, match="within 2 iterations.*residual.*raise max_iter"):
        equilibrium(Calibration(n_k=30, n_a=3), max_iter=2)


def test_prices_are_found_when_the_level_of_v_dwarfs_its_slope():
    slow = dict.fromkeys(("lambda_21", "lambda_23", "lambda_32"), 0.001)
    m = Calibration(gamma=0.0, theta=1.02, frisch=0.1, n_k=60, n_a=3, **slow)
    assert np.abs(equilibrium(m, tol=1e-10).residual).max() < 1e-10


def test_the_pooled_gini_is_the_mean_distance_between_any_two_households(slow):
    k, mass = slow.calibration.k_grid, slow.mass.sum(axis=(1, 2, 3))
    distance = mass @ np.abs(k[:, None] - k) @ mass
    assert slow.pooled_gini == pytest.approx(distance / (2 * k @ mass), rel=1e-9)


def test_the_aggregate_eis_is_made_of_ratios_of_sums(slow):
    m, c, h = slow.calibration, slow.policy.c, 1e-4
    below, u, above = (subutility(c * (1 + x), m.gamma, m.theta) for x in (-h, 0, h))
    first, second = (above - below) / (2 * h * c), (above - 2 * u + below) / (h * c) ** 2
    vartheta, iota = (
        -slow.C / slow.mean(first / second),
        slow.C / slow.mean(u / first),
    )  # (12), (17)
    assert_allclose(slow.eis, 1 / (vartheta + iota), rtol=1e-5)


def test_patience_switches_in_the_directions_that_the_names_say():
    m = Calibration(lambda_12=0.1, lambda_21=0.2, lambda_23=0.3, lambda_32=0.4, lambda_scale=2.0)
    assert_allclose(m.Lambda_beta, [[-0.2, 0.2, 0], [0.4, -1, 0.6], [0, 0.8, -0.8]])
