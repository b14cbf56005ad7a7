"""Distributions of innovations, which are independent over time and across agents."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_in


@dataclass(frozen=True, kw_only=True)
class Shock:
    """An innovation with mean zero: `moment(n)` is E x^n, and `draw(rng, size)` a sample."""

    moment: Callable[[int], float]
    draw: Callable[[np.random.Generator, int], Array]


def uniform(bound: float) -> Shock:
    """A uniform innovation.

    Parameters
    ----------
    bound
        It lies between -bound and bound.

    Returns
    -------
    Shock
        Its moments, and a way to draw it.
    """
    require_in("[0, inf)", bound=bound)
    return Shock(
        moment=lambda n: 0.0 if n % 2 else bound**n / (n + 1),
        draw=lambda rng, size: rng.uniform(-bound, bound, size),
    )


def normal(sd: float = 1.0) -> Shock:
    """A normal innovation.

    Parameters
    ----------
    sd
        Its standard deviation.

    Returns
    -------
    Shock
        Its moments, and a way to draw it.
    """
    require_in("[0, inf)", sd=sd)
    return Shock(
        moment=lambda n: 0.0 if n % 2 else sd**n * math.prod(range(1, n, 2)),
        draw=lambda rng, size: rng.normal(0.0, sd, size),
    )
