from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro.markups.calibration import Calibration, RepresentativeCalibration
from hetmacro.markups.dynamics import (
    dynamics,
    representative_responses,
    solve_linear,
    stable_subspace,
)
from hetmacro.markups.equilibrium import steady_state
from hetmacro.markups.household import Prices, best_policy
from hetmacro.markups.linearization import linearize
from hetmacro.markups.markets import Economy
from hetmacro.markups.moments import model_moments
from hetmacro.markups.representative import solve_representative
from hetmacro.numerics.errors import (
    ManyStableSolutionsError,
    NoStableSolutionError,
    ParameterError,
)

TIMES = np.array([0.0, 1.0, 5.0, 20.0])


def random_calibration(seed, n_k):
    u = np.random.default_rng(seed).uniform
    return Calibration(
        alpha=u(0.25, 0.4),
        delta=u(0.02, 0.1),
        rho_a=u(0.5, 0.98),
        gamma=u(0, 2),
        frisch=u(0.3, 2),
        theta=u(1.1, 4),
        lambda_scale=10 ** u(-2, 0),
        profits=("rebated", "none")[seed % 2],
        grid_power=u(1, 2),
        n_k=n_k,
    )


@pytest.mark.parametrize("seed", range(2))
def test_the_linear_equations_are_the_slopes_of_the_nonlinear_ones(seed):
    steady = steady_state(random_calibration(seed, 30))
    system, m, rng = linearize(steady), steady.calibration, np.random.default_rng(seed)
    v = np.cumsum(rng.normal(size=steady.V.shape), axis=0) * np.diff(steady.V, axis=0).min()
    g = steady.mass * rng.normal(size=v.shape)
    g -= steady.mass * g.sum()
    q = rng.normal(size=4)

    def nonlinear(step):
        V, mass = steady.V + step * v, steady.mass + step * g
        policy = best_policy(m, Prices(*(steady.prices * np.exp(step * q)[:, None])), V)
        e = Economy(m, steady.x, V, policy, mass)
        dV = system.beta * V.ravel() - (policy.felicity + policy.A @ V).ravel()
        y = np.log([e.K, e.L, e.C, e.C * e.elasticity, e.gini]).ravel()
        return dV, policy.A.sparse().T @ mass.ravel(), y, e.residual.ravel()

    dV, dg, y, x = ((a - b) / 2e-6 for a, b in zip(nonlinear(1e-6), nonlinear(-1e-6), strict=True))
    v, g = v.ravel(), g.ravel()
    assert_allclose(system.beta * v - system.A @ v - system.windfall @ q, dV, rtol=1e-5, atol=1e-6)
    assert_allclose(system.A.T @ g + system.flows_v @ v + system.flows_q @ q, dg, atol=1e-7)
    assert_allclose(
        system.weights.T @ g + system.choices_v @ v + system.choices_q @ q, y, atol=1e-7
    )
    assert_allclose(system.pricing @ y, [(m.alpha - 1) * x[0], m.alpha * x[0], *x[1:]], atol=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_the_reduction_agrees_with_the_whole_system_and_capital_adds_up(seed):
    m = random_calibration(seed, 20)
    reduced = dynamics(m)
    found, whole = (
        reduced.responses(TIMES),
        solve_linear(linearize(reduced.steady)).responses(TIMES),
    )
    for name in whole:
        assert_allclose(found[name], whole[name], atol=2e-4, err_msg=name)
    assert_allclose([found["K"][0], found["gini"][0]], 0, atol=1e-9)
    growth = replace(reduced, loadings={"K": reduced.loadings["K"] @ reduced.motion})
    assert_allclose(growth.responses(TIMES)["K"], m.delta * (found["I"] - found["K"]), atol=1e-6)


def test_with_little_risk_of_their_own_households_move_as_one():
    shared = {"gamma": 0.7, "theta": 1.6, "frisch": 0.6, "rho_a": 0.85, "delta": 0.06}
    shared["sigma_a"] = 0.002
    many = dynamics(Calibration(discount_factors=(0.97,) * 3, p_uu=0.05, p_eu=0.005, **shared))
    one = RepresentativeCalibration(discount_factor=0.97, n_a=3, **shared)
    for name, path in representative_responses(one, TIMES).items():
        assert_allclose(many.responses(TIMES)[name], path, atol=0.02 * np.abs(path).max())
    theirs = model_moments(solve_representative(one).process)
    assert many.moments() == pytest.approx(theirs, rel=0.04)


def test_the_size_of_the_shock_scales_moments_and_leaves_responses_alone():
    m = random_calibration(0, 30)
    small, large = dynamics(m), dynamics(replace(m, sigma_a=3 * m.sigma_a))
    assert_allclose(large.responses(TIMES)["C"], small.responses(TIMES)["C"], atol=1e-9)
    assert large.moments() == pytest.approx({x: 9 * y for x, y in small.moments().items()})


def test_too_many_or_too_few_stable_roots_are_refused():
    assert_allclose(stable_subspace(np.array([[-1.0, 0], [3, 2]]), n_states=1), [[1], [-1]])
    with pytest.raises(ManyStableSolutionsError, match="2 roots are stable for 1"):
        stable_subspace(-np.eye(2), n_states=1)
    with pytest.raises(NoStableSolutionError, match="0 roots are stable for 1"):
        stable_subspace(np.eye(2), n_states=1)


def test_an_economy_with_aggregate_risk_is_not_linearized(slow):
    with pytest.raises(ParameterError, match="steady_state"):
        linearize(slow)
