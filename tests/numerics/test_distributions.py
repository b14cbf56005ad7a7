import numpy as np
import pytest

from hetmacro.numerics.distributions import (
    advance,
    scatter,
    solve_distribution,
    stationary_distribution,
    transition_matrix,
)
from hetmacro.numerics.errors import StationarityError
from hetmacro.numerics.grids import asset_grid
from hetmacro.numerics.interpolation import interpolate, interpolate_sorted, lottery
from hetmacro.numerics.markov import stationary_law

GRID = asset_grid(a_min=-1.0, a_max=20.0, n_a=30)


@pytest.fixture(params=range(5))
def rng(request):
    return np.random.default_rng(request.param)


def test_grid_spans_its_range_with_growing_steps():
    assert GRID[[0, -1]] == pytest.approx([-1, 20])
    assert np.all(np.diff(GRID, 2) > 0)


def test_both_interpolations_agree_with_numpy_inside_and_outside_the_grid(rng):
    points, values, out = np.sort(rng.uniform(-3, 25, 50)), rng.normal(size=30), np.empty(50)
    expected = np.interp(points, GRID, values)
    interpolate_sorted(points, GRID, values, out)
    assert out == pytest.approx(expected)
    assert interpolate(values[None], lottery(GRID, points[None]))[0] == pytest.approx(expected)


def test_lotteries_keep_mass_and_mean(rng):
    choices, D = rng.uniform(-1, 20, (3, 30)), rng.random((3, 30))
    saved = scatter(D, lottery(GRID, choices))
    assert saved.sum(axis=1) == pytest.approx(D.sum(axis=1))
    assert saved @ GRID == pytest.approx((D * choices).sum(axis=1))


def test_iteration_and_direct_solve_agree_with_dense_algebra(rng):
    Pi, savings = rng.dirichlet(np.ones(3), 3), lottery(GRID, rng.uniform(-1, 20, (3, 30)))
    expected = stationary_law(transition_matrix(Pi, savings).toarray()).reshape(3, 30)
    assert advance(expected, Pi, savings) == pytest.approx(expected, abs=1e-12)
    assert stationary_distribution(Pi, savings) == pytest.approx(expected, abs=1e-11)
    assert solve_distribution(Pi, savings) == pytest.approx(expected, abs=1e-11)


def test_slow_mixing_is_solved_not_cut_short():
    grid, Pi = np.linspace(0, 1, 200), np.full((2, 2), 0.5)
    savings = lottery(grid, grid + np.array([[-1e-4], [1e-4]]))  # a slow, symmetric random walk
    start = np.zeros((2, 200))
    start[:, 0] = 0.5
    assert stationary_distribution(Pi, savings, start=start) == pytest.approx(1 / 400, abs=1e-8)


def test_wealth_that_never_moves_has_no_unique_distribution():
    with pytest.raises(StationarityError, match="not unique"):
        solve_distribution(np.ones((1, 1)), lottery(GRID, GRID[None]))
