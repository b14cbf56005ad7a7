"""Roots of one equation in one unknown."""

import math
from collections.abc import Callable
from functools import cache

from scipy.optimize import brentq

from hetmacro.numerics.errors import BracketError, ConvergenceError


def bracketed_root(
    f: Callable[[float], float],
    low: float,
    high: float,
    *,
    what: str,
    tol: float = 1e-13,
    max_iter: int = 100,
    advice: str = "widen the bracket",
) -> float:
    """The root of `f` between `low` and `high`, by Brent's method. `what` names `f` in errors."""
    f = cache(f)  # Brent's method evaluates both ends again
    if not f(low) * f(high) <= 0:
        raise BracketError(
            f"{what} does not change sign: it is {f(low):.3g} at {low:.6g} "
            f"and {f(high):.3g} at {high:.6g}; {advice}"
        )
    root, outcome = brentq(f, low, high, xtol=tol, maxiter=max_iter, full_output=True, disp=False)
    if not (outcome.converged and math.isfinite(f(root))):
        raise ConvergenceError(
            f"{what} is still {f(root):.1e} after {max_iter} iterations: raise max_iter"
        )
    return float(root)
