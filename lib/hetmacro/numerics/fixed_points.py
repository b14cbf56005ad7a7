"""Fixed points x = g(x), by iteration with Anderson acceleration."""

from collections.abc import Callable

import numpy as np
from scipy.linalg.lapack import dposv

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_count, require_positive
from hetmacro.numerics.errors import ConvergenceError


class Anderson:
    """Proposes the mix of recent iterates whose residuals g(x) - x come closest to cancelling."""

    def __init__(self, size: int, memory: int = 5) -> None:
        self._residual_steps = np.empty((memory, size))
        self._image_steps = np.empty((memory, size))
        self._gram = np.empty((memory, memory))
        self._last: tuple[Array, Array] | None = None
        self._steps = 0

    def restart(self) -> None:
        """Forget the history, as after a proposal that was not admissible."""
        self._last = None
        self._steps = 0

    def propose(self, x: Array, image: Array) -> Array:
        """The next iterate, given the present one and its image g(x)."""
        memory = len(self._image_steps)
        flat = image.flatten()
        residual = (image - x).ravel()
        last, self._last = self._last, (flat, residual)
        if last is None or memory == 0:
            return image
        newest = self._steps % memory
        known = min(self._steps + 1, memory)
        self._steps += 1
        np.subtract(flat, last[0], out=self._image_steps[newest])
        np.subtract(residual, last[1], out=self._residual_steps[newest])
        steps = self._residual_steps[:known]
        gram = self._gram[:known, :known]
        gram[newest] = gram[:, newest] = steps @ steps[newest]
        gram[newest, newest] += 1e-12 * gram[newest, newest] + 1e-300  # steps may be collinear
        _, mix, failed = dposv(gram, steps @ residual)
        return image if failed else (flat - mix @ self._image_steps[:known]).reshape(image.shape)


def fixed_point(
    update: Callable[[Array], Array],
    start: Array,
    *,
    what: str,
    tol: float,
    max_iter: int,
    memory: int = 5,
    admissible: Callable[[Array], bool] = lambda x: True,
    advice: str = "raise max_iter",
) -> Array:
    """Iterate until no element of x moves by more than `tol`, and return the last image.

    `memory=0` gives plain iteration. An accelerated step that is not `admissible` is replaced by
    a plain one. `what` and `advice` go into the error raised when the iteration fails.
    """
    require_positive(tol=tol)
    require_count(1, 10**9, max_iter=max_iter)
    x = start
    mixer = Anderson(start.size, memory)
    for iteration in range(1, max_iter + 1):
        image = update(x)
        residual = np.abs(image - x).max()
        if residual <= tol:
            return image
        if not np.isfinite(residual):
            raise ConvergenceError(f"{what} became {residual} in iteration {iteration}: {advice}")
        x = mixer.propose(x, image)
        if not admissible(x):
            x = image
            mixer.restart()
    raise ConvergenceError(
        f"{what} did not converge in {max_iter} iterations "
        f"(residual {residual:.1e}, tolerance {tol:.1e}): {advice}"
    )
