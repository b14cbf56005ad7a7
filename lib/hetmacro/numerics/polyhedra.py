"""The nearest points of many small polyhedra that have the same normals."""

from itertools import combinations

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require

_ROUNDING = 1e-13  # relative to the size of a point


class Polyhedra:
    """For each column of h, the points z with A z <= h."""

    def __init__(self, A: Array, h: Array) -> None:
        lengths = np.linalg.norm(A, axis=1, keepdims=True)
        self.A, self.h = A / lengths, h / lengths
        rows = range(len(A))
        faces = (list(x) for size in range(A.shape[1] + 1) for x in combinations(rows, size))
        self._faces = [x for x in faces if not x or np.linalg.matrix_rank(A[x]) == len(x)]
        self._onto = [np.linalg.pinv(self.A[face]) for face in self._faces]

    def nearest(self, y: Array) -> tuple[Array, Array]:
        """The point of each that is nearest to its column of y, and the face on which that lies.

        It is the nearest of the projections on the faces, among those that break no constraint.
        """
        z, which = np.full(y.shape, np.nan), np.zeros(y.shape[1], dtype=int)
        least = np.full(y.shape[1], np.inf)
        excess = self.A @ y - self.h
        slack = _ROUNDING * np.abs(y).sum(axis=0)
        with np.errstate(invalid="ignore"):  # an infinite limit has no face
            for number, (face, onto) in enumerate(zip(self._faces, self._onto, strict=True)):
                move = onto @ excess[face]
                distance = (move**2).sum(axis=0)
                rounding = slack + _ROUNDING * np.sqrt(distance)
                is_better = (distance < least) & (excess - self.A @ move <= rounding).all(axis=0)
                z = np.where(is_better, y - move, z)
                least = np.where(is_better, distance, least)
                which[is_better] = number
        require(np.isfinite(least).all(), "in some states the constraints contradict each other")
        return z, which

    def slope(self, weights: Array, which: Array) -> Array:
        """The weighted sum of dz/dy, which for each point projects along its face."""
        totals = np.bincount(which, weights, len(self._faces))
        pairs = zip(self._faces, self._onto, strict=True)
        along = [np.eye(self.A.shape[1]) - onto @ self.A[face] for face, onto in pairs]
        return np.tensordot(totals, along, axes=1)
