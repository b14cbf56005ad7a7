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

from hetmacro.numerics.checks import require
from hetmacro.numerics.compiling import helper, inlined, integer
from hetmacro.numerics.powers import whole_power

# A value function is a table with a row for each wealth node, and these columns. SURPLUS is the x
# at which x^-psi is marginal utility, so SLOPE = (1 - beta) (VALUE / SURPLUS)^psi.
VALUE, SLOPE, SURPLUS = range(3)

_LARGEST_EXPONENT = 650  # floating point ends at exp(709)
NO_LIMIT = (
    "With deaths the weights of the Epstein-Zin aggregator sum to less than one, so a retiree's "
    "value goes to zero as ies nears 1 from above and to infinity from below, and "
    "preferences have no limit there. Move ies further from 1, set both ies and risk_aversion to "
    "1, or remove deaths with stay_working = 1"
)


class Preferences(NamedTuple):
    """`gamma` is risk aversion, and `psi` the inverse of the elasticity of substitution."""

    beta: float
    gamma: float
    psi: float
    subsistence: float
    floor: float
    fee: float


def require_comparable_values(tastes: Preferences, survival: float) -> None:
    """Refuse an ies so near 1 that a retiree's V, to the powers that we take, overflows."""
    if survival == 1 or tastes.psi == 1:
        return
    log_scale = np.log((1 - tastes.beta) / (1 - survival * tastes.beta)) / (1 - tastes.psi)
    require(
        abs(log_scale) * (abs(1 - tastes.gamma) + tastes.psi) < _LARGEST_EXPONENT,
        f"ies = {1 / tastes.psi:g} is too near 1: it scales a retiree's value by "
        f"exp({log_scale:.0f}). {NO_LIMIT}",
    )


@helper
def power(x: float, p: float) -> float:
    """x^p, by multiplication if p is a small whole number, which is several times quicker."""
    n = integer(abs(p))
    if n != abs(p) or n > 15:
        return 1 / np.sqrt(x) if p == -0.5 else x**p
    return 1 / whole_power(x, n) if p < 0 else whole_power(x, n)


@inlined
def curved_value(
    tastes: Preferences, x: float, today: float, tomorrow: float, survival: float
) -> float:
    """V^(1 - psi), or log V. `today` is the same of max(x, floor), and `tomorrow` of mu."""
    psi = tastes.psi
    if x < tastes.floor:
        gap = x / tastes.floor - 1
        today += (1.0 if psi == 1 else (1 - psi) * today) * (gap - psi * gap * gap / 2)
    total = (1 - tastes.beta) * today + survival * tastes.beta * tomorrow
    return 0.0 if psi < 1 and total < 0 else total  # no V has a negative power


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
def hermite(t: float, width: float, v0: float, v1: float, slope0: float, slope1: float) -> float:
    """The cubic with given values and slopes, a share t of the way across a cell; linear beyond."""
    if t > 1:
        return v1 + (t - 1) * width * slope1
    rise = v1 - v0
    bend = (1 - t) * (slope0 * width - rise) - t * (slope1 * width - rise)
    return max(v0 + t * (rise + (1 - t) * bend), min(v0, v1))
