"""Jacobians by finite differences."""

from collections.abc import Callable

import numpy as np

from hetmacro.numerics.arrays import Array

Function = Callable[[Array], Array]

_COLUMNS_AT_ONCE = 100


def finite_differences(
    f: Function, x: Array, step: float | Array, at: Array | None = None
) -> Array:
    """The Jacobian of a function that takes many points at once, one in each row.

    The differences are central, unless `at` gives f(x): then they are forward, at half the cost.
    """
    columns = []
    for first in range(0, len(x), _COLUMNS_AT_ONCE):
        moves = np.eye(min(_COLUMNS_AT_ONCE, len(x) - first), len(x), first) * step
        if at is None:
            up, down = f(np.array([x + moves, x - moves]))
            columns.append((up - down) / 2)
        else:
            columns.append(f(x + moves) - at)
    return np.vstack(columns).T / step


def row_by_row(f: Function) -> Function:
    """A function of one point, as `finite_differences` takes it."""
    return lambda points: np.apply_along_axis(f, -1, points)
