"""Substitution of polynomials for a ring's generators, as a sparse matrix."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.jit import jit
from hetmacro.perturbation.rings import Ring
from hetmacro.perturbation.series import Series


def substitution(source: Ring, target: Ring, images: sparse.sparray, order: int) -> sparse.sparray:
    """The matrix whose column i is monomial i of `source` with its generators replaced.

    Column g of `images` is the polynomial of `target` that replaces generator g. It has no term of
    lower degree than g, so the result is exact up to degree `order`. Higher terms are dropped.
    """
    images = sparse.csc_array(images).sorted_indices()
    reach = target.starts[np.maximum(order + 1 - target.degree, 0)]
    parent = source.parent[: source.starts[order + 1]]
    compressed = images.data, images.indices.astype(np.int64), images.indptr.astype(np.int64)
    values, rows, columns = _substitute(parent, source.last, *compressed, *target.products, reach)
    columns = np.pad(columns, (0, source.size - len(parent)), mode="edge")
    return sparse.csc_array((values, rows, columns), shape=(target.size, source.size))


def as_columns(ring: Ring, polynomials: Sequence[Series]) -> sparse.sparray:
    """The polynomials' coefficients, a column each."""
    stacked = np.reshape([f.coefficients for f in polynomials], (len(polynomials), ring.size))
    return sparse.csr_array(stacked).T


@jit
def _substitute(
    parent: IntArray,
    last: IntArray,
    image_values: Array,
    image_rows: IntArray,
    image_columns: IntArray,
    table_rows: IntArray,
    table: IntArray,
    reach: IntArray,
) -> tuple[Array, IntArray, IntArray]:
    """Compressed columns, each one sparse product: its parent's column times a generator's image.

    Monomial i is multiplied only by those before `reach[i]`.
    """
    size = len(reach)
    values, rows = np.ones(2 * size), np.zeros(2 * size, np.int64)  # column 0 is the constant 1
    columns = np.zeros(len(parent) + 1, np.int64)
    columns[1] = used = 1
    slot = np.zeros(size, np.int64)  # where each row was last stored
    for column in range(1, len(parent)):
        if used + size > len(values):
            values, rows = np.concatenate((values, values)), np.concatenate((rows, rows))
        for a in range(columns[parent[column]], columns[parent[column] + 1]):
            for b in range(image_columns[last[column]], image_columns[last[column] + 1]):
                if image_rows[b] >= reach[rows[a]]:
                    break
                row = table[table_rows[rows[a]] + image_rows[b]]
                if slot[row] < columns[column]:
                    slot[row] = used
                    rows[used] = row
                    values[used] = 0.0
                    used += 1
                values[slot[row]] += values[a] * image_values[b]
        columns[column + 1] = used
    return values[:used], rows[:used], columns
