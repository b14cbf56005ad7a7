"""Histograms over income and assets, moved by lotteries. Arrays are indexed [income, assets]."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.errors import ConvergenceError, StationarityError
from hetmacro.numerics.fixed_points import fixed_point
from hetmacro.numerics.interpolation import NEXT, Lottery
from hetmacro.numerics.jit import jit
from hetmacro.numerics.markov import stationary_law

_PERIODS_PER_UPDATE = 12
_UPDATES_BEFORE_DIRECT_SOLVE = 80


@jit
def scatter(D: Array, savings: Lottery) -> Array:
    """The distribution after saving: each cell's mass goes to the two points around its choice."""
    saved = np.zeros(D.shape)
    for e in range(D.shape[0]):
        mass = D[e]
        below = savings.below[e]
        weight = savings.weight[e]
        out = saved[e]
        for j in range(len(mass)):
            stays_low = weight[j] * mass[j]
            out[below[j]] += stays_low
            out[below[j] + NEXT] += mass[j] - stays_low
    return saved


@jit
def advance(D: Array, Pi: Array, savings: Lottery, periods: int = 1) -> Array:
    """The distribution some periods on: households save, then draw their next income."""
    for _ in range(periods):
        D = Pi.T @ scatter(D, savings)
    return D


def transition_matrix(Pi: Array, savings: Lottery) -> sparse.csr_array:
    """One period of `advance` as a sparse matrix, from flattened states to flattened states."""
    n_e, n_a = savings.weight.shape
    origin = np.tile(np.arange(n_e * n_a), 2)
    below = (savings.below + n_a * np.arange(n_e)[:, None]).ravel()
    chances = np.concatenate([savings.weight.ravel(), 1 - savings.weight.ravel()])
    saving = sparse.csr_array(
        (chances, (origin, np.concatenate([below, below + 1]))), shape=(n_e * n_a, n_e * n_a)
    )
    return saving @ sparse.kron(Pi, sparse.eye_array(n_a), format="csr")


def solve_distribution(Pi: Array, savings: Lottery) -> Array:
    """The stationary distribution by inverse iteration, whose cost ignores how slowly it mixes."""
    shape = savings.weight.shape
    size = savings.weight.size
    flows = transition_matrix(Pi, savings).T
    factors = splu(((1 + 1e-11) * sparse.eye_array(size) - flows).tocsc())
    starts = np.zeros((*shape, 2))
    starts[:, 0, 0] = starts[:, -1, 1] = 1  # everyone poor, and everyone rich
    D = starts.reshape(size, 2)
    for _ in range(4):
        D = factors.solve(D)
        D /= D.sum(axis=0)
    if not np.abs(D[:, 0] - D[:, 1]).sum() < 1e-6:
        raise StationarityError(
            "long-run wealth depends on where households start, so its distribution is not "
            "unique: add income risk, or lower the discount factor"
        )
    return D[:, 0].reshape(shape)


def stationary_distribution(
    Pi: Array, savings: Lottery, *, start: Array | None = None, tol: float = 1e-13
) -> Array:
    """The distribution that `advance` leaves unchanged.

    Iteration is quickest when wealth mixes well; where it does not, a direct solve takes over.
    """
    n_a = savings.weight.shape[1]
    try:
        D = fixed_point(
            lambda D: advance(D, Pi, savings, _PERIODS_PER_UPDATE),
            np.outer(stationary_law(Pi), np.full(n_a, 1 / n_a)) if start is None else start,
            what="the distribution",
            tol=tol,
            max_iter=_UPDATES_BEFORE_DIRECT_SOLVE,
        )
    except ConvergenceError:
        D = solve_distribution(Pi, savings)
    D = np.maximum(D, 0)  # extrapolation leaves negative masses of the size of the tolerance
    return D / D.sum()
