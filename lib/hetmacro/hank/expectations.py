"""Expectation vectors, which turn a shift in the distribution into a path of aggregate assets."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from hetmacro.hank.steady_state import SteadyState
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count
from hetmacro.numerics.interpolation import interpolate

MAX_HORIZON = 5000
MAX_STORED_NUMBERS = 250_000_000  # 2 GB


@dataclass(frozen=True, eq=False)
class Expectations:
    """`slopes[t, i]`: extra assets expected at date t from a unit more saved at date -1.

    i runs over income states and, within each, over the intervals of the asset grid.
    """

    slopes: Array

    @property
    def horizon(self) -> int:
        """The number of dates."""
        return len(self.slopes)

    def assets(self, flows: Array) -> Array:
        """Paths of aggregate assets, one column for each row of extra saving by interval."""
        return self.slopes @ flows.T


def expected_assets(steady: SteadyState) -> Iterator[Array]:
    """E[a_t | e_{-1}, a_{-1}] less its long-run mean, for t = 0, 1, ..."""
    assets = steady.a - steady.A
    while True:
        expected = steady.household.Pi @ assets
        yield expected
        assets = interpolate(expected, steady.savings)


def expectations(steady: SteadyState, horizon: int) -> Expectations:
    """The slopes of the expectation vectors at every date."""
    require_count(2, MAX_HORIZON, horizon=horizon)
    size = horizon * steady.c.size
    require(
        size <= MAX_STORED_NUMBERS,
        f"horizon * n_e * n_a is {size:,}; the limit is {MAX_STORED_NUMBERS:,}",
    )
    per_unit = 1 / np.diff(steady.household.a_grid)
    slopes = np.empty((horizon, len(steady.c), len(per_unit)))
    for t, expected in enumerate(islice(expected_assets(steady), horizon)):
        slopes[t] = (expected[:, 1:] - expected[:, :-1]) * per_unit
    return Expectations(slopes.reshape(horizon, -1))
