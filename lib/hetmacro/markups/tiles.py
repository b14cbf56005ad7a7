"""Inverses and products of small dense matrices, worked in tiles of six rows by six columns.

They are too small to repay a call of LAPACK or BLAS. The number of rows must be a multiple of six.
"""

import numpy as np

from hetmacro.markups.sixes import Six, put, six
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.compiling import helper, inlined

PANEL = 6  # the side of a tile, and the length of a `Six`
_UNITS = np.eye(PANEL)
_OTHERS = 1 - _UNITS


@inlined
def invert(M: Array) -> None:
    """Gauss-Jordan in place, without pivoting, on tiles where it would have numbers."""
    n = len(M)
    for p in range(0, n, PANEL):
        _invert_tile(M, p)
        for j in range(0, n, PANEL):
            if j != p:
                tile = _tile(M, p, j)
                for i in range(p, p + PANEL):
                    put(M, i, j, _row_times(M, i, p, tile))
                tile = _tile(M, p, j)
                for i in range(n):
                    if not p <= i < p + PANEL:
                        put(M, i, j, six(M, i, j) - _row_times(M, i, p, tile))
        tile = _tile(M, p, p)
        for i in range(n):
            if not p <= i < p + PANEL:
                put(M, i, p, -1.0 * _row_times(M, i, p, tile))


@inlined
def _invert_tile(M: Array, first: int) -> None:
    """Gauss-Jordan in place, on the tile of the diagonal that starts at `first`."""
    for q in range(PANEL):
        p = first + q
        unit, others = six(_UNITS, q, 0), six(_OTHERS, q, 0)  # column q gives way to the inverse
        pivot_row = (1 / M[p, p]) * (others * six(M, p, first) + unit)
        for i in range(first, first + PANEL):
            if i != p:
                put(M, i, first, others * six(M, i, first) - M[i, p] * pivot_row)
        put(M, p, first, pivot_row)


@inlined
def _tile(M: Array, i: int, j: int) -> tuple[Six, ...]:
    """M[i : i + 6, j : j + 6]."""
    upper = six(M, i, j), six(M, i + 1, j), six(M, i + 2, j)
    return upper + (six(M, i + 3, j), six(M, i + 4, j), six(M, i + 5, j))


@inlined
def _row_times(M: Array, i: int, j: int, tile: tuple[Six, ...]) -> Six:
    """M[i, j : j + 6] @ tile."""
    row = M[i, j:]
    upper = row[0] * tile[0] + row[1] * tile[1] + row[2] * tile[2]
    return upper + row[3] * tile[3] + row[4] * tile[4] + row[5] * tile[5]


@helper
def add_scaled(first: Array, rates: Array, second: Array, out: Array) -> None:
    """out = first + diag(rates) second, with six columns or more. The last six may overlap."""
    n, m = out.shape
    for start in range(0, m, PANEL):
        j = min(start, m - PANEL)
        for i in range(n):
            put(out, i, j, six(first, i, j) + rates[i] * six(second, i, j))


@helper
def multiply(M: Array, columns: Array, out: Array, transposed: bool) -> None:
    """out = M @ columns, or M.T @ columns, on the same terms."""
    n, m = out.shape
    for start in range(0, m, PANEL):
        j = min(start, m - PANEL)
        for i in range(0, n, PANEL):
            a = b = c = d = e = f = 0.0 * six(_UNITS, 0, 0)
            for q in range(n):
                row = six(columns, q, j)
                a = a + (M[q, i] if transposed else M[i, q]) * row
                b = b + (M[q, i + 1] if transposed else M[i + 1, q]) * row
                c = c + (M[q, i + 2] if transposed else M[i + 2, q]) * row
                d = d + (M[q, i + 3] if transposed else M[i + 3, q]) * row
                e = e + (M[q, i + 4] if transposed else M[i + 4, q]) * row
                f = f + (M[q, i + 5] if transposed else M[i + 5, q]) * row
            for below, total in enumerate((a, b, c, d, e, f)):
                put(out, i + below, j, total)
