"""The perceived laws of motion for capital and the equity premium, one pair for each state."""

from typing import Any, NamedTuple

import numpy as np

from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.compiling import helper


class Laws(NamedTuple):
    """With k = log K - centre: k' = capital[s] . (1, k), and log P = premium[s] . (1, k').

    Households plan for capital within `reach` of the centre, in logs. With one asset there is no
    premium to forecast, and its coefficients are zero.
    """

    centre: float
    reach: float
    capital: Array
    premium: Array

    def coefficients(self) -> Array:
        """A row (a0, a1, b0, b1) by state: log K' = a0 + a1 log K and log P = b0 + b1 log K'."""
        (a0, a1), (b0, b1) = self.capital.T, self.premium.T
        return np.column_stack([a0 + (1 - a1) * self.centre, a1, b0 - b1 * self.centre, b1])

    def with_coefficients(self, coefficients: Array) -> "Laws":
        """The laws whose `coefficients` are those given."""
        a0, a1, b0, b1 = coefficients.T
        capital = np.column_stack([a0 - (1 - a1) * self.centre, a1])
        return self._replace(capital=capital, premium=np.column_stack([b0 + b1 * self.centre, b1]))

    def around(self, centre: float, reach: float) -> "Laws":
        """The same laws, written around another centre."""
        return self._replace(centre=centre, reach=reach).with_coefficients(self.coefficients())


@helper
def forecast(laws: Laws, s: int | IntArray, K: float | Array) -> tuple[Any, Any]:
    """Next quarter's capital, and the premium that equity is expected to earn on it."""
    k_next = laws.capital[s, 0] + laws.capital[s, 1] * (np.log(K) - laws.centre)
    return np.exp(laws.centre + k_next), np.exp(laws.premium[s, 0] + laws.premium[s, 1] * k_next)


@helper
def capital_node(laws: Laws, k: int | IntArray, nodes: int) -> Any:
    """Node k of the grid for capital, which is even in logs."""
    return np.exp(laws.centre + laws.reach * (2 * k / (nodes - 1) - 1))


@helper
def capital_cell(laws: Laws, K: float, nodes: int) -> tuple[int, float]:
    """The node below K and the weight on the one above, extrapolating up to twice the reach."""
    distance = (np.log(K) - laws.centre) / laws.reach
    position = ((min(distance, 2.0) if distance > -2 else -2.0) + 1) * (nodes - 1) / 2
    k = min(max(int(position), 0), nodes - 2)
    return k, position - k


def regress_by_state(y: Array, x: Array, states: IntArray) -> Array:
    """The least-squares intercept and slope of y on x, a row for each state."""
    visits = np.bincount(states)
    x_mean, y_mean = np.bincount(states, x) / visits, np.bincount(states, y) / visits
    dx, dy = x - x_mean[states], y - y_mean[states]
    slope = np.bincount(states, dx * dy) / np.bincount(states, dx * dx)
    return np.column_stack([y_mean - slope * x_mean, slope])
