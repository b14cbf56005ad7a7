"""Chebyshev interpolation on an interval, in terms of a function's values at the nodes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.chebyshev import chebder, chebpts1, chebvander

from hetmacro.numerics.arrays import Array


@dataclass(frozen=True)
class Axis:
    """n nodes between low and high. With one node, functions are constant."""

    low: float
    high: float
    n: int

    @cached_property
    def nodes(self) -> Array:
        """The zeros of the Chebyshev polynomial, moved to the interval."""
        return self.low + (self.high - self.low) * (1 + chebpts1(self.n)) / 2

    @cached_property
    def derivative(self) -> Array:
        """The matrix that turns values at the nodes into slopes at the nodes."""
        if self.n == 1:
            return np.zeros((1, 1))
        slopes = chebvander(chebpts1(self.n), self.n - 2) @ chebder(self._to_coefficients)
        return slopes * 2 / (self.high - self.low)

    def weights(self, x: Array) -> Array:
        """The weight of each node (last axis) in the interpolant at x."""
        if self.n == 1:
            return np.ones((*x.shape, 1))
        unit = 2 * (x.ravel() - self.low) / (self.high - self.low) - 1
        return (chebvander(unit, self.n - 1) @ self._to_coefficients).reshape(*x.shape, self.n)

    @cached_property
    def _to_coefficients(self) -> Array:
        return np.linalg.inv(chebvander(chebpts1(self.n), self.n - 1))
