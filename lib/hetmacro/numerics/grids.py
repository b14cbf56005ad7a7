"""Grids for wealth."""

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count, require_finite


def asset_grid(*, a_min: float, a_max: float, n_a: int) -> Array:
    """Double-exponential grid, a = a_min + exp(exp(u) - 1) - 1 with u evenly spaced.

    Points crowd near the borrowing limit, where policies bend most.
    """
    require_finite(a_min=a_min, a_max=a_max)
    require(a_max > a_min, f"a_max ({a_max}) must exceed the lowest asset level ({a_min})")
    require_count(3, 100_000, n_a=n_a)
    u = np.linspace(0, np.log1p(np.log1p(a_max - a_min)), n_a)
    return a_min + np.expm1(np.expm1(u))
