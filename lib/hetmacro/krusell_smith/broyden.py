"""Chapter 3's update of the law for the premium, from a simulation in which bonds never clear."""

import numpy as np

from hetmacro.krusell_smith.beliefs import Beliefs
from hetmacro.krusell_smith.laws import regress_by_state
from hetmacro.krusell_smith.simulation import History
from hetmacro.numerics.arrays import Array

_BUMP = 0.01  # of the log premium, for the first Jacobian
_LARGEST_STEP = 0.3  # of the log premium, since demand is flat once portfolios reach a corner


def broyden_update(jacobian: Array, dx: Array, df: Array) -> Array:
    """The least change to the Jacobian that makes it map the step dx to the response df."""
    return jacobian + np.outer(df - jacobian @ dx, dx) / (dx @ dx)


class PremiumSearch:
    """Seeks, state by state, the law that leaves excess demand with no level and no trend in K.

    Until the law for capital has nearly settled, its changes would swamp the secant, so the
    premium waits. The next two iterations bump the law's coefficients to measure a Jacobian.
    """

    def __init__(self) -> None:
        self._probes: list[tuple[Array, Array]] = []
        self._jacobians: Array | None = None
        self._resume: Beliefs | None = None

    def propose(self, held: Beliefs, fitted: Beliefs, history: History) -> Beliefs:
        raise NotImplementedError
