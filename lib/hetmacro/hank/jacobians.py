"""Sequence-space Jacobians of households by the fake-news algorithm.

`J[t, s]` is the response of an aggregate at date t to news, at date 0, of an input at date s
(Auclert, Bardóczy, Rognlie and Straub 2021). The complete-markets correction is the effect of
the transfers that optimal portfolios pay when the news arrives: equation (35) of the paper.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from hetmacro.hank.expectations import Expectations
from hetmacro.hank.linearization import (
    Input,
    backward_step,
    consumption_news,
    marginal_utility_news,
)
from hetmacro.hank.risk_sharing import risk_sharing, transfer_flows
from hetmacro.hank.steady_state import SteadyState
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.interpolation import Lottery
from hetmacro.numerics.jit import jit

_DATES_PER_PRODUCT = 125  # bounds memory, and is still enough for a fast matrix product


@dataclass(frozen=True, eq=False)
class Jacobian:
    """The responses of aggregate assets and consumption to one input."""

    A: Array
    C: Array


def fake_news_matrix(steady: SteadyState, future: Expectations, shock: Input) -> Array:
    """`F[t, s]`: assets at t when an input at s is announced at date 0 and called off at date 1."""
    cash = shock.cash(steady)
    flows = (
        _saving_flows(steady.D, cash - dc if s == 0 else -dc, steady.savings)
        for s, dc in enumerate(consumption_news(steady, shock))
    )
    F = np.empty((future.horizon, future.horizon))
    for dates, block in _in_blocks(flows, future):
        F[0, dates] = block.sum(axis=1)
        F[1:, dates] = future.assets(block)[:-1]
    return F


def jacobian(steady: SteadyState, future: Expectations, shock: Input) -> Jacobian:
    """The Jacobian when everyone holds the default portfolio: J[t, s] = F[t, s] + J[t-1, s-1]."""
    A = fake_news_matrix(steady, future, shock)
    for t in range(1, len(A)):
        A[t, 1:] += A[t - 1, :-1]
    direct = np.vdot(steady.D, shock.cash(steady)) * np.eye(len(A))
    return Jacobian(A, direct + spending(A, steady.household.R))


def correction(steady: SteadyState, future: Expectations, shock: Input) -> Jacobian:
    """What complete markets against aggregate risk add to the Jacobian."""
    step, sharing = backward_step(steady), risk_sharing(steady)
    flows = (
        transfer_flows(steady, sharing.transfers(marginal_utility_news(step, dc)))
        for dc in consumption_news(steady, shock)
    )
    A = np.hstack([future.assets(block) for _, block in _in_blocks(flows, future)])
    return Jacobian(A, spending(A, steady.household.R))


def spending(dA: Array, R: float) -> Array:
    """The consumption that a path of assets pays for: dC_t = R dA_{t-1} - dA_t."""
    dC = -dA
    dC[1:] += R * dA[:-1]
    return dC


@jit
def _saving_flows(D: Array, da: Array, savings: Lottery) -> Array:
    """Extra saving, summed by the interval of the asset grid in which it takes place."""
    flows = np.zeros((D.shape[0], D.shape[1] - 1))
    for e in range(len(D)):
        mass, change, below, out = D[e], da[e], savings.below[e], flows[e]
        for j in range(len(mass)):
            out[below[j]] += mass[j] * change[j]
    return flows.ravel()


def _in_blocks(flows: Iterator[Array], future: Expectations) -> Iterator[tuple[slice, Array]]:
    """The flows of every date, a block of dates at a time. Each block overwrites the last."""
    buffer = np.empty((_DATES_PER_PRODUCT, future.slopes.shape[1]))
    for first in range(0, future.horizon, len(buffer)):
        block = buffer[: future.horizon - first]
        for row, flow in enumerate(islice(flows, len(block))):
            block[row] = flow
        yield slice(first, first + len(block)), block
