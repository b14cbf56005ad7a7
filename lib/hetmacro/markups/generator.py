"""The generator of wealth that drifts along a grid while another state jumps."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np
from scipy import sparse

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.errors import ConvergenceError


@dataclass(frozen=True)
class Generator:
    """A matrix A of rates on the pairs [k, state].

    Wealth moves to the next grid point at the rate `up` and to the previous at the rate `down`.
    The state jumps by `Lambda`.
    """

    up: Array
    down: Array
    Lambda: Array

    @classmethod
    def upwind(cls, grid: Array, drift: Array, Lambda: Array) -> Self:
        """Move one point in the direction of the drift, at the rate that gives the right mean."""
        drift = drift.reshape(len(grid), -1)
        steps = np.diff(grid)[:, None]
        up, down = np.zeros(drift.shape), np.zeros(drift.shape)
        up[:-1] = np.maximum(drift[:-1], 0) / steps
        down[1:] = np.maximum(-drift[1:], 0) / steps
        return cls(up, down, Lambda)

    def __matmul__(self, values: Array) -> Array:
        """The expected rate of change of a function of the state."""
        flat = values.reshape(self.up.shape)
        change = (flat - flat[:, :1]) @ self.Lambda.T
        steps = np.diff(flat, axis=0)
        change[:-1] += self.up[:-1] * steps
        change[1:] -= self.down[1:] * steps
        return change.reshape(values.shape)

    def sparse(self) -> sparse.csc_array:
        """A as one sparse matrix, ordered by wealth first."""
        n_k, n = self.up.shape
        up, down = self.up.ravel(), self.down.ravel()
        drift = sparse.diags_array([down[n:], -up - down, up[:-n]], offsets=[-n, 0, n])
        jumps = sparse.kron(sparse.eye_array(n_k), sparse.csr_array(self.Lambda), format="csc")
        return sparse.csc_array(drift + jumps)


class Factorization(Protocol):
    """A factored matrix diag(discount) - A."""

    def solve(self, b: Array, transposed: bool = False) -> Array:
        """The solution, in the shape of `b`. Several right-hand sides go along a last axis."""


Factor = Callable[[Generator, Array | float], Factorization]


def stationary_mass(A: Generator, factor: Factor) -> tuple[Array, Factorization]:
    """Solve the Kolmogorov forward equation A'g = 0, and return the factorization too.

    Each round is an implicit step so long that all but the stationary law dies out.
    """
    long_step = factor(A, max(1e-9, 1e-14 * (A.up + A.down).max()))
    mass = np.full(A.up.shape, 1 / A.up.size)
    for _ in range(50):
        last, mass = mass, long_step.solve(mass, transposed=True)
        mass = np.maximum(mass / mass.sum(), 0)
        if np.abs(mass - last).sum() < 1e-9:
            return mass, long_step
    raise ConvergenceError(
        "the wealth distribution does not settle, as households almost never change state: "
        "raise the rates of switching"
    )
