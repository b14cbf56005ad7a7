"""Powers of an array, in place, by arithmetic that a processor does on several numbers at once.

Numba's own `**`, log and exp take one number at a time, and compiled code cannot call NumPy's.
"""

from math import factorial

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.compiling import helper, inlined, integer

_LOG_2 = float(np.log(2))
_FRACTION_BITS = 52  # of a floating-point number
_EXPONENT_BIAS = 1023
_BITS_OF_ROOT_HALF = int(np.sqrt(0.5).view(np.int64))
_TINY = float(np.finfo(float).tiny)

# Taylor coefficients, highest first: of 2 atanh(z) / z in z^2, and of exp(r) in r.
_ATANH = tuple(2 / (2 * n + 1) for n in reversed(range(10)))
_EXP = tuple(1 / factorial(n) for n in reversed(range(14)))


@inlined
def log(x: float) -> float:
    """With x = 2^e m and m near 1, log x = e log 2 + 2 atanh((m - 1) / (m + 1))."""
    if not _TINY <= x < np.inf:
        return np.inf if x > 1 else -np.inf if x >= 0 else np.nan
    bits = np.float64(x).view(np.int64)
    e = (bits - _BITS_OF_ROOT_HALF) >> _FRACTION_BITS
    m = np.int64(bits - (e << _FRACTION_BITS)).view(np.float64)
    z = (m - 1) / (m + 1)
    series = 0.0
    for coefficient in _ATANH:
        series = series * (z * z) + coefficient
    return np.int32(e) * _LOG_2 + z * series


@inlined
def exp(x: float) -> float:
    """With x = e log 2 + r and r near 0, exp x = 2^e exp r."""
    if not -708 < x < 709:
        return 0.0 if x < 0 else x * np.inf
    e = np.floor(x * (1 / _LOG_2) + 0.5)
    r = x - e * _LOG_2
    series = 0.0
    for coefficient in _EXP:
        series = series * r + coefficient
    return series * np.int64((np.int64(np.int32(e)) + _EXPONENT_BIAS) << _FRACTION_BITS).view(
        np.float64
    )


@inlined
def whole_power(x: float, n: int) -> float:
    """x^n for n from 0 to 15."""
    x2 = x * x
    x4 = x2 * x2
    low = (x if n & 1 else 1.0) * (x2 if n & 2 else 1.0)
    high = (x4 if n & 4 else 1.0) * (x4 * x4 if n & 8 else 1.0)
    return low * high


@helper
def raise_to(x: Array, p: float) -> None:
    """Replace each x >= 0 by x^p. As in CRRA utility p = 0 stands for log x, and inf for exp x."""
    size = abs(p)
    if size == 0.5:
        for j in range(len(x)):
            x[j] = np.sqrt(x[j])
    elif 0 < size < 16 and size == np.floor(size):
        for j in range(len(x) if size > 1 else 0):
            x[j] = whole_power(x[j], integer(size))
    else:
        for j in range(len(x) if size < np.inf else 0):
            x[j] = log(x[j])
        factor = p if size < np.inf else 1.0
        for j in range(len(x) if size > 0 else 0):
            x[j] = exp(factor * x[j])
        return
    for j in range(len(x) if p < 0 else 0):
        x[j] = 1 / x[j]


@inlined
def root_of(p: float) -> float:
    """The power with which `raise_to` undoes the power p."""
    return np.inf if p == 0 else 1 / p
