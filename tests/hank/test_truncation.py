import numpy as np
import pytest

from hetmacro.hank.truncation import Truncated, require_dies_out
from hetmacro.numerics.errors import AccuracyError
from hetmacro.numerics.sequences import decaying


def test_a_shock_must_be_over_by_the_horizon():
    require_dies_out("the shock", decaying(1.0, 0.9, 100))
    with pytest.raises(AccuracyError, match="raise horizon"):
        require_dies_out("the shock", decaying(1.0, 0.99, 100))


def test_a_forward_looking_sum_is_accepted_only_if_its_tail_is_negligible():
    def present_value(discount):
        return Truncated(np.eye(100) - discount * np.eye(100, k=1)).solve(np.ones(100))[0]

    assert present_value(0.5) == pytest.approx(2)
    with pytest.raises(AccuracyError, match="raise horizon"):
        present_value(0.99)
