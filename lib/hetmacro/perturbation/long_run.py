"""Means under the stationary distribution, without simulation."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from hetmacro.perturbation.series import Series, as_series
from hetmacro.perturbation.solver import Solution


def long_run_mean(solution: Solution, f: Series) -> float:
    """E f at sigma = 1, exact up to the power of sigma that is the solution's order.

    The means mu of the monomials are the same in every period, so mu = mu T, where T takes a
    monomial to its expectation one period on. T never lowers a degree: solve from the top down.

    Parameters
    ----------
    solution
        A solution, from `solve`.
    f
        A variable, or any expression in variables.

    Returns
    -------
    float
        Its mean under the stationary distribution.
    """
    ring = solution.ring
    is_sigma = np.array([name == "sigma" for name in ring.generators], dtype=np.int64)
    is_fixed = ring.sum_over_factors(is_sigma) == ring.degree
    mu = is_fixed.astype(float)
    for degree in range(ring.order, 0, -1):
        free = np.flatnonzero((ring.degree == degree) & ~is_fixed)
        T = solution.integrate @ solution.substitute[:, free]
        mu[free] = spsolve((sparse.eye_array(len(free)) - T[free].T).tocsc(), mu @ T)
    return float(mu @ as_series(f, ring).coefficients)
