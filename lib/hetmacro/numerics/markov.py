"""Finite Markov chains. `Pi[i, j]` is the probability of moving from state i to state j."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.special import comb

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count, require_in
from hetmacro.numerics.errors import StationarityError


@dataclass(frozen=True)
class MarkovChain:
    """The value of each state, the transition matrix `Pi` and its stationary law `pi`."""

    values: Array
    Pi: Array
    pi: Array


def require_stochastic(Pi: Array) -> None:
    """Require a square matrix whose rows are probability distributions."""
    require(Pi.ndim == 2 and len(Pi) == Pi.shape[1], f"Pi must be square, not {Pi.shape}")
    require(np.all(Pi >= 0), "Pi must hold probabilities, but has a negative or missing entry")
    sums = Pi.sum(axis=1)
    worst = int(np.argmax(np.abs(sums - 1)))
    require(abs(sums[worst] - 1) < 1e-10, f"row {worst} of Pi sums to {sums[worst]:.12g}, not 1")


def closed_classes(Pi: Array) -> list[list[int]]:
    """The sets of states that the chain never leaves once it has entered them."""
    if np.all(Pi.diagonal(1) > 0) and np.all(Pi.diagonal(-1) > 0):  # neighbours reach each other
        return [list(range(len(Pi)))]
    _, labels = connected_components(Pi > 0, connection="strong")
    origin, destination = np.nonzero(Pi)
    leaky = labels[origin[labels[origin] != labels[destination]]]
    return sorted(np.flatnonzero(labels == k).tolist() for k in np.setdiff1d(labels, leaky))


def stationary_law(Pi: Array) -> Array:
    """The one distribution with pi = pi Pi; an error if there are several."""
    Pi = np.asarray(Pi)
    require_stochastic(Pi)
    classes = closed_classes(Pi)
    if len(classes) > 1:
        raise StationarityError(
            f"the Markov chain has {len(classes)} closed classes of states, such as {classes[0]} "
            f"and {classes[1]}, so its stationary law is not unique: give it a way between them"
        )
    (recurrent,) = classes
    law = np.zeros(len(Pi))
    law[recurrent] = _by_state_reduction(Pi[np.ix_(recurrent, recurrent)].astype(float))
    return law


def _by_state_reduction(P: Array) -> Array:
    """Grassmann, Taksar and Heyman (1985): remove the states one by one, then put them back.

    Nothing is subtracted, so a chance of leaving of 1e-17 counts as exactly as any other.
    """
    leaving = np.ones(len(P))
    for k in range(len(P) - 1, 0, -1):
        leaving[k] = P[k, :k].sum()
        if leaving[k] == 0:
            raise StationarityError(f"the chance of leaving state {k} is too small to represent")
        P[:k, :k] += np.outer(P[:k, k], P[k, :k] / leaving[k])
    law = np.ones(len(P))
    for k in range(1, len(P)):
        law[k] = law[:k] @ P[:k, k]  # the flow into the state, which the flow out must match
        law[:k] *= leaving[k]
        law[: k + 1] /= law[: k + 1].sum()
    return law


def _binomial(successes: Array, trials: Array | int, chance: float) -> Array:
    failures = np.maximum(trials - successes, 0)
    return comb(trials, successes) * chance**successes * (1 - chance) ** failures


def rouwenhorst(*, rho: float, sd: float, n: int) -> MarkovChain:
    """Rouwenhorst's chain for a mean-zero AR(1) with autocorrelation `rho`.

    `sd` is the standard deviation of the process, not of its innovation. The state counts the
    switches that are on, out of n - 1 that each stay put with probability (1 + rho) / 2.
    """
    require_in("(-1, 1)", rho=rho)
    require_in("[0, inf)", sd=sd)
    require_count(1, 500, n=n)
    stay = (1 + rho) / 2
    count = np.arange(n)
    still_on = _binomial(count, count[:, None], stay)
    turned_on = _binomial(count, n - 1 - count[:, None], 1 - stay)
    Pi = np.array([np.convolve(still_on[i], turned_on[i])[:n] for i in count])
    values = sd * np.sqrt(n - 1) * np.linspace(-1, 1, n)
    return MarkovChain(values, Pi, _binomial(count, n - 1, 0.5))


def income_process(*, rho_e: float, sigma_e: float, n_e: int) -> MarkovChain:
    """Income with mean one whose log is an AR(1) with cross-sectional sd `sigma_e`."""
    require_in("(-1, 1)", rho_e=rho_e)
    require_in("[0, 5]", sigma_e=sigma_e)
    require_count(1, 500, n_e=n_e)
    logs = rouwenhorst(rho=rho_e, sd=sigma_e, n=n_e)
    levels = np.exp(logs.values)
    return MarkovChain(levels / (logs.pi @ levels), logs.Pi, logs.pi)
