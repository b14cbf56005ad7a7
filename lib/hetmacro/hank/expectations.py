"""Expectation vectors, which turn a shift in the distribution into a path of aggregate assets."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hetmacro.hank.steady_state import SteadyState
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.checks import require, require_count
from hetmacro.numerics.interpolation import interpolate
from hetmacro.numerics.jit import jit

MAX_HORIZON = 5000
MAX_STORED_NUMBERS = 250_000_000  # 2 GB
NO_MASS = 1e-18  # far below the accuracy of the distribution
_FORGOTTEN = 1e-10  # the size of the slopes, relative to the first, at which they count as zero


@dataclass(frozen=True, eq=False)
class Expectations:
    """`slopes[t, i]`: extra assets expected at date t from a unit more saved at date -1.

    i runs over the grid intervals in which somebody saves, each named in `intervals` by the
    flattened state at its lower end, and with the `mass` at its two ends. Households forget
    where they began, so the slopes die out. After the first `dates` they are stored as zeros.
    """

    intervals: IntArray
    mass: Array
    slopes: Array
    dates: int = MAX_HORIZON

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
        return self.assets_after(flows.ravel()[self.intervals])

    def assets_after(self, flow: Array) -> Array:
        """As `assets`, for a flow with one entry for each of the `intervals`."""
        path = np.zeros(self.horizon)
        path[: self.dates] = self.slopes[: self.dates] @ flow
        return path

    def size_of(self, flow: Array) -> float:
        """By Cauchy-Schwarz, the flow moves assets by at most this times `sizes` at each date."""
        return float(norms(flow[None], self._per_mass)[0])

    @cached_property
    def _per_mass(self) -> Array:
        return 1 / self.mass


def expectations(steady: SteadyState, horizon: int) -> Expectations:
    """The slopes of the expectation vectors E[a_t | e_{-1}, a_{-1}] at every date."""
    require_count(2, MAX_HORIZON, horizon=horizon)
    size = horizon * steady.c.size
    require(
        size <= MAX_STORED_NUMBERS,
        f"horizon * n_e * n_a is {size:,}; the limit is {MAX_STORED_NUMBERS:,}",
    )
    D = steady.D_saved
    household = steady.household
    mass = D[:, :-1] + D[:, 1:]
    e, i = np.nonzero(mass > NO_MASS)
    intervals = np.ravel_multi_index((e, i), D.shape)
    mass = mass[e, i]
    per_unit = 1 / np.diff(household.a_grid)[i]
    runs = np.r_[0, np.flatnonzero(np.diff(intervals) > 1) + 1, len(i)]
    slopes = np.zeros((horizon, len(i)))
    sizes = np.empty(horizon)
    assets = steady.a - steady.A  # without its long-run mean, so that no digits cancel later
    for t in range(horizon):
        expected = household.Pi @ assets
        sizes[t] = _fill(slopes[t], expected.ravel(), intervals, runs, per_unit, mass)
        if sizes[t] < _FORGOTTEN * sizes[0]:
            break
        assets = interpolate(expected, steady.savings)
    return Expectations(intervals, mass, slopes, t + 1)


@jit
def norms(rows: Array, weights: Array) -> Array:
    """The weighted Euclidean norm of each row."""
    lengths = np.empty(len(rows))
    for k in range(len(rows)):
        row = rows[k]
        total = 0.0
        for i in range(len(row)):
            total += weights[i] * row[i] * row[i]
        lengths[k] = np.sqrt(total)
    return lengths


@jit
def _fill(
    slopes: Array, values: Array, intervals: IntArray, runs: IntArray, per_unit: Array, mass: Array
) -> float:
    """Write the slope of `values` over each interval, and return the norm of those slopes.

    From one of `runs` to the next the intervals are adjacent, which lets the loop vectorize.
    """
    total = 0.0
    for r in range(len(runs) - 1):
        run = slice(runs[r], runs[r + 1])
        out = slopes[run]
        scale = per_unit[run]
        weight = mass[run]
        ends = values[intervals[runs[r]] :]
        for k in range(len(out)):
            out[k] = (ends[k + 1] - ends[k]) * scale[k]
            total += weight[k] * out[k] * out[k]
    return float(np.sqrt(total))
