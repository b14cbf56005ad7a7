"""Invariances and limits, at random calibrations."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro.markups.calibration import Calibration, RepresentativeCalibration
from hetmacro.markups.dynamics import dynamics
from hetmacro.markups.equilibrium import equilibrium
from hetmacro.markups.moments import model_moments
from hetmacro.markups.preferences import demand_elasticity, intertemporal_elasticity
from hetmacro.markups.representative import solve_representative
from hetmacro.markups.solver import solve

pytestmark = pytest.mark.parametrize("seed", range(2))


def drawn(seed):
    u = np.random.default_rng(seed).uniform
    shared = {"alpha": u(0.25, 0.4), "delta": u(0.02, 0.1), "rho_a": u(0.5, 0.95), "n_a": 3}
    shared |= {"sigma_a": u(0.005, 0.02), "gamma": u(0.2, 2), "frisch": u(0.3, 2)}
    shared |= {"theta": u(1.2, 4)}
    many = Calibration(n_k=30, lambda_scale=10 ** u(-2, 0), **shared)
    return many, RepresentativeCalibration(discount_factor=u(0.95, 0.99), **shared)


def moments(model):
    return model_moments(solve(model)[0])


def test_nothing_real_depends_on_the_unit_of_goods(seed):
    for m in drawn(seed):
        gamma = m.gamma / 10 ** (1 / m.theta)
        tenths = replace(m, productivity=10 ** (1 - m.alpha), gamma=gamma)
        assert tenths.benchmark.k == pytest.approx(10 * m.benchmark.k)
        assert moments(tenths) == pytest.approx(moments(m), rel=1e-6)


def test_hours_can_be_counted_in_any_efficiency(seed):
    m = replace(drawn(seed)[0], frisch=0.0, k_max=60.0)
    doubled = replace(m, efficiencies=(0.0, 2.0), productivity=2 ** (m.alpha - 1))
    assert_allclose(equilibrium(doubled).K, equilibrium(m).K, rtol=1e-7)


def test_small_shocks_move_the_economy_in_proportion_and_symmetrically(seed):
    m = drawn(seed)[0]
    small, double = (np.log(equilibrium(replace(m, sigma_a=s)).Y) for s in (1e-5, 2e-5))
    assert np.ptp(double) == pytest.approx(2 * np.ptp(small), rel=1e-3)
    assert small[2] - small[1] == pytest.approx(small[1] - small[0], rel=1e-3)


@pytest.mark.parametrize(("name", "special"), [("gamma", 0.0), ("frisch", 0.0), ("frisch", 1.0)])
def test_results_are_continuous_through_special_values(seed, name, special):
    many, one = drawn(seed)
    for m in (many, one):
        at, near = (moments(replace(m, **{name: x})) for x in (special, special + 1e-7))
        assert at == pytest.approx(near, rel=1e-4, abs=1e-10)
    at, near = (dynamics(replace(many, **{name: x})) for x in (special, special + 1e-7))
    assert at.moments() == pytest.approx(near.moments(), rel=1e-3, abs=1e-10)


def test_the_weight_on_toil_gives_back_hours_of_one(seed):
    m = replace(drawn(seed)[1], sigma_a=0.0)
    rest = solve_representative(m).at(np.array([m.benchmark.k]))
    assert_allclose([rest.L, 1 + rest.saving], 1, atol=1e-7)


def test_the_aggregate_elasticities_weigh_households_as_the_paper_does(seed):
    e = equilibrium(replace(drawn(seed)[0], lambda_scale=0.01))
    m, c = e.calibration, e.policy.c

    def profit(p):  # each buyer's demand for one variety, at the marginal utility that it has
        marginal = (m.gamma + c ** (-1 / m.theta)) * (p / e.prices.p)[:, None, None]
        return (p - 1) * e.mean((marginal - m.gamma) ** -m.theta)

    assert np.all(
        profit(e.prices.p) > np.maximum(*(profit(e.prices.p * x) for x in (0.9999, 1.0001)))
    )
    alike = replace(e, policy=replace(e.policy, c=np.full(c.shape, 1.7)))
    assert_allclose(alike.elasticity, demand_elasticity(1.7, m.gamma, m.theta))
    assert_allclose(alike.eis, intertemporal_elasticity(1.7, m.gamma, m.theta))
