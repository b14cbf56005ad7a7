import numpy as np
import pytest
from scipy.stats import norm

from hetmacro.numerics.errors import ParameterError
from hetmacro.numerics.quadrature import gauss_hermite


@pytest.mark.parametrize("n", [1, 2, 5])
def test_normal_moments_are_exact_up_to_twice_the_nodes(n):
    nodes, weights = gauss_hermite(n)
    moments = [weights @ nodes**k for k in range(2 * n)]
    np.testing.assert_allclose(moments, [norm.moment(k) for k in range(2 * n)], atol=1e-11)


def test_no_nodes_is_refused():
    with pytest.raises(ParameterError, match="quadrature_nodes"):
        gauss_hermite(0)
