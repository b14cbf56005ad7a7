"""Epstein-Zin preferences over the surplus x = c - subsistence.

    V^(1 - psi) = (1 - beta) x^(1 - psi) + survival beta mu^(1 - psi),
    mu^(1 - gamma) = E V'^(1 - gamma).

The factor 1 - beta only rescales the thesis's V. It puts V in units of consumption, and makes
logarithms the limit at psi = 1. A retiree's weights sum to less than one, so with deaths that limit
exists only at gamma = 1. Below `floor`, x^(1 - psi) is continued by its second-order Taylor
polynomial, since the unemployment benefit may not cover subsistence.
"""

from typing import NamedTuple

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.jit import inlined, jit

# A value function is a table with a row for each wealth node, and these columns. SURPLUS is the x
# at which x^-psi is marginal utility, so SLOPE = (1 - beta) (VALUE / SURPLUS)^psi.
VALUE, SLOPE, SURPLUS = 0, 1, 2


class Preferences(NamedTuple):
    """`gamma` is risk aversion, and `psi` the inverse of the elasticity of substitution."""

    beta: float
    gamma: float
    psi: float
    subsistence: float
    floor: float
    fee: float


@jit
def power(x: float, p: float) -> float:
    """x^p, by multiplication if p is a small whole number, which is several times quicker."""
    n = int(abs(p))
    if n != abs(p) or n > 15:
        return 1 / np.sqrt(x) if p == -0.5 else x**p
    x2 = x * x
    x4 = x2 * x2
    low = (x if n & 1 else 1.0) * (x2 if n & 2 else 1.0)
    high = (x4 if n & 4 else 1.0) * (x4 * x4 if n & 8 else 1.0)
    return 1 / (low * high) if p < 0 else low * high


@jit
def curved(x: float, curvature: float) -> float:
    """x^(1 - curvature), or log x at curvature 1."""
    return np.log(x) if curvature == 1 else power(x, 1 - curvature)


@jit
def uncurved(u: float, curvature: float) -> float:
    """The inverse of `curved`."""
    return np.exp(u) if curvature == 1 else power(u, 1 / (1 - curvature))


@jit
def lifetime_value(tastes: Preferences, x: float, mu: float, survival: float) -> float:
    """V from today's surplus and tomorrow's certainty equivalent."""
    psi, floor = tastes.psi, tastes.floor
    today = curved(max(x, floor), psi)
    if x < floor:
        gap = x / floor - 1
        today += (1.0 if psi == 1 else (1 - psi) * today) * (gap - psi * gap**2 / 2)
    total = (1 - tastes.beta) * today + survival * tastes.beta * curved(mu, psi)
    return 0.0 if psi < 1 and total < 0 else uncurved(total, psi)  # no V has a negative power


@jit
def felt_surplus(tastes: Preferences, x: float) -> float:
    """The positive surplus whose power -psi is marginal utility at x: above the floor, x itself."""
    if x >= tastes.floor:
        return x
    return tastes.floor * power(1 + tastes.psi * (1 - x / tastes.floor), -1 / tastes.psi)


@jit
def actual_surplus(tastes: Preferences, felt: float) -> float:
    """The inverse of `felt_surplus`."""
    if felt >= tastes.floor:
        return felt
    return tastes.floor * (1 - (power(tastes.floor / felt, tastes.psi) - 1) / tastes.psi)


@inlined
def locate(grid: Array, x: float, n: int) -> int:
    """The cell of the grid that holds x, or the nearest, searching from cell n."""
    while n < len(grid) - 2 and grid[n + 1] < x:
        n += 1
    while n > 0 and grid[n] > x:
        n -= 1
    return n


@jit
def hermite(t: float, width: float, v0: float, v1: float, slope0: float, slope1: float) -> float:
    """The cubic with given values and slopes, a share t of the way across a cell; linear beyond."""
    if t > 1:
        return v1 + (t - 1) * width * slope1
    rise = v1 - v0
    bend = (1 - t) * (slope0 * width - rise) - t * (slope1 * width - rise)
    return max(v0 + t * (rise + (1 - t) * bend), min(v0, v1))
