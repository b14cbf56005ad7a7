"""Inequality in a population given as values and their masses, in any shape and order."""

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require


def lorenz(values: ArrayLike, mass: ArrayLike) -> tuple[Array, Array]:
    """Corners of the Lorenz curve: shares of the population and of the total, poorest first."""
    x, weights = (np.ravel(array) for array in np.broadcast_arrays(values, mass))
    require(
        np.isfinite([x, weights]).all(), "a Lorenz curve needs finite values, with none missing"
    )
    require(np.all(weights >= 0), "a Lorenz curve needs masses that are not negative")
    require(weights @ x > 0, "a Lorenz curve needs a positive total")
    order = np.argsort(x, kind="stable")
    people = np.concatenate([[0.0], np.cumsum(weights[order])])
    holdings = np.concatenate([[0.0], np.cumsum((weights * x)[order])])
    return people / people[-1], holdings / holdings[-1]


def gini(values: ArrayLike, mass: ArrayLike) -> float:
    """Twice the area between the Lorenz curve and the diagonal."""
    people, holdings = lorenz(values, mass)
    return float(1 - 2 * np.trapezoid(holdings, people))


def shares(values: ArrayLike, mass: ArrayLike, cuts: ArrayLike) -> Array:
    """Shares of the total held between population quantiles; a mass point is split at a cut.

    `cuts=[0.05, 0.95]` gives the shares of the bottom 5%, the middle 90% and the top 5%.
    """
    edges = np.r_[0.0, np.ravel(cuts), 1.0]
    require(
        np.all(np.diff(edges) >= 0),
        f"cuts must be increasing fractions from 0 to 1, as in [0.05, 0.95], not {cuts!r}",
    )
    return np.diff(np.interp(edges, *lorenz(values, mass)))
