import numpy as np
import pytest

from hetmacro.numerics.errors import BracketError, ConvergenceError
from hetmacro.numerics.fixed_points import fixed_point
from hetmacro.numerics.roots import bracketed_root
from hetmacro.numerics.sequences import decaying, lag, lead, present_values


@pytest.mark.parametrize("seed", range(5))
def test_acceleration_solves_a_contraction_that_plain_iteration_does_not_in_time(seed):
    rng = np.random.default_rng(seed)
    M, b = 0.99 * rng.dirichlet(np.ones(20), 20), rng.random(20)
    settings = {"start": np.zeros(20), "what": "x", "tol": 1e-11, "max_iter": 100}
    solution = fixed_point(lambda x: M @ x + b, **settings)
    assert solution == pytest.approx(np.linalg.solve(np.eye(20) - M, b))
    with pytest.raises(ConvergenceError, match=r"x did not converge in 100 .*residual.*max_iter"):
        fixed_point(lambda x: M @ x + b, memory=0, **settings)


def test_an_inadmissible_proposal_is_never_evaluated():
    def update(x):
        assert x[0] > 0
        return np.sqrt(x)

    start, positive = np.array([1e-8]), lambda x: x[0] > 0
    solution = fixed_point(update, start, what="x", tol=1e-12, max_iter=99, admissible=positive)
    assert solution == pytest.approx(1)


def test_nan_stops_the_iteration():
    with pytest.raises(ConvergenceError, match="became nan in iteration 1"):
        fixed_point(lambda x: x * np.nan, np.ones(2), what="x", tol=1e-9, max_iter=10)


def test_root_and_its_failures():
    assert bracketed_root(np.cos, 0, 3, what="cos") == pytest.approx(np.pi / 2)
    with pytest.raises(BracketError, match="cos does not change sign: it is 1 at 0"):
        bracketed_root(np.cos, 0, 1, what="cos")
    with pytest.raises(ConvergenceError, match="after 2 iterations"):
        bracketed_root(np.cos, 0, 3, what="cos", max_iter=2)


def test_present_values_of_a_geometric_path():
    path = decaying(2.0, 0.5, 80)
    assert present_values(path, 0.9)[:20] == pytest.approx(path[:20] / (1 - 0.45))
    assert list(lag(path)[:2]) == [0, 2]
    assert list(lead(path)[[0, -1]]) == [1, 0]
