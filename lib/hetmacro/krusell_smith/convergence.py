"""When the loop stops, and how exactly it solves the households on the way."""

from typing import NamedTuple

import numpy as np

from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.simulation import Snapshot

_COLD_RESIDUAL = 0.1  # what we expect of a guess
_WARM_RESIDUAL = 0.003  # and of a neighbouring equilibrium
_LARGEST_DRIFT = 200  # of the histogram from one simulation's end to the next, over `tol`


class Iteration(NamedTuple):
    """One pass of the loop. A household solve is one quarter's choices at one (s, K, premium)."""

    residual: float
    solves: int


class Progress:
    """The iterations so far."""

    def __init__(self, settings: Settings, *, is_warm: bool) -> None:
        self.iterations: tuple[Iteration, ...] = ()
        self._tol = settings.tol
        self._residual = _WARM_RESIDUAL if is_warm else _COLD_RESIDUAL

    def value_tol(self, beta: float) -> float:
        """The tolerance for V, which need not be more exact than the laws behind it."""
        return (1 - beta) ** 2 * min(max(self._residual / 2, self._tol), _COLD_RESIDUAL / 2)

    def record(self, residual: float, solves: int) -> None:
        """Note one more pass."""
        self.iterations += (Iteration(residual, solves),)
        self._residual = residual

    def has_converged(self, first: Snapshot, last: Snapshot) -> bool:
        """Whether the laws reproduce themselves, and the last simulation ended where it began."""
        drift = np.abs(last.D - first.D).sum()
        return bool(self._residual < self._tol and drift < _LARGEST_DRIFT * self._tol)
