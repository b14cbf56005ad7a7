"""Gaussian elimination on diag(discount) - A, one wealth level at a time.

Ordered by wealth, the matrix is block tridiagonal and its off-diagonal blocks are diagonal. It is
diagonally dominant, so no pivoting is needed. Time and memory are linear in the grid's size.
"""

import numpy as np

from hetmacro.markups.generator import Generator
from hetmacro.markups.sixes import Six, put, six
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.compiling import helper, inlined, kernel
from hetmacro.numerics.jit import jit

PANEL = 6  # pivots eliminated at a time: the length of a `Six`
_UNITS = np.eye(PANEL)
_OTHERS = 1 - _UNITS


class BlockLU:
    """The inverse of each diagonal block, once the levels below it have been eliminated."""

    def __init__(self, A: Generator, discount: Array | float) -> None:
        self.A = A
        n_k, n = A.up.shape
        size = n + -n % PANEL  # any further states are such as nobody enters or leaves
        self._rates = _padded(A.up, (n_k, size)), _padded(A.down, (n_k, size))
        jumps = _padded(-A.Lambda, (size, size))
        diagonal = _padded(discount + A.up + A.down, (n_k, size), 1.0)
        self._inverses = np.empty((n_k, size, size))
        _eliminate(*self._rates, jumps, diagonal, self._inverses)
        self.inverses = np.ascontiguousarray(self._inverses[:, :n, :n])

    def solve(self, b: Array, transposed: bool = False) -> Array:
        """The solution, in the shape of `b`. Several right-hand sides go along a last axis."""
        up, down = self.A.up, self.A.down
        if b.size == up.size:
            x = np.array(b, dtype=float, order="C")
            substitute(self.inverses, up, down, x.reshape(up.shape), transposed)
            return x
        n_k, n, m = (columns := b.reshape(*up.shape, -1)).shape
        x = np.empty((n_k, self._inverses.shape[1], max(m, PANEL)))
        work = np.zeros(x.shape[1:])
        columns = _padded(columns, x.shape)
        _substitute_many(self._inverses, *self._rates, columns, x, work, transposed)
        return np.ascontiguousarray(x[:, :n, :m]).reshape(b.shape)


def _padded(x: Array, shape: tuple[int, ...], filler: float = 0.0) -> Array:
    if x.shape == shape:
        return np.ascontiguousarray(x, float)
    larger = np.full(shape, filler)
    larger[tuple(map(slice, x.shape))] = x
    return larger


@kernel
def _eliminate(up: Array, down: Array, jumps: Array, diagonal: Array, inverses: Array) -> None:
    n_k, n = up.shape
    for k in range(n_k):
        block, below = inverses[k], inverses[k - 1]
        for i in range(n):
            for j in range(0, n, PANEL):
                row = six(jumps, i, j)
                if down[k, i] > 0:
                    row = row - down[k, i] * six(below, i, j) * six(up, k - 1, j)
                put(block, i, j, row)
        for i in range(n):
            block[i, i] += diagonal[k, i]
        _invert(block)


@inlined
def _invert(M: Array) -> None:
    """Gauss-Jordan in place, with square tiles of PANEL rows where it would have numbers."""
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
        unit, others = six(_UNITS, q, 0), six(_OTHERS, q, 0)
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


@jit
def substitute(inverses: Array, up: Array, down: Array, x: Array, transposed: bool) -> None:
    """Overwrite one right-hand side with its solution: a sweep up the grid, then one down."""
    n_k, n = x.shape
    inflow = np.empty(n)
    for k in range(n_k):
        for i in range(n):
            inflow[i], x[k, i] = x[k, i], 0.0
            if k > 0:
                inflow[i] += (up[k - 1, i] if transposed else down[k, i]) * x[k - 1, i]
        _add_product(inverses, k, inflow, x, transposed)
    for k in range(n_k - 2, -1, -1):
        for i in range(n):
            inflow[i] = (down[k + 1, i] if transposed else up[k, i]) * x[k + 1, i]
        _add_product(inverses, k, inflow, x, transposed)


@inlined
def _add_product(inverses: Array, k: int, vector: Array, x: Array, transposed: bool) -> None:
    n = len(vector)
    for i in range(n):
        if not transposed:
            total = 0.0
            for j in range(n):
                total += inverses[k, i, j] * vector[j]
            x[k, i] += total
        elif vector[i] != 0:
            weight = vector[i]
            for j in range(n):
                x[k, j] += weight * inverses[k, i, j]


@kernel
def _substitute_many(
    inverses: Array, up: Array, down: Array, b: Array, x: Array, work: Array, transposed: bool
) -> None:
    """The same for the columns of b. After the sweep up, x holds what flows into each level."""
    top = len(x) - 1
    for k in range(top + 1):
        _add_scaled(b[k], up[k - 1] if transposed else down[k], work, x[k])  # work starts at zero
        _multiply(inverses[k], x[k], work, transposed)
    for i in range(len(work)):
        for j in range(work.shape[1]):
            x[top, i, j] = work[i, j]
    for k in range(top - 1, -1, -1):
        _add_scaled(x[k], down[k + 1] if transposed else up[k], x[k + 1], work)
        _multiply(inverses[k], work, x[k], transposed)


@helper
def _add_scaled(first: Array, rates: Array, second: Array, out: Array) -> None:
    """out = first + diag(rates) second. The last six columns may overlap those before them."""
    n, m = out.shape
    for start in range(0, m, PANEL):
        j = min(start, m - PANEL)
        for i in range(n):
            put(out, i, j, six(first, i, j) + rates[i] * six(second, i, j))


@helper
def _multiply(M: Array, columns: Array, out: Array, transposed: bool) -> None:
    """out = M @ columns, or M.T @ columns, one tile at a time."""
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
