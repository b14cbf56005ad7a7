"""Linear interpolation on a grid, written as a lottery between neighbouring points."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.jit import inlined, jit

# Unsigned indices spare numba its test for negative ones, in the hottest loops of the library.
NEXT = np.uint32(1)


class Lottery(NamedTuple):
    """A point seen as grid point `below` with probability `weight`, else the point above."""

    below: NDArray[np.uint32]
    weight: Array


def lottery(grid: Array, points: Array) -> Lottery:
    """The lottery on the grid whose mean is each point; points outside go to the nearest end."""
    below = np.empty(np.shape(points), np.uint32)
    weight = np.array(points, float, order="C")
    _place(np.array(grid, float), below.reshape(-1), weight.reshape(-1))
    return Lottery(below, weight)


@inlined
def locate(grid: Array, x: float, n: int) -> int:
    """The cell of the grid that holds x, or the nearest, searching from cell n."""
    while n < len(grid) - 2 and grid[np.uint64(n + 1)] <= x:
        n += 1
    while n > 0 and grid[np.uint64(n)] > x:
        n -= 1
    return n & 0xFFFFFFFF  # no change, but it spares the caller numba's test for a negative index


@inlined
def share_above(grid: Array, x: float, n: int) -> float:
    """Young's (2010) lottery: the weight on the top of cell n that keeps the mean at x."""
    share = (x - grid[n]) / (grid[n + 1] - grid[n])
    return 0.0 if share < 0 else 1.0 if share > 1 else share


@jit
def _place(grid: Array, below: NDArray[np.uint32], points: Array) -> None:
    """Overwrite each point with its weight. Each search starts from the cell of the last point."""
    n: Any = np.int64(0)  # numba would compile `locate` again for a plain 0
    for j, x in enumerate(points):
        n = below[j] = locate(grid, x, n)
        points[j] = 1 - share_above(grid, x, n)


@jit
def interpolate(values: Array, at: Lottery) -> Array:
    """The mean of each row of `values` under the lotteries in the same row of `at`."""
    result = np.empty(at.weight.shape)
    for e in range(len(result)):
        row = values[e]
        below = at.below[e]
        weight = at.weight[e]
        out = result[e]
        for j in range(len(out)):
            i = below[j]
            out[j] = weight[j] * row[i] + (1 - weight[j]) * row[i + NEXT]
    return result


@jit
def interpolate_sorted(x: Array, nodes: Array, values: Array, out: Array) -> None:
    """`np.interp` into `out` for increasing `x`, in one pass through both arrays.

    Its search only goes forward. With `locate` it takes a third longer, and a HANK steady state 7%.
    """
    i, one = np.uint64(0), np.uint64(1)
    last = np.uint64(len(nodes) - 2)
    for j in range(len(x)):
        while i < last and nodes[i + one] < x[j]:
            i += one
        share = (x[j] - nodes[i]) / (nodes[i + one] - nodes[i])
        out[j] = values[i] + min(max(share, 0.0), 1.0) * (values[i + one] - values[i])
