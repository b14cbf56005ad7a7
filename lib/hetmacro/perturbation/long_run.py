"""Means under the stationary distribution, without simulation."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.linalg import splu

from hetmacro.numerics.checks import require
from hetmacro.perturbation.divergence import warn_if_diverging
from hetmacro.perturbation.evaluation import deviations, monomial_means
from hetmacro.perturbation.series import Series, as_series
from hetmacro.perturbation.solver import Solution


def long_run_mean(
    solution: Solution, f: Series, constants: Mapping[str, ArrayLike] | None = None
) -> float:
    """E f at sigma = 1, exact up to the power of sigma that is the solution's order.

    The means mu of the monomials are the same in every period, so mu = mu T, where T takes a
    monomial to its expectation one period on. T never lowers a degree: solve from the top down.
    A `DivergenceWarning` says if the last powers of sigma add more than those before them.

    Parameters
    ----------
    solution
        A solution, from `solve`.
    f
        A variable, or any expression in variables.
    constants
        The levels of the states that never change, with a value for each agent if they are own
        states. By default all are at the steady state.

    Returns
    -------
    float
        Its mean under the stationary distribution.
    """
    ring = solution.ring
    constants = constants or {}
    fixed = solution.model.constant_states
    require(
        constants.keys() <= set(fixed), f"the constant states are {fixed}, not {list(constants)}"
    )
    lengths = {np.size(x) for x in constants.values()} - {1}
    require(len(lengths) <= 1, "constants must have the same length, or one value")
    known = monomial_means(ring, *deviations(solution, constants, 1.0, max(lengths, default=1)))
    moved = {name: solution.model.states[name] + 1 for name in fixed}
    is_fixed = monomial_means(ring, *deviations(solution, moved, 1.0, 1)) != 0

    mu = known * (ring.degree == np.arange(ring.order + 1)[:, None])  # a row for each order
    for degree in range(ring.order, 0, -1):
        free = np.flatnonzero((ring.degree == degree) & ~is_fixed)
        if len(free):
            T = solution.integrate @ solution.substitute[:, free]
            system = splu((sparse.eye_array(len(free)) - T[free].T).tocsc())
            mu[:, free] = system.solve((mu @ T).T).T
    terms = mu @ as_series(f, ring).coefficients
    warn_if_diverging("the long-run mean", terms)
    return float(terms.sum())
