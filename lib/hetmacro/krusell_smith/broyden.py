"""Chapter 3's update of the law for the premium, from a simulation in which bonds never clear."""

import numpy as np

from hetmacro.krusell_smith.beliefs import Beliefs, distance, step_toward
from hetmacro.krusell_smith.laws import regress_by_state
from hetmacro.krusell_smith.simulation import History
from hetmacro.numerics.arrays import Array

_SETTLED = 0.03  # weighted change in the other beliefs below which the Jacobian is measured
_BUMP = 0.01  # of the log premium, to measure it
_LARGEST_STEP = 0.3  # of the log premium, since demand is flat once portfolios reach a corner


def broyden_update(jacobian: Array, dx: Array, df: Array) -> Array:
    """The least change to the Jacobian that makes it map the step dx to the response df."""
    return jacobian + np.outer(df - jacobian @ dx, dx) / (dx @ dx)


class BroydenSearch:
    """Seeks, state by state, the premium's law that leaves excess demand no level and no slope.

    The law for capital is updated by regression. While it is far off, its changes would swamp
    those of the premium, which therefore waits. Two iterations then measure a first Jacobian.
    """

    def __init__(self, damping: float) -> None:
        self._damping = damping
        self._frame = (0.0, 1.0)  # the mean and deviation of log capital when the search began
        self._points: list[tuple[Array, Array]] = []  # coefficients, and the excess they left
        self._jacobians: Array = np.empty(0)

    def propose(self, held: Beliefs, fitted: Beliefs, history: History) -> tuple[Beliefs, float]:
        """The beliefs to try next, and how far those held are from a fixed point."""
        fitted = self._with_premium(fitted, self._premium(held))
        if not self._points:
            if distance(held, fitted) > _SETTLED:
                return step_toward(held, fitted, self._damping), distance(held, fitted)
            self._frame = (fitted.laws.centre, float(np.log(history.K).std()))
        x, f = self._premium(held), self._excess(history)
        self._points.append((x, f))
        if len(self._points) < 3:
            bump = _BUMP * np.eye(2)[len(self._points) - 1]
            return self._with_premium(held, self._points[0][0] + bump), _BUMP
        self._learn()
        target = self._with_premium(fitted, x + self._newton_step(f))
        return step_toward(held, target, self._damping), distance(held, target)

    def _learn(self) -> None:
        """Finite differences at first, then Broyden's update where it keeps demand sloping down."""
        (x_last, f_last), (x, f) = self._points[-2:]
        if len(self._points) == 3:
            self._jacobians = np.stack([f_last, f], axis=-1) - self._points[0][1][..., None]
            self._jacobians /= _BUMP
            return
        for s, jacobian in enumerate(self._jacobians):
            if np.abs(x[s] - x_last[s]).max() > 1e-12:
                updated = broyden_update(jacobian, x[s] - x_last[s], f[s] - f_last[s])
                if _slopes_down(updated):
                    self._jacobians[s] = updated

    def _newton_step(self, excess: Array) -> Array:
        """Where demand does not respond, raise the premium in proportion to the excess."""
        steps = [
            -np.linalg.solve(jacobian, f) if _slopes_down(jacobian) else f
            for jacobian, f in zip(self._jacobians, excess, strict=True)
        ]
        return np.clip(steps, -_LARGEST_STEP, _LARGEST_STEP)

    def _excess(self, history: History) -> Array:
        mean, deviation = self._frame
        k_next = (np.log(history.K_next) - mean) / deviation
        return regress_by_state(history.excess_demand, k_next, history.states)

    def _premium(self, beliefs: Beliefs) -> Array:
        """The law's level and slope in standardized capital."""
        mean, deviation = self._frame
        return beliefs.laws.around(mean, 0.0).premium * [1, deviation]

    def _with_premium(self, beliefs: Beliefs, x: Array) -> Beliefs:
        mean, deviation = self._frame
        laws = beliefs.laws
        changed = laws.around(mean, 0.0)._replace(premium=x / [1, deviation])
        return beliefs._replace(laws=changed.around(laws.centre, laws.reach))


def _slopes_down(jacobian: Array) -> bool:
    return bool(np.linalg.eigvalsh(jacobian + jacobian.T).max() < -1e-6)
