"""Newton's method for badly scaled systems, and continuation from an easy problem to a hard one."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import numpy as np
from scipy.linalg.lapack import dgetrf, dgetrs

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_count, require_positive
from hetmacro.numerics.differences import Function, finite_differences
from hetmacro.numerics.errors import ConvergenceError

Answer = TypeVar("Answer")

_ROUNDING = 1e-13  # a residual this small cannot be improved on
_NOISE = 1e-7  # a step this short that does not help is rounding error


def central_differences(f: Function, x: Array) -> Array:
    """`finite_differences`, with steps that suit the size of x."""
    return finite_differences(f, x, 1e-6 * np.abs(x).clip(0.1))


def find_root(
    f: Function,
    x: Array,
    *,
    what: str,
    jacobian: Function | None = None,
    tol: float = 1e-10,
    max_iter: int = 30,
    advice: str = "start from a better guess",
    labels: Sequence[str] = (),
) -> Array:
    """Solve f(x) = 0, stopping when Newton's step is below `tol` relative to 1 + abs(x).

    Residuals of Euler equations say little about the distance to the root: a price-dividend
    ratio of 500 magnifies them 500-fold. So a step is halved until the *next step* is shorter
    (Deuflhard's test), and a Jacobian is kept for as long as steps shrink fast. `labels` name the
    equations in a message.
    """
    require_positive(tol=tol)
    require_count(1, 10**6, max_iter=max_iter)
    with np.errstate(all="ignore"):
        residual = f(x)
        cause = f"max_iter = {max_iter} was reached"
        is_kept = False
        for _ in range(max_iter):
            if not is_kept:
                lu, pivots, _ = dgetrf(jacobian(x) if jacobian else central_differences(f, x))
            step = dgetrs(lu, pivots, -residual)[0]
            scale = 1 + np.abs(x)
            length = np.linalg.norm(step / scale)
            if not np.isfinite(length):
                cause = "its Jacobian is singular or not finite"
                break
            if np.abs(step / scale).max() < tol:
                return x + step
            for fraction in 0.5 ** np.arange(9):
                trial = f(x + fraction * step)
                shrinkage = np.linalg.norm(dgetrs(lu, pivots, trial)[0] / scale) / length
                if shrinkage < 1 - fraction / 4:
                    x, residual, is_kept = x + fraction * step, trial, bool(shrinkage < 0.01)
                    break
            else:
                if np.abs(step / scale).max() < _NOISE:
                    return x
                if not is_kept:
                    cause = "no step brings it closer"
                    break
                is_kept = False
    worst = np.abs(residual).max()
    if worst < _ROUNDING:
        return x
    where = f" in {labels[int(np.abs(residual).argmax())]}" if labels else ""
    raise ConvergenceError(
        f"{what} did not converge: {cause} (residual {worst:.1e}{where}); {advice}"
    )


def follow(
    solve: Callable[[float, Answer], Answer],
    start: Answer,
    *,
    what: str,
    longest: float = 1.0,
    advice: str,
) -> Iterator[tuple[float, Answer]]:
    """Yield (t, solve(t, last answer)) as t goes from 0 to 1, in shorter steps where it fails."""
    t = 0.0
    step = longest
    answer = start
    while t < 1:
        target = 1.0 if t + step > 1 - 1e-9 else t + step
        try:
            answer = solve(target, answer)
        except ConvergenceError as error:
            step = (target - t) / 2
            if step < longest / 100:
                raise ConvergenceError(f"{what} stalled {t:.0%} of the way: {advice}") from error
        else:
            t = target
            step = min(2 * step, longest)
            yield t, answer
