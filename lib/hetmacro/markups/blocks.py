"""Gaussian elimination on diag(discount) - A, one wealth level at a time.

Ordered by wealth, the matrix is block tridiagonal and its off-diagonal blocks are diagonal. It is
diagonally dominant, so no pivoting is needed. Time and memory are linear in the grid's size.
"""

import numpy as np

from hetmacro.markups.generator import Generator
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.jit import inlined, jit

PANEL = 6  # pivots eliminated at a time


class BlockLU:
    """The inverse of each diagonal block, once the levels below it have been eliminated."""

    def __init__(self, A: Generator, discount: Array | float) -> None:
        self.A = A
        self.inverses = np.empty((*A.up.shape, len(A.Lambda)))
        _eliminate(A.up, A.down, A.Lambda, discount + A.up + A.down, self.inverses)

    def solve(self, b: Array, transposed: bool = False) -> Array:
        """The solution, in the shape of `b`. Several right-hand sides go along a last axis."""
        up, down = self.A.up, self.A.down
        x = np.array(b, dtype=float, order="C")
        if b.size > up.size:
            _substitute_many(self.inverses, up, down, x.reshape(*up.shape, -1), transposed)
        else:
            substitute(self.inverses, up, down, x.reshape(up.shape), transposed)
        return x


@jit
def _eliminate(up: Array, down: Array, Lambda: Array, diagonal: Array, inverses: Array) -> None:
    n_k, n = up.shape
    width = PANEL if n % PANEL == 0 else 1
    work = np.empty((width, width)), np.empty((width, n)), np.empty((n, width)), np.empty((n, n))
    for k in range(n_k):
        block, below = inverses[k], inverses[k - 1]
        for i in range(n):
            rate = down[k, i]
            if rate > 0:
                for j in range(n):
                    block[i, j] = -Lambda[i, j] - rate * below[i, j] * up[k - 1, j]
            else:
                for j in range(n):
                    block[i, j] = -Lambda[i, j]
            block[i, i] += diagonal[k, i]
        _invert(block, *work)


@jit
def _invert(M: Array, pivot: Array, rows: Array, columns: Array, update: Array) -> None:
    """Gauss-Jordan in place, on several pivots at a time so that BLAS does most of the work."""
    width, n = rows.shape
    flat, flat_update, flat_rows = M.reshape(-1), update.reshape(-1), rows.reshape(-1)
    for first in range(0, n, width):
        panel = np.uint64(first)  # an unsigned index needs no check for wrapping round
        for i in range(n):
            for p in range(np.uint64(width)):
                columns[i, p], M[i, panel + p] = M[i, panel + p], 0.0
        for p in range(width):
            M[first + p, first + p] = 1.0
            for q in range(width):
                pivot[p, q] = columns[first + p, q]
        _invert_small(pivot)
        np.dot(pivot, M[first : first + width], rows)
        np.dot(columns, rows, update)
        for entry in range(n * n):
            flat[entry] -= flat_update[entry]
        pivot_rows = flat[first * n : (first + width) * n]
        for entry in range(width * n):
            pivot_rows[entry] = flat_rows[entry]


@inlined
def _invert_small(M: Array) -> None:
    """Gauss-Jordan in place, on a matrix of size 1 or PANEL. A constant size unrolls the loops."""
    if len(M) == 1:
        M[0, 0] = 1 / M[0, 0]
        return
    for p in range(PANEL):
        scale, M[p, p] = 1 / M[p, p], 1.0
        for j in range(PANEL):
            M[p, j] *= scale
        for i in range(PANEL):
            if i != p:
                multiple, M[i, p] = M[i, p], 0.0
                for j in range(PANEL):
                    M[i, j] -= multiple * M[p, j]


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


@jit
def _substitute_many(inverses: Array, up: Array, down: Array, x: Array, transposed: bool) -> None:
    n_k, n, m = x.shape
    inflow, product = np.empty((n, m)), np.empty((n, m))
    for k in range(n_k):
        for i in range(n):
            rate = 0.0 if k == 0 else up[k - 1, i] if transposed else down[k, i]
            for j in range(m):
                inflow[i, j] = x[k, i, j] + rate * x[k - 1, i, j]
        _multiply(inverses[k], inflow, x[k], transposed)
    for k in range(n_k - 2, -1, -1):
        for i in range(n):
            rate = down[k + 1, i] if transposed else up[k, i]
            for j in range(m):
                inflow[i, j] = rate * x[k + 1, i, j]
        _multiply(inverses[k], inflow, product, transposed)
        for i in range(n):
            for j in range(m):
                x[k, i, j] += product[i, j]


@jit
def _multiply(M: Array, columns: Array, out: Array, transposed: bool) -> None:
    if transposed:
        np.dot(M.T, columns, out)
    else:
        np.dot(M, columns, out)
