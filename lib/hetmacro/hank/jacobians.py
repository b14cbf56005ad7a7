"""Sequence-space Jacobians of households by the fake-news algorithm.

`J[t, s]` is the response of an aggregate at date t to news, at date 0, of an input at date s
(Auclert, Bardóczy, Rognlie and Straub 2021). The complete-markets correction is the effect of
the transfers that optimal portfolios pay when the news arrives: equation (35) of the paper.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hetmacro.hank.asset_paths import asset_paths
from hetmacro.hank.expectations import Expectations
from hetmacro.hank.linearization import Input, backward_step, news_by_distance
from hetmacro.hank.risk_sharing import risk_sharing, transfer_flows
from hetmacro.hank.steady_state import SteadyState
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.jit import jit

_NEGLIGIBLE = 1e-12  # for flows of transfers: the accuracy of the steady state itself
_FADED = 1e-9  # for flows of fake news: well below the tolerance of the splines
_DENSITIES = (6, 16)  # of a horizon of 500, these sample 77 and 155 dates


@dataclass(frozen=True, eq=False)
class Jacobian:
    """The responses of aggregate assets and consumption to one input."""

    A: Array
    C: Array


def fake_news_matrix(steady: SteadyState, future: Expectations, shock: Input) -> Array:
    """`F[t, s]`: assets at t when an input at s is announced at date 0 and called off at date 1."""
    step = backward_step(steady)
    saving_per_du = (-steady.D / step.u_cc).ravel()
    places = _places(steady, future)

    def news() -> Iterator[Array]:
        """Saving falls by dc = du / u'', and when the input is today's it rises with cash."""
        by_distance = news_by_distance(steady, step, shock)
        yield next(by_distance) - step.u_cc * shock.cash(steady)
        yield from by_distance

    def flow(du: Array) -> Array:
        return _sum_by_place(saving_per_du, du.ravel(), places, len(future.intervals) + 1)[:-1]

    return asset_paths(future, news, flow, _FADED, _DENSITIES)[:-1]


def jacobian(steady: SteadyState, future: Expectations, shock: Input) -> Jacobian:
    """The Jacobian when everyone holds the default portfolio: J[t, s] = F[t, s] + J[t-1, s-1]."""
    A = fake_news_matrix(steady, future, shock)
    for t in range(1, len(A)):
        A[t, 1:] += A[t - 1, :-1]
    C = spending(A, steady.household.R)
    C[np.diag_indices_from(C)] += np.vdot(steady.D, shock.cash(steady))
    return Jacobian(A, C)


def correction(steady: SteadyState, future: Expectations, shock: Input) -> Jacobian:
    """What complete markets against aggregate risk add to the Jacobian.

    The transfers are those of `RiskSharing`, as in `groups.Hedge`. Only the sum over households
    differs: here it is taken at a few dates, and no array by date and state is kept for m.
    """
    step = backward_step(steady)
    sharing = risk_sharing(steady)

    def news() -> Iterator[Array]:
        return news_by_distance(steady, step, shock)

    def flow(du: Array) -> Array:
        transfers = sharing.transfers(step.Pi @ du / step.W_a)
        return transfer_flows(steady, transfers).ravel()[future.intervals]

    A = asset_paths(future, news, flow, _NEGLIGIBLE, _DENSITIES[1:])[1:]  # too rough for the first
    A[:, 0] = future.assets_after(flow(next(news())))  # a surprise, the roughest column, exactly
    return Jacobian(A, spending(A, steady.household.R))


def spending(dA: Array, R: float) -> Array:
    """The consumption that a path of assets pays for: dC_t = R dA_{t-1} - dA_t."""
    dC = -dA
    dC[1:] += R * dA[:-1]
    return dC


def _places(steady: SteadyState, future: Expectations) -> Array:
    """Which of `future.intervals` each state saves in; one past the last if it has no mass."""
    place = np.full(steady.D.size, len(future.intervals), np.uint32)
    place[future.intervals] = np.arange(len(future.intervals))
    return np.take_along_axis(place.reshape(steady.D.shape), steady.savings.below, axis=1).ravel()


@jit
def _sum_by_place(weights: Array, values: Array, places: Array, size: int) -> Array:
    """`np.bincount(places, weights * values)` in one pass."""
    sums = np.zeros(size)
    for j in range(len(places)):
        sums[places[j]] += weights[j] * values[j]
    return sums
