"""Linear interpolation on a grid, written as a lottery between neighbouring points."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.jit import jit

# Unsigned indices spare numba its test for negative ones, in the hottest loops of the library.
NEXT = np.uint32(1)


class Lottery(NamedTuple):
    """A point seen as grid point `below` with probability `weight`, else the point above."""

    below: NDArray[np.uint32]
    weight: Array


def lottery(grid: Array, points: Array) -> Lottery:
    """The lottery on the grid whose mean is each point; points outside go to the nearest end."""
    below, weight = np.empty(np.shape(points), np.uint32), np.array(points, float, order="C")
    _place(np.array(grid, float), below.reshape(-1), weight.reshape(-1))
    return Lottery(below, weight)


@jit
def _place(grid: Array, below: NDArray[np.uint32], points: Array) -> None:
    """Overwrite each point with its weight. Each search starts from the cell of the last point."""
    i = 0
    for j, x in enumerate(points):
        while i < len(grid) - 2 and grid[i + 1] <= x:
            i += 1
        while i > 0 and grid[i] > x:
            i -= 1
        weight = (grid[i + 1] - x) / (grid[i + 1] - grid[i])
        below[j], points[j] = i, 0.0 if weight < 0 else 1.0 if weight > 1 else weight


@jit
def interpolate(values: Array, at: Lottery) -> Array:
    """The mean of each row of `values` under the lotteries in the same row of `at`."""
    result = np.empty(at.weight.shape)
    for e in range(len(result)):
        row, below, weight, out = values[e], at.below[e], at.weight[e], result[e]
        for j in range(len(out)):
            i = below[j]
            out[j] = weight[j] * row[i] + (1 - weight[j]) * row[i + NEXT]
    return result


@jit
def interpolate_sorted(x: Array, nodes: Array, values: Array, out: Array) -> None:
    """`np.interp` into `out` for increasing `x`, in one pass through both arrays."""
    i, last = np.uint64(0), np.uint64(len(nodes) - 2)
    one = np.uint64(1)
    for j in range(len(x)):
        while i < last and nodes[i + one] < x[j]:
            i += one
        share = (x[j] - nodes[i]) / (nodes[i + one] - nodes[i])
        out[j] = values[i] + min(max(share, 0.0), 1.0) * (values[i + one] - values[i])
