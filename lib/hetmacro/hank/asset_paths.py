"""The costly step of the fake-news algorithm: every flow of saving times every expectation vector.

Entry (t, s) of that product is a sum of decaying exponentials in t and in s, so after the first
dates it is very smooth. We compute it at dates that spread out geometrically and fill in the rest
by splines. A check that involves every entry decides whether that answer stands.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice

import numpy as np
from scipy.interpolate import make_interp_spline

from hetmacro.hank.expectations import Expectations
from hetmacro.numerics.arrays import Array, IntArray

Flow = Callable[[Array], Array]  # linear, from one date's news to extra saving by grid interval

TOLERANCE = 3e-8  # of the splines, relative to the largest effect on impact
_DEGREE = 7
_DATES_PER_PRODUCT = 32  # few enough to follow the decay, and enough for a fast matrix product


def asset_paths(
    future: Expectations,
    news: Callable[[], Iterator[Array]],
    flow: Flow,
    negligible: float,
    densities: tuple[int, ...],
) -> Array:
    """Column s: the total of the flow that the s-th news causes, then assets at each later date.

    Flows die out. Once they are `negligible` beside the largest, the columns left stay zero.
    Samples of dates with each of the `densities` are tried in turn, and then every date is used.
    """
    for density in densities:
        paths = interpolated_paths(future, news(), flow, negligible, density)
        if paths is not None:
            return paths
    return exact_paths(future, news(), flow, negligible)


def exact_paths(
    future: Expectations, news: Iterator[Array], flow: Flow, negligible: float
) -> Array:
    """`asset_paths` from the flow at every date, a few dates at a time to save memory."""
    paths = np.zeros((future.horizon + 1, future.horizon))
    sizes = list[float]()
    slopes = future.slopes[: future.dates]
    for first in range(0, future.horizon, _DATES_PER_PRODUCT):
        count = min(_DATES_PER_PRODUCT, future.horizon - first)
        flows = np.array([flow(x) for x in islice(news, count)])
        paths[0, first : first + count] = flows.sum(axis=1)
        paths[1 : len(slopes) + 1, first : first + count] = slopes @ flows.T
        sizes += map(future.size_of, flows)
        if _died_out(sizes, negligible):
            break
    return paths


def interpolated_paths(
    future: Expectations, news: Iterator[Array], flow: Flow, negligible: float, density: int
) -> Array | None:
    """`asset_paths` from a sample of dates, or None if that misses the tolerance.

    The check adds up all the columns with random signs. By linearity the exact sum is the path
    after a single flow, which is cheap to find, and an error in any column shows in it.
    """
    signs = np.random.default_rng(0).choice([-1.0, 1.0], future.horizon)
    dates, weights = _spline(future.horizon, density)
    flows, signed_flow = _sampled_flows(future, news, flow, dates, signs, negligible)
    signed_path = future.assets_after(signed_flow)
    totals = flows.sum(axis=1)
    allowed = TOLERANCE * np.abs([totals, flows @ future.slopes[0]]).max()

    # Early dates are rough in t, while atoms of mass run down to the borrowing limit. So rows are
    # exact up to the last date at which a spline would miss the one path that we know.
    misses = np.abs(weights @ signed_path[dates] - signed_path) > allowed / 2
    exact_rows = max(np.flatnonzero(misses).max(initial=0) + 1, np.sum(dates == range(len(dates))))
    columns = _columns(future.slopes[: future.dates], flows, exact_rows, dates, weights)

    paths = np.zeros((future.horizon + 1, future.horizon))
    live = dates[len(flows) - 1] + 1
    paths[: len(columns) + 1, :live] = np.vstack([totals, columns]) @ weights[:live, : len(flows)].T
    errors = paths @ signs - np.append(signed_flow.sum(), signed_path)
    return paths if np.abs(errors).max() <= allowed else None


def _sampled_flows(
    future: Expectations,
    news: Iterator[Array],
    flow: Flow,
    dates: IntArray,
    signs: Array,
    negligible: float,
) -> tuple[Array, Array]:
    """The flows at `dates` until they die out, and the signed sum of the flows at all dates."""
    flows = np.empty((len(dates), len(future.intervals)))
    sizes = list[float]()
    for s, today in enumerate(islice(news, future.horizon)):
        if s == 0:
            signed = np.zeros_like(today)
        (np.add if signs[s] > 0 else np.subtract)(signed, today, out=signed)
        if s == dates[k := len(sizes)]:
            flows[k] = flow(today)
            sizes.append(future.size_of(flows[k]))
            if _died_out(sizes, negligible):
                break
    return flows[: len(sizes)], flow(signed)


def _columns(
    slopes: Array, flows: Array, exact_rows: int, dates: IntArray, weights: Array
) -> Array:
    """`slopes @ flows.T`: its first rows exactly, and the rest by a spline through `dates`."""
    dates = dates[dates < len(slopes)]  # at the later ones the slopes are zero
    early = slopes[:exact_rows] @ flows.T
    late = slopes[dates[dates >= exact_rows]] @ flows.T
    sampled = np.vstack([early[dates[dates < exact_rows]], late])
    return np.vstack([early, weights[exact_rows : len(slopes), : len(dates)] @ sampled])


def _died_out(sizes: list[float], negligible: float) -> bool:
    return max(sizes[-2:]) < negligible * max(sizes)


@lru_cache(maxsize=8)
def _spline(horizon: int, density: int) -> tuple[IntArray, Array]:
    """The dates to sample, and the matrix that takes values at those dates to all dates.

    We take every date up to 6 * `density`, then steps that widen by one part in `density`. They
    narrow again toward the horizon, where a spline would otherwise swing.
    """
    dates = [0]
    while (t := dates[-1]) < horizon - 1:
        dates.append(t + max(1, min(t // density - 4, (horizon - t) // 4)))
    weights = np.eye(len(dates))
    if len(dates) < horizon:
        weights = make_interp_spline(dates, weights, k=_DEGREE)(np.arange(horizon))
    return np.array(dates), weights
