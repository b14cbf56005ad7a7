from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro.markups.calibration import RepresentativeCalibration
from hetmacro.markups.moments import model_moments
from hetmacro.markups.preferences import subutility
from hetmacro.markups.representative import solve_representative
from hetmacro.markups.representative_grid import capital_law, representative_mpc
from hetmacro.markups.sample import sample_targets
from hetmacro.markups.simulation import tfp_path
from hetmacro.numerics.errors import AccuracyError

RA = RepresentativeCalibration()


def test_without_risk_capital_rests_at_the_benchmark_on_the_saddle_path():
    # With CES tastes and fixed hours this is Ramsey's model with log utility.
    m = replace(RA, sigma_a=0.0, gamma=0.0, frisch=1e-7, n_a=1)
    solution, (k, c, *_) = solve_representative(m), m.benchmark
    curvature = m.alpha * (m.alpha - 1) * k ** (m.alpha - 2)
    speed = np.linalg.eigvals([[m.beta, -1], [c * curvature, 0]]).min()
    below, at, above = solution.at(k + np.array([-1e-3, 0, 1e-3])).saving[0]
    assert at == pytest.approx(0, abs=1e-9)
    assert (above - below) / 2e-3 == pytest.approx(speed, rel=1e-5)

    law = capital_law(solution)
    mpc = np.vdot(law.mass, representative_mpc(solution, law, horizon=1.0))
    assert mpc == pytest.approx((m.beta - speed) * np.expm1(speed) / speed, rel=0.03)


@pytest.mark.parametrize(("method", "solves_b7"), [("paper", True), ("competitive", False)])
def test_only_the_papers_method_makes_marginal_utility_the_slope_of_b7(method, solves_b7):
    m = replace(RA, method=method)
    solution = solve_representative(m)
    K, G = solution.basis.nodes, solution.process.generator
    x = solution.at(K)
    toil = m.benchmark.nu * x.L ** (1 + 1 / m.frisch) / (1 + 1 / m.frisch)
    felicity = np.log(subutility(x.C, m.gamma, m.theta)) - toil
    V = np.linalg.solve(m.beta * np.eye(len(G)) - G, felicity.ravel()).reshape(x.C.shape)
    gap = np.abs(V @ solution.basis.matrices(K)[1].T / x.marginal_value - 1).max()
    assert gap < 1e-7 if solves_b7 else gap > 0.05


def test_polynomials_a_fine_grid_and_a_simulation_give_the_same_law():
    m = replace(RA, n_a=3, sigma_a=0.02)
    solution = solve_representative(m)
    law, dt, per_quarter = capital_law(solution), 0.05, 5
    x = solution.at(law.K)
    assert np.vdot(law.mass.T, x.Y) == pytest.approx(solution.process.mean("Y"), rel=1e-4)

    states, K, points = tfp_path(m, steps=400_000, dt=dt, seed=0), m.benchmark.k, []
    saving, first, spacing = x.saving.tolist(), float(law.K[0]), float(law.K[1] - law.K[0])
    for a in states.tolist():
        points.append(round((K - first) / spacing))
        K += dt * saving[a][points[-1]]
    series = np.stack([x.Y, x.L, x.C, x.Y - x.C], -1)[states, points]
    quarterly = series.reshape(-1, per_quarter, 4).mean(axis=1) / series.mean(axis=0)
    simulated = sample_targets(np.exp(quarterly)).moments
    exact = model_moments(solution.process)
    assert_allclose(list(simulated.values()), list(exact.values()), rtol=0.08)


def test_too_low_a_degree_is_caught_between_the_nodes():
    with pytest.raises(AccuracyError, match="raise ra_degree"):
        solve_representative(replace(RA, degree=2))
