"""Paths of deviations from a steady state, which are zero before date 0 and after the horizon."""

import numpy as np
from scipy.linalg import solve_banded

from hetmacro.numerics.arrays import Array


def lag(path: Array) -> Array:
    """x_{t-1}."""
    return np.concatenate([np.zeros_like(path[:1]), path[:-1]])


def lead(path: Array) -> Array:
    """x_{t+1}."""
    return np.concatenate([path[1:], np.zeros_like(path[:1])])


def present_values(path: Array, discount: float) -> Array:
    """v_t = x_t + discount * v_{t+1}: at each date, the discounted sum from that date on."""
    bands = np.outer([-discount, 1.0], np.ones(len(path)))
    return solve_banded((0, 1), bands, path)


def decaying(size: float, persistence: float, horizon: int) -> Array:
    """size * persistence^t, the impulse response of an AR(1)."""
    return size * persistence ** np.arange(horizon, dtype=float)
