"""Gaussian elimination on diag(discount) - A, one wealth level at a time.

Ordered by wealth, the matrix is block tridiagonal and its off-diagonal blocks are diagonal. It is
diagonally dominant, so no pivoting is needed. Time and memory are linear in the grid's size.
"""

import numpy as np

from hetmacro.markups.generator import Generator
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.jit import inlined, jit

PANEL = 6  # pivots eliminated at a time; `_add_two_rows` is written for six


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
    pivot = np.empty((PANEL, PANEL))
    rows = np.empty((PANEL, n))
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
        if n % PANEL == 0:
            _invert(block, pivot, rows)
        else:
            _invert_small(block, n)


@inlined
def _invert(M: Array, pivot: Array, rows: Array) -> None:
    """Gauss-Jordan in place, on PANEL pivots at a time, so that M is rewritten less often."""
    n = len(M)
    for first in range(0, n, PANEL):
        for p in range(PANEL):
            for q in range(PANEL):
                pivot[p, q], M[first + p, first + q] = M[first + p, first + q], p == q
        _invert_small(pivot, PANEL)
        for p in range(0, PANEL, 2):
            for j in range(n):
                rows[p, j] = rows[p + 1, j] = 0.0
            _add_two_rows(rows[p], rows[p + 1], pivot[p], pivot[p + 1], M[first:], 1.0)
        for i in range(0, n, 2):
            if first <= i < first + PANEL:
                for j in range(n):
                    M[i, j], M[i + 1, j] = rows[i - first, j], rows[i + 1 - first, j]
            else:  # the pivot's inverse has been used, so its room now holds the multiples
                for q in range(PANEL):
                    pivot[0, q], M[i, first + q] = M[i, first + q], 0.0
                    pivot[1, q], M[i + 1, first + q] = M[i + 1, first + q], 0.0
                _add_two_rows(M[i], M[i + 1], pivot[0], pivot[1], rows, -1.0)


@inlined
def _add_two_rows(x: Array, y: Array, a: Array, b: Array, rows: Array, sign: float) -> None:
    """Add sign * a @ rows to x and sign * b @ rows to y, with the weights held in registers."""
    a0, a1, a2, a3, a4, a5 = a[0], a[1], a[2], a[3], a[4], a[5]
    b0, b1, b2, b3, b4, b5 = b[0], b[1], b[2], b[3], b[4], b[5]
    for j in range(len(x)):
        r0, r1, r2 = rows[0, j], rows[1, j], rows[2, j]
        r3, r4, r5 = rows[3, j], rows[4, j], rows[5, j]
        x[j] += sign * (a0 * r0 + a1 * r1 + a2 * r2 + a3 * r3 + a4 * r4 + a5 * r5)
        y[j] += sign * (b0 * r0 + b1 * r1 + b2 * r2 + b3 * r3 + b4 * r4 + b5 * r5)


@inlined
def _invert_small(M: Array, n: int) -> None:
    """Gauss-Jordan in place, one pivot at a time. A constant size n unrolls the loops."""
    for p in range(n):
        scale, M[p, p] = 1 / M[p, p], 1.0
        for j in range(n):
            M[p, j] *= scale
        for i in range(n):
            if i != p:
                multiple, M[i, p] = M[i, p], 0.0
                for j in range(n):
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
