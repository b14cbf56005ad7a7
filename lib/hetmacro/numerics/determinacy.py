"""Whether linear equations over time, H x = b, have one stable solution of the right sign.

Row t of H is a market at date t, and column s the unknown at date s. Cut off at a horizon, such
equations nearly always have a solution, so solving them proves nothing. Three things can be wrong.

- Many stable solutions. Some path that dies out solves H x = 0. Read backward it grows, so news
  about the last date matters more at early dates than at late ones.
- None. The response to a shock at date 0 grows for ever.
- A singularity has been passed. A feedback loop through the first dates has a gain g above one,
  and its sum 1 / (1 - g) has changed sign, as has the determinant. Without such a loop H is nearly
  constant along its diagonals, and its determinant over an even number of dates is positive.

The first two are what a winding number tells (Onatski 2006). We measure growth instead, because
economies with a real-rate rule have a root on the unit circle, where that number is undefined.
"""

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import (
    ManyStableSolutionsError,
    NoStableSolutionError,
    SingularPencilError,
    StationarityError,
)

GROWTH = 4.0  # over half of the dates; with 400 of them, a root 0.7% from the unit circle
FEWEST_DATES = 8


class PastSingularityError(StationarityError):
    """A feedback loop has a gain above one, so the linear solution has the wrong sign."""


def require_determinate(H: Array, *, advice: str = "weaken that loop") -> None:
    """Raise an error that names the fault, if H has one. `advice` is for a passed singularity.

    A root too near the unit circle to show within the dates of H goes unnoticed, and so do two
    loops that have both passed a singularity.
    """
    require(H.ndim == 2 and len(H) == H.shape[1], f"H must be square, not {H.shape}")
    require(np.isfinite(H).all(), "H must hold finite numbers")
    n = len(H) - len(H) % 2
    if n < FEWEST_DATES:
        return
    section = H[:n, :n]
    sign, _ = np.linalg.slogdet(section)
    if sign == 0:
        raise SingularPencilError(
            "the equations leave the unknown undetermined at some date: check its timing"
        )

    last_and_first = np.eye(n)[:, [-1, 0]]
    to_last, to_first = lu_solve(lu_factor(section), last_and_first).T
    if _grows(to_last[::-1]):
        raise ManyStableSolutionsError(
            "the equilibrium is indeterminate: with no shock at all, a path that dies out clears "
            "every market. Make policy lean harder against the unknown, or check its timing"
        )
    if _grows(to_first):
        raise NoStableSolutionError(
            "there is no stable equilibrium: the response to a shock at date 0 grows without "
            "bound. Look for a stock, such as debt, that nothing brings back"
        )
    if sign < 0:
        raise PastSingularityError(
            "the linear system has passed a singularity, and determinacy is lost: a feedback loop "
            f"has a gain above one, so responses would have the wrong sign; {advice}"
        )


def _grows(path: Array) -> bool:
    """Whether the third quarter of a path is much larger than the first."""
    first, _, third, _ = np.array_split(np.abs(path), 4)
    return not third.max() <= GROWTH * first.max()
