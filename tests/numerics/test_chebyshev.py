import numpy as np

from hetmacro.numerics.chebyshev import Axis


def test_an_axis_reproduces_a_polynomial_and_its_slope():
    axis, x = Axis(-1.0, 3.0, 5), np.linspace(-2, 4, 7)
    np.testing.assert_allclose(axis.weights(x) @ axis.nodes**4, x**4, atol=1e-10)
    np.testing.assert_allclose(axis.derivative @ axis.nodes**4, 4 * axis.nodes**3)
