"""The unknowns of the outer loop, their regression on a simulation, and steps between them."""

from typing import NamedTuple

import numpy as np

from hetmacro.krusell_smith.laws import Laws, regress_by_state
from hetmacro.krusell_smith.simulation import History
from hetmacro.numerics.arrays import Array

# Weights that make each unknown's error comparable to a relative error in capital.
_SCALARS = np.array([1.0, 0.05, 10.0])  # the centre, the reach and beta
_BY_STATE = np.array([10.0, 0.5, 0.05, 0.002])  # capital's level and slope; the premium's
_LARGEST_MOVE = 0.25  # of log capital, in one step
_LEAST_REACH = 0.02  # in log capital
_REACH_MARGIN = 1.1  # households plan for this many times the range that they have seen


class Beliefs(NamedTuple):
    """The laws of motion, and the discount factor, which may be an unknown too."""

    laws: Laws
    beta: float

    def vector(self) -> Array:
        """All the unknowns, weighted."""
        laws = self.laws
        by_state = _BY_STATE * np.hstack([laws.capital, laws.premium])
        scalars = _SCALARS * [laws.centre, laws.reach, self.beta]
        return np.concatenate([scalars, by_state.ravel()])

    def is_sensible(self) -> bool:
        """Whether capital is believed to be stable, and the household's problem is well posed."""
        is_stable = np.abs(self.laws.capital[:, 1]).max() < 1
        return bool(0 < self.beta < 1 and self.laws.reach > _LEAST_REACH / 2 and is_stable)


def count_unknowns(states: int) -> int:
    """The length of `Beliefs.vector`."""
    return len(_SCALARS) + states * len(_BY_STATE)


def from_vector(vector: Array) -> Beliefs:
    """The inverse of `Beliefs.vector`."""
    centre, reach, beta = map(float, vector[:3] / _SCALARS)
    capital, premium = np.hsplit(vector[3:].reshape(-1, 4) / _BY_STATE, 2)
    return Beliefs(Laws(centre, reach, capital.copy(), premium.copy()), beta)


def refitted(held: Beliefs, history: History) -> Beliefs:
    """The laws that a regression finds in the simulated series."""
    centre = float(np.log(history.K).mean())
    k, k_next = np.log(history.K) - centre, np.log(history.K_next) - centre
    capital = regress_by_state(k_next, k, history.states)
    premium = held.laws.premium
    if history.premium.any():  # with one asset there is none
        premium = regress_by_state(np.log(history.premium), k_next, history.states)
    reach = _LEAST_REACH + _REACH_MARGIN * float(np.abs(k).max())
    return Beliefs(Laws(centre, reach, capital, premium), held.beta)


def distance(one: Beliefs, other: Beliefs) -> float:
    """The largest weighted difference between two sets of beliefs."""
    return float(np.abs(one.vector() - other.vector()).max())


def step_toward(held: Beliefs, target: Beliefs, damping: float) -> Beliefs:
    """A damped step, shortened until it is sensible and moves capital by at most a quarter."""
    x = held.vector()
    step = target.vector() - held.vector()
    damping = min(damping, _LARGEST_MOVE / max(abs(step[0]), 1e-300))
    trials = (from_vector(x + damping * step / 2**halvings) for halvings in range(30))
    return next((trial for trial in trials if trial.is_sensible()), held)
