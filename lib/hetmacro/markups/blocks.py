"""Gaussian elimination on diag(discount) - A, one wealth level at a time.

Ordered by wealth, the matrix is block tridiagonal and its off-diagonal blocks are diagonal. It is
diagonally dominant, so no pivoting is needed. Time and memory are linear in the grid's size.
"""

import numpy as np

from hetmacro.markups.generator import Generator
from hetmacro.markups.sixes import put, six
from hetmacro.markups.tiles import PANEL, add_scaled, invert, multiply
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.compiling import inlined, kernel
from hetmacro.numerics.jit import jit


class BlockLU:
    """The inverse of each diagonal block, once the levels below it have been eliminated."""

    def __init__(self, A: Generator, discount: Array | float) -> None:
        self.A = A
        n_k, n = A.up.shape
        size = n + (-n) % PANEL  # whole tiles, with extra states that nobody enters or leaves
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
        columns = b.reshape(*up.shape, -1)
        n_k, n, m = columns.shape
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
                if k > 0 and down[k, i] > 0:
                    row = row - down[k, i] * six(below, i, j) * six(up, k - 1, j)
                put(block, i, j, row)
        for i in range(n):
            block[i, i] += diagonal[k, i]
        invert(block)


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
        add_scaled(b[k], up[k - 1] if transposed else down[k], work, x[k])  # work starts at zero
        multiply(inverses[k], x[k], work, transposed)
    for i in range(len(work)):
        for j in range(work.shape[1]):
            x[top, i, j] = work[i, j]
    for k in range(top - 1, -1, -1):
        add_scaled(x[k], down[k + 1] if transposed else up[k], x[k + 1], work)
        multiply(inverses[k], work, x[k], transposed)
