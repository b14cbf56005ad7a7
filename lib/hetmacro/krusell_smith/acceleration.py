"""The usual update of beliefs: adopt the fitted laws, damped at first and then accelerated."""

import numpy as np

from hetmacro.krusell_smith.beliefs import Beliefs, distance, from_vector, step_toward
from hetmacro.krusell_smith.simulation import History
from hetmacro.numerics.fixed_points import Anderson

_NEAR = 0.045  # a weighted distance; a premium stuck at the last tabulated gap is not near
_PATIENCE = 10  # iterations without progress, after which the damping is halved


class RegressionSearch:
    """Adopts the fitted laws, with Anderson mixing once they are close to those held.

    The memory is short because the histogram carries over between iterations, so old residuals
    mislead.
    """

    def __init__(self, size: int, damping: float) -> None:
        self._mixer = Anderson(size, memory=2)
        self._damping = damping
        self._best = np.inf
        self._stalled = 0

    def propose(self, held: Beliefs, fitted: Beliefs, history: History) -> tuple[Beliefs, float]:
        """The beliefs to try next, and how far those held are from a fixed point."""
        residual = distance(held, fitted)
        self._stalled = 0 if residual < self._best else self._stalled + 1
        self._best = min(self._best, residual)
        if self._stalled == _PATIENCE:
            self._damping = self._damping / 2
            self._best = np.inf
            self._mixer.restart()
        damped = step_toward(held, fitted, self._damping)
        mixed = from_vector(self._mixer.propose(held.vector(), damped.vector()))
        if residual < _NEAR and mixed.is_sensible() and distance(mixed, damped) < _NEAR:
            return mixed, residual
        self._mixer.restart()
        return damped, residual
