import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro.numerics.differences import finite_differences, row_by_row


@pytest.mark.parametrize("n", [1, 3, 130])
def test_both_kinds_have_the_error_of_their_order(n):
    rng = np.random.default_rng(n)
    A, x, step = rng.normal(size=(4, n)), rng.normal(size=n), 1e-3 * rng.uniform(1, 2, n)
    f = row_by_row(lambda point: A @ point**2)
    assert_allclose(finite_differences(f, x, step), 2 * A * x, atol=1e-9)
    assert_allclose(finite_differences(f, x, step, at=f(x)), A * (2 * x + step), atol=1e-9)
