"""Aggregates as functions of a Markov state, which is all that moments and responses need."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg import expm

from hetmacro.markups.calibration import Fundamentals
from hetmacro.markups.markets import Economy
from hetmacro.numerics.arrays import Array, IntArray

FLOWS = ("Y", "L", "C", "I")


@dataclass(frozen=True)
class Process:
    """Aggregates as functions of a Markov state. `Process.of(economy)` makes one.

    Parameters
    ----------
    generator
        The rate of jumps from each state (row) to each other.
    weights
        The long-run probability of each state.
    shocked
        For each state, the one that a rise in TFP turns it into.
    aggregates
        The level of each aggregate in each state, by name.
    """

    generator: Array
    weights: Array
    shocked: IntArray
    aggregates: dict[str, Array]

    @classmethod
    def of(cls, economy: Economy) -> Self:
        """With heterogeneous households, the paper takes TFP to be the only state: (A.17)."""
        e, m = economy, economy.calibration
        aggregates = dict(zip(FLOWS, (e.Y, e.L, e.C, e.investment), strict=True))
        aggregates |= {"markup": e.markup, "bottom5": e.bottom5, "top5": e.top5}
        return cls(m.Lambda_a, m.tfp.pi, shocked_tfp(m), aggregates)

    def mean(self, name: str) -> float:
        """The long-run mean of an aggregate."""
        return float(self.weights @ self.aggregates[name])

    def deviations(self, names: tuple[str, ...]) -> Array:
        """X / E[X] - 1, with a column for each aggregate; zero for a share that is always zero."""
        means = np.array([self.mean(name) for name in names])
        levels = np.column_stack([self.aggregates[name] for name in names])
        return (levels - means) / np.where(means == 0, 1, means)

    def integrals(self, X: Array, time: float) -> tuple[Array, Array, Array]:
        """exp(G t), and the first and second integrals of exp(G s) X from 0 to t."""
        return exponential_integrals(self.generator, X, time)


def exponential_integrals(generator: Array, X: Array, time: float) -> tuple[Array, Array, Array]:
    """`Process.integrals` for any matrix: three blocks of one exponential (Van Loan, 1978)."""
    n, m = X.shape
    stacked = np.zeros((n + 2 * m, n + 2 * m))
    stacked[:n, :n] = generator
    stacked[:n, n : n + m] = X
    stacked[n : n + m, n + m :] = np.eye(m)
    blocks = expm(stacked * time)[:n]
    return blocks[:, :n], blocks[:, n : n + m], blocks[:, n + m :]


def shocked_tfp(calibration: Fundamentals) -> IntArray:
    """The TFP state nearest to one standard deviation above each; the top state stays put."""
    n = calibration.n_a
    steps = max(1, int(np.sqrt(n - 1) / 2 + 0.5))
    return np.minimum(np.arange(n) + steps, n - 1)
