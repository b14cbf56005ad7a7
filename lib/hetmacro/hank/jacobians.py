"""Sequence-space Jacobians of households by the fake-news algorithm.

`J[t, s]` is the response of an aggregate at date t to news, at date 0, of an input at date s
(Auclert, Bardóczy, Rognlie and Straub 2021). The complete-markets correction is the effect of
the transfers that optimal portfolios pay when the news arrives: equation (35) of the paper.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hetmacro.hank.expectations import Expectations, norms
from hetmacro.hank.linearization import (
    Input,
    backward_step,
    consumption_news,
    marginal_utility_news,
)
from hetmacro.hank.risk_sharing import risk_sharing, transfer_flows
from hetmacro.hank.steady_state import SteadyState
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.interpolation import Lottery
from hetmacro.numerics.jit import jit

_NEGLIGIBLE = 1e-12  # the accuracy of the steady state itself
_DATES_PER_PRODUCT = 32  # few enough to follow the decay, and enough for a fast matrix product


@dataclass(frozen=True, eq=False)
class Jacobian:
    """The responses of aggregate assets and consumption to one input."""

    A: Array
    C: Array


def fake_news_matrix(steady: SteadyState, future: Expectations, shock: Input) -> Array:
    """`F[t, s]`: assets at t when an input at s is announced at date 0 and called off at date 1."""

    def flows() -> Iterator[Array]:
        for block, dc in enumerate(consumption_news(steady, shock, _DATES_PER_PRODUCT)):
            if block == 0:
                dc[0] -= shock.cash(steady)  # now each is minus the change in saving
            yield _saving_flows(-steady.D, dc, steady.savings, future.intervals)

    return _asset_paths(future, flows())[:-1]


def jacobian(steady: SteadyState, future: Expectations, shock: Input) -> Jacobian:
    """The Jacobian when everyone holds the default portfolio: J[t, s] = F[t, s] + J[t-1, s-1]."""
    A = fake_news_matrix(steady, future, shock)
    for t in range(1, len(A)):
        A[t, 1:] += A[t - 1, :-1]
    C = spending(A, steady.household.R)
    C[np.diag_indices_from(C)] += np.vdot(steady.D, shock.cash(steady))
    return Jacobian(A, C)


def correction(steady: SteadyState, future: Expectations, shock: Input) -> Jacobian:
    """What complete markets against aggregate risk add to the Jacobian."""
    step, sharing = backward_step(steady), risk_sharing(steady)

    def flow(dc: Array) -> Array:
        transfers = sharing.transfers(marginal_utility_news(step, dc))
        return transfer_flows(steady, transfers).ravel()[future.intervals]

    blocks = consumption_news(steady, shock, _DATES_PER_PRODUCT)
    A = _asset_paths(future, (np.array([flow(dc) for dc in block]) for block in blocks))[1:]
    return Jacobian(A, spending(A, steady.household.R))


def spending(dA: Array, R: float) -> Array:
    """The consumption that a path of assets pays for: dC_t = R dA_{t-1} - dA_t."""
    dC = -dA
    dC[1:] += R * dA[:-1]
    return dC


def _asset_paths(future: Expectations, blocks: Iterator[Array]) -> Array:
    """Column s: the total of the s-th flow of extra saving, then assets at each later date.

    By Cauchy-Schwarz no entry exceeds the size of the slopes times that of the flow, and both die
    out geometrically. So most entries are known to be negligible beside the largest, and stay zero.
    """
    paths, largest = np.zeros((future.horizon + 1, future.horizon)), 0.0
    for first in range(0, future.horizon, _DATES_PER_PRODUCT):
        flows = next(blocks)[: future.horizon - first]
        size = norms(flows, 1 / future.mass).max()
        largest = max(largest, size)
        if size <= _NEGLIGIBLE * largest:
            break
        dates = np.flatnonzero(size * future.sizes > _NEGLIGIBLE * largest).max(initial=0) + 1
        columns = paths[:, first : first + len(flows)].T
        columns[:, 0], columns[:, 1 : dates + 1] = flows.sum(1), flows @ future.slopes[:dates].T
    return paths


@jit
def _saving_flows(D: Array, da: Array, savings: Lottery, intervals: IntArray) -> Array:
    """Each date's extra saving `da`, summed by the grid interval in which it takes place."""
    flows, by_state = np.empty((len(da), len(intervals))), np.empty(D.shape)
    for s in range(len(da)):
        by_state[:] = 0
        for e in range(len(D)):
            mass, change, below, out = D[e], da[s, e], savings.below[e], by_state[e]
            for j in range(len(mass)):
                out[below[j]] += mass[j] * change[j]
        flat, row = by_state.ravel(), flows[s]
        for k in range(len(row)):
            row[k] = flat[np.uint64(intervals[k])]
    return flows
