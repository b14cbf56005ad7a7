import numpy as np
import pytest

from hetmacro.numerics.errors import ParameterError
from hetmacro.numerics.inequality import gini, shares


@pytest.mark.parametrize("seed", range(5))
def test_gini_is_half_the_relative_mean_difference(seed):
    rng = np.random.default_rng(seed)
    x, mass = rng.lognormal(size=40) - 0.2, rng.dirichlet(np.ones(40))
    assert gini(x, mass) == pytest.approx(mass @ np.abs(x[:, None] - x) @ mass / (2 * mass @ x))


def test_a_mass_point_is_split_at_a_cut():
    assert shares([3, 1], [0.5, 0.5], [0.25, 0.9]) == pytest.approx([0.125, 0.725, 0.15])


def test_negative_mass_is_refused():
    with pytest.raises(ParameterError, match="negative"):
        gini([1, 2], [1.5, -0.5])


@pytest.mark.parametrize("cuts", [[5, 95], [0.99, 0.9, 0.5], [-0.1], [np.nan]])
def test_cuts_that_are_no_increasing_fractions_are_refused(cuts):
    with pytest.raises(ParameterError, match="increasing fractions"):
        shares([1, 2, 3], 1, cuts)


def test_a_missing_or_infinite_value_is_refused():
    with pytest.raises(ParameterError, match="finite values"):
        gini([1, np.inf], 1)
