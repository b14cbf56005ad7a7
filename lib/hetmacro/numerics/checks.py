"""Parameter checks. Pass values by keyword, so that the message can name them."""

import math
from numbers import Integral, Real

from hetmacro.numerics.errors import ParameterError


def require(condition: object, message: str) -> None:
    """Raise `ParameterError(message)` unless the condition holds."""
    if not condition:
        raise ParameterError(message)


def interval_ends(interval: str) -> tuple[float, float]:
    """The two numbers in an interval such as "[0, 1)"."""
    low, high = interval[1:-1].split(",")
    return float(low), float(high)


def require_in(interval: str, /, **values: float) -> None:
    """Require finite numbers in an interval written as in mathematics, such as "[0, 1)"."""
    low, high = interval_ends(interval)
    for name, value in values.items():
        if isinstance(value, bool) or not (isinstance(value, Real) and math.isfinite(value)):
            raise ParameterError(f"{name} must be a finite number, not {value}")
        above = value >= low if interval[0] == "[" else value > low
        below = value <= high if interval[-1] == "]" else value < high
        if not (above and below):
            raise ParameterError(f"{name} must lie in {interval}, not {value}")


def require_finite(**values: float) -> None:
    """Require finite numbers."""
    require_in("(-inf, inf)", **values)


def require_positive(**values: float) -> None:
    """Require finite numbers above zero."""
    require_in("(0, inf)", **values)


def require_count(least: int, most: int, /, **values: int) -> None:
    """Require whole numbers from `least` to `most`, the limit that keeps memory in bounds."""
    for name, value in values.items():
        is_whole = isinstance(value, Integral) and not isinstance(value, bool)
        require(
            is_whole and least <= value <= most,
            f"{name} must be a whole number from {least:,} to {most:,}, not {value}",
        )


def require_one_of(choices: tuple[object, ...], /, **values: object) -> None:
    """Require one of a few named options."""
    for name, value in values.items():
        options = " or ".join(map(repr, choices))
        require(value in choices, f"{name} must be {options}, not {value!r}")
