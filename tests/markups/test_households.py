import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from hetmacro.markups import preferences
from hetmacro.markups.accuracy import euler_error
from hetmacro.markups.calibration import Calibration
from hetmacro.markups.choices import LEAST_SLOPE, Tastes, best_choices
from hetmacro.markups.equilibrium import steady_state
from hetmacro.markups.household import Prices, discount_rates, solve_household
from hetmacro.markups.markets import Economy
from hetmacro.markups.mpc import mpc
from hetmacro.numerics.errors import ConvergenceError


@pytest.mark.parametrize(("gamma", "theta"), [(0.9, 1.144), (0.0, 2.0), (5.0, 1.02)])
def test_elasticities_are_those_of_the_utility_function(gamma, theta):
    c, h = np.geomspace(0.1, 10, 7), 1e-4
    below, u, above = (preferences.subutility(c * (1 + x), gamma, theta) for x in (-h, 0, h))
    first, second = (above - below) / (2 * h * c), (above - 2 * u + below) / (h * c) ** 2
    assert_allclose(preferences.marginal_felicity(c, gamma, theta), first / u, rtol=1e-6)
    assert_allclose(preferences.demand_elasticity(c, gamma, theta), -first / second / c, rtol=1e-3)
    eis = 1 / (first * c / u - second * c / first)
    assert_allclose(preferences.intertemporal_elasticity(c, gamma, theta), eis, rtol=1e-3)


def test_choices_meet_the_first_order_conditions_and_the_budget(economy):
    m, x = economy.calibration, economy.policy
    r, w, p, transfer = (price[:, None, None] for price in economy.prices)
    hours = np.array([0, 1]) * (w * x.V_k / m.benchmark.nu) ** m.frisch
    income = (r - m.delta) * m.k_grid[:, None, None, None] + w * x.hours + transfer
    assert_allclose(preferences.marginal_felicity(x.c, m.gamma, m.theta), p * x.V_k, rtol=1e-10)
    assert_allclose(x.eis, preferences.intertemporal_elasticity(x.c, m.gamma, m.theta))
    assert_allclose(x.hours, hours)
    assert_allclose(x.saving, income - p * x.c, atol=1e-11)
    assert x.saving[0].min() >= 0 >= x.saving[-1].max()


def plain_choice(V_k, p, wage, tastes):
    """Consumption, hours and felicity at one slope, by a root search on the paper's formulas."""
    gamma, theta, frisch, nu, _ = tastes

    def gap(log_c):
        return np.log(preferences.marginal_felicity(np.exp(log_c), gamma, theta) / (p * V_k))

    c, hours = np.exp(brentq(gap, -60, 60, xtol=1e-14)), (wage * V_k / nu) ** frisch
    toil = nu * hours ** (1 + 1 / frisch) / (1 + 1 / frisch)
    return c, hours, np.log(preferences.subutility(c, gamma, theta)) - toil


@pytest.mark.parametrize("seed", range(12))
def test_the_kernel_of_choices_agrees_with_a_root_search_at_any_slope(seed):
    rng = np.random.default_rng(seed)
    gamma, theta = 10 ** rng.uniform(-3, 3) * (seed % 4 > 0), 1 + 10 ** rng.uniform(-3, 2.5)
    tastes = Tastes(gamma, theta, rng.uniform(0.2, 2), rng.uniform(0.3, 3))
    grid, p, wage = np.arange(30.0), rng.uniform(1, 5, 2), np.array([0.0, 1.7])
    V = np.cumsum(10 ** rng.uniform(-6, 5, (30, 2)) * rng.choice([1, 1, -1], (30, 2)), axis=0)
    slopes = np.maximum(np.diff(V, axis=0), LEAST_SLOPE)
    income = np.full(V.shape, 1e12)  # so that all but the richest save
    c, hours, _, felicity, V_k, _ = best_choices(V, grid, income, p, wage, tastes)[:, :-1]
    expected = [[plain_choice(x[s], p[s], wage[s], tastes) for s in range(2)] for x in slopes]
    assert_allclose(V_k, slopes)
    assert_allclose(np.stack([c, hours, felicity], axis=-1), expected, rtol=1e-10)


@pytest.mark.parametrize("fault", [np.nan, np.inf])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_value_function_that_is_not_finite_gives_an_error(slow, fault):
    V = slow.V.copy()
    V[3] = fault
    with pytest.raises(ConvergenceError):
        solve_household(slow.calibration, slow.prices, V)


def test_the_hjb_equation_holds_and_no_other_choice_does_better(economy):
    m, V, x = economy.calibration, economy.V, economy.policy
    r, w, p, transfer = (price[:, None, None] for price in economy.prices)
    rng = np.random.default_rng(0)

    def right_side(c, hours):
        saving = (r - m.delta) * m.k_grid[:, None, None, None] + w * hours + transfer - p * c
        toil = m.benchmark.nu * hours ** (1 + 1 / m.frisch) / (1 + 1 / m.frisch)
        felicity = np.log(preferences.subutility(c, m.gamma, m.theta)) - toil
        return (felicity + x.A.upwind(m.k_grid, saving, m.Lambda) @ V)[1:-1]

    left_side = (discount_rates(m).reshape(V.shape[1:]) * V)[1:-1]
    assert_allclose(right_side(x.c, x.hours), left_side, atol=1e-8)
    for spread in np.geomspace(1e-3, 1, 20):
        c, hours = (y * rng.lognormal(0, spread, V.shape) for y in (x.c, x.hours))
        assert np.all(right_side(c, hours) <= left_side + 1e-8)


def test_without_wages_a_ces_household_consumes_a_fixed_share_of_wealth():
    # Its felicity is (1 - 1/theta) log c, so p c = beta k, and wealth grows at r - delta - beta.
    m = Calibration(gamma=0.0, discount_factors=(0.95,) * 3, n_a=1, n_k=4000)
    beta, growth = m.betas[0], -0.02
    prices = Prices(*np.array([[m.delta + beta + growth], [0.0], [2.0], [1e-6]]))
    V, policy, _ = solve_household(m, prices)
    assert_allclose(policy.c[1000:, 0, 1, 1], beta * m.k_grid[1000:] / 2, rtol=3e-3)
    propensity = mpc(Economy(m, np.zeros((3, 1)), V, policy, V), horizon=4.0, mpc_steps=400)
    assert_allclose(propensity[1000:], beta / 2 * np.expm1(4 * growth) / growth, rtol=3e-3)


def test_euler_errors_between_the_points_shrink_with_the_grid():
    coarse, fine = (euler_error(steady_state(Calibration(n_k=n))) for n in (20, 500))
    assert fine < 2e-4 and coarse > 20 * fine


def test_an_iteration_limit_is_reported(slow):
    with pytest.raises(ConvergenceError, match="in 2 iterations.*raise max_iter"):
        solve_household(slow.calibration, slow.prices, max_iter=2)
