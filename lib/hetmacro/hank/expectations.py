"""Expectation vectors, which turn a shift in the distribution into a path of aggregate assets."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hetmacro.hank.steady_state import SteadyState
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.checks import require, require_count
from hetmacro.numerics.interpolation import NEXT, Lottery, interpolate
from hetmacro.numerics.jit import jit

MAX_HORIZON = 5000
MAX_STORED_NUMBERS = 250_000_000  # 2 GB
NO_MASS = 1e-18  # far below the accuracy of the distribution


@dataclass(frozen=True, eq=False)
class Expectations:
    """`slopes[t, i]`: extra assets expected at date t from a unit more saved at date -1.

    i runs over the grid intervals in which somebody saves, each named in `intervals` by the
    flattened state at its lower end, and with the `mass` at its two ends.
    """

    intervals: IntArray
    mass: Array
    slopes: Array

    @property
    def horizon(self) -> int:
        """The number of dates."""
        return len(self.slopes)

    @cached_property
    def sizes(self) -> Array:
        """The norm of the slopes at each date, weighted by mass."""
        return norms(self.slopes, self.mass)

    def assets(self, flows: Array) -> Array:
        """The path of aggregate assets after extra saving `flows[e, interval]` at date -1."""
        return self.slopes @ flows.ravel()[self.intervals]


def expectations(steady: SteadyState, horizon: int) -> Expectations:
    """The slopes of the expectation vectors E[a_t | e_{-1}, a_{-1}] at every date."""
    require_count(2, MAX_HORIZON, horizon=horizon)
    size = horizon * steady.c.size
    require(
        size <= MAX_STORED_NUMBERS,
        f"horizon * n_e * n_a is {size:,}; the limit is {MAX_STORED_NUMBERS:,}",
    )
    D, household = steady.D_saved, steady.household
    mass = D[:, :-1] + D[:, 1:]
    e, i = np.nonzero(mass > NO_MASS)
    intervals, slopes = np.ravel_multi_index((e, i), D.shape), np.empty((horizon, len(i)))
    start = steady.a - steady.A  # without its long-run mean, so that no digits cancel later
    lower, per_unit = intervals.astype(np.uint32), 1 / np.diff(household.a_grid)[i]
    _fill(slopes, start, household.Pi, steady.savings, lower, per_unit)
    return Expectations(intervals, mass[e, i], slopes)


@jit
def norms(rows: Array, weights: Array) -> Array:
    """The weighted Euclidean norm of each row."""
    squares = np.empty(len(rows))
    for k in range(len(rows)):
        row, total = rows[k], 0.0
        for i in range(len(row)):
            total += weights[i] * row[i] * row[i]
        squares[k] = total
    return np.sqrt(squares)


@jit
def _fill(
    slopes: Array, assets: Array, Pi: Array, savings: Lottery, lower: Array, per_unit: Array
) -> None:
    for t in range(len(slopes)):
        expected = Pi @ assets
        flat, row = expected.ravel(), slopes[t]
        for k in range(len(row)):
            row[k] = (flat[lower[k] + NEXT] - flat[lower[k]]) * per_unit[k]
        assets = interpolate(expected, savings)
