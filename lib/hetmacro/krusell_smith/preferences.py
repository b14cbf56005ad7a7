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

from hetmacro.krusell_smith.compiling import helper, inlined, integer
from hetmacro.krusell_smith.powers import whole_power
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.jit import jit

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


@helper
def power(x: float, p: float) -> float:
    """x^p, by multiplication if p is a small whole number, which is several times quicker."""
    n = integer(abs(p))
    if n != abs(p) or n > 15:
        return 1 / np.sqrt(x) if p == -0.5 else x**p
    return 1 / whole_power(x, n) if p < 0 else whole_power(x, n)


@jit
def curved(x: float, curvature: float) -> float:
    """x^(1 - curvature), or log x at curvature 1."""
    return np.log(x) if curvature == 1 else power(x, 1 - curvature)


@jit
def uncurved(u: float, curvature: float) -> float:
    """The inverse of `curved`."""
    return np.exp(u) if curvature == 1 else power(u, 1 / (1 - curvature))


@inlined
def curved_value(
    tastes: Preferences, x: float, today: float, tomorrow: float, survival: float
) -> float:
    """V, curved by psi. `today` is the greater of x and the floor, and `tomorrow` mu, so curved."""
    psi = tastes.psi
    if x < tastes.floor:
        gap = x / tastes.floor - 1
        today += (1.0 if psi == 1 else (1 - psi) * today) * (gap - psi * gap * gap / 2)
    total = (1 - tastes.beta) * today + survival * tastes.beta * tomorrow
    return 0.0 if psi < 1 and total < 0 else total  # no V has a negative power


@jit
def lifetime_value(tastes: Preferences, x: float, mu: float, survival: float) -> float:
    """V from today's surplus and tomorrow's certainty equivalent."""
    today, tomorrow = curved(max(x, tastes.floor), tastes.psi), curved(mu, tastes.psi)
    return uncurved(curved_value(tastes, x, today, tomorrow, survival), tastes.psi)


@inlined
def felt_surplus(tastes: Preferences, x: float) -> float:
    """The positive surplus whose power -psi is marginal utility at x: above the floor, x itself."""
    if x >= tastes.floor:
        return x
    return tastes.floor * power(1 + tastes.psi * (1 - x / tastes.floor), -1 / tastes.psi)


@inlined
def actual_surplus(tastes: Preferences, felt: float) -> float:
    """The inverse of `felt_surplus`."""
    if felt >= tastes.floor:
        return felt
    return tastes.floor * (1 - (power(tastes.floor / felt, tastes.psi) - 1) / tastes.psi)


@inlined
def locate(grid: Array, x: float, n: int) -> int:
    """The cell of the grid that holds x, or the nearest, searching from cell n."""
    while n < len(grid) - 2 and grid[np.uint64(n + 1)] < x:
        n += 1
    while n > 0 and grid[np.uint64(n)] > x:
        n -= 1
    return n & 0xFFFFFFFF  # no change, but it spares the caller numba's test for a negative index


@inlined
def hermite(t: float, width: float, v0: float, v1: float, slope0: float, slope1: float) -> float:
    """The cubic with given values and slopes, a share t of the way across a cell; linear beyond."""
    if t > 1:
        return v1 + (t - 1) * width * slope1
    rise = v1 - v0
    bend = (1 - t) * (slope0 * width - rise) - t * (slope1 * width - rise)
    return max(v0 + t * (rise + (1 - t) * bend), min(v0, v1))
