import numpy as np
import pytest

from hetmacro.numerics.determinacy import PastSingularityError, require_determinate
from hetmacro.numerics.errors import (
    ManyStableSolutionsError,
    NoStableSolutionError,
    ParameterError,
    SingularPencilError,
)
from hetmacro.numerics.variants import solve_each


def equations(ahead, behind, dates=200):
    """(1 - ahead F)(1 - behind L), which is determinate if both roots are below one in size."""
    eye = np.eye(dates)
    return (eye - ahead * np.eye(dates, k=1)) @ (eye - behind * np.eye(dates, k=-1))


@pytest.mark.parametrize("seed", range(10))
def test_the_verdict_is_that_of_the_roots_in_any_units(seed):
    rng = np.random.default_rng(seed)
    ahead, behind = rng.uniform(-0.97, 0.97, 2)
    beyond = rng.choice([-1, 1]) * rng.uniform(1.03, 1.15)
    units = rng.choice([-1, 1]) * 10 ** rng.uniform(-6, 6)
    dates = rng.integers(200, 204)
    require_determinate(units * equations(ahead, behind, dates))
    with pytest.raises(ManyStableSolutionsError, match="indeterminate"):
        require_determinate(units * equations(beyond, behind, dates))
    with pytest.raises(NoStableSolutionError, match="grows without bound"):
        require_determinate(units * equations(ahead, beyond, dates))


def test_a_root_on_the_unit_circle_is_accepted():
    require_determinate(equations(1.0, 0.9))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("dates", [60, 61])
def test_a_loop_is_refused_once_its_gain_passes_one(sign, dates):
    H = equations(0.6, 0.5, dates)
    effect, signal = 0.7 ** np.arange(dates), 0.8 ** np.arange(dates)
    loop = np.outer(effect, signal) / (signal @ np.linalg.solve(H, effect))  # its gain is one
    require_determinate(sign * (H - 0.99 * loop))
    with pytest.raises(PastSingularityError, match="gain above one.*tax it"):
        require_determinate(sign * (H - 1.01 * loop), advice="tax it")


def test_unusable_equations_are_named():
    with pytest.raises(SingularPencilError, match="undetermined"):
        require_determinate(np.eye(20, k=1))
    with pytest.raises(ParameterError, match="square"):
        require_determinate(np.ones((3, 4)))
    with pytest.raises(ParameterError, match="finite"):
        require_determinate(np.full((20, 20), np.nan))


def test_a_side_experiment_without_a_solution_is_told_and_left_out():
    told = []
    cases = {"calm": equations(0.5, 0.5), "wild": equations(1.1, 0.5)}
    assert list(solve_each(require_determinate, cases, tell=told.append)) == ["calm"]
    assert '"wild" does not apply at these parameters: the equilibrium is indeterminate' in told[0]
    with pytest.raises(ZeroDivisionError):
        solve_each(lambda x: 1 / x, {"a fault of ours": 0}, tell=told.append)
