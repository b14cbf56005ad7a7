import pytest

from hetmacro.numerics.checks import require_count, require_in, require_one_of
from hetmacro.numerics.errors import ParameterError


@pytest.mark.parametrize("value", [1, -1e-9, float("nan"), float("inf"), True, "0.5", None])
def test_interval_refuses_and_names_the_parameter(value):
    with pytest.raises(ParameterError, match="rho must"):
        require_in("[0, 1)", closed_end=0, rho=value)


@pytest.mark.parametrize("value", [1, 1001, 2.0, True])
def test_count_states_its_limits(value):
    with pytest.raises(ParameterError, match="n must be a whole number from 2 to 1,000"):
        require_count(2, 1000, fine=2, n=value)


def test_choice_lists_the_options():
    with pytest.raises(ParameterError, match="rule must be 'a' or 'b', not 'c'"):
        require_one_of(("a", "b"), rule="c")
