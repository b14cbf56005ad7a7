"""Iterating the Bellman equation to its fixed point, in a way that does not amplify rounding.

Anderson's method over a sliding window of a few steps is chaotic when households are patient: a
difference in the last digit grows until it is as large as the tolerance. Here the method keeps
every step of a long cycle, and then starts afresh, which is both stable and quicker.
"""

from collections.abc import Callable

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.errors import ConvergenceError
from hetmacro.numerics.fixed_points import Anderson

_CYCLE = 40  # steps between restarts
_MOST_REMEMBERED = 50_000_000  # numbers, which shortens the cycle on the very largest grids
_MOST_SWEEPS = 3000


def iterate(sweep: Callable[[Array], Array], logs: Array, tol: float) -> tuple[Array, int]:
    """Log V and the log surplus, stacked, once `sweep` moves none by `tol`. Also counts sweeps."""
    cycle = min(_CYCLE, _MOST_REMEMBERED // logs.size)
    mixer = Anderson(logs.size, cycle)
    steps = 0
    plain = logs
    for sweeps in range(1, _MOST_SWEEPS + 1):
        with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
            image = sweep(logs)
        residual = np.abs(image - logs).max()
        if residual <= tol:
            return image, sweeps
        if np.isfinite(residual):
            plain, logs = image, mixer.propose(logs, image)
            steps += 1
        elif logs is plain:
            raise _worthless_life()
        if not (np.isfinite(residual) and _increasing(logs)):  # extrapolated too far
            logs = plain
            steps = 0
        if steps % (cycle + 1) == 0:
            mixer.restart()
    raise ConvergenceError(
        f"the value function did not converge in {_MOST_SWEEPS} iterations (residual "
        f"{residual:.1e}, tolerance {tol:.1e}): lower beta, or, if income does not cover "
        "subsistence and the interest on bond_limit, raise surplus_floor"
    )


def _increasing(logs: Array) -> bool:
    """Extrapolated values must still rise with wealth, and so must the surplus at the top."""
    V, surplus = logs
    return bool(np.all(V[..., 1:] > V[..., :-1]) and np.all(surplus[..., -1] > surplus[..., -2]))


def _worthless_life() -> ConvergenceError:
    return ConvergenceError(
        "the value of the poorest households falls to zero, where Epstein-Zin utility is not "
        "defined, because their income does not cover subsistence and the interest on bond_limit: "
        "raise surplus_floor, benefit_rate or beta, lower subsistence, or bring bond_limit nearer "
        "to zero"
    )
