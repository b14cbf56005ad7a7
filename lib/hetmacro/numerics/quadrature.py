"""Quadrature rules for expectations."""

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_count


def gauss_hermite(n: int) -> tuple[Array, Array]:
    """Nodes and weights for a standard normal, exact for polynomials of degree below 2n."""
    require_count(1, 200, quadrature_nodes=n)
    nodes, weights = np.polynomial.hermite_e.hermegauss(n)
    return nodes, weights / weights.sum()
