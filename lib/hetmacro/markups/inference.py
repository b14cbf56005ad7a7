"""Standard errors and tests for the method of moments, (A.22) and (A.23).

The model's moments carry no simulation noise, so the paper's factor for it is one.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.stats import chi2

from hetmacro.numerics.arrays import Array, BoolArray
from hetmacro.numerics.checks import require

LEAST_INFORMATION = 1e-3  # weaker directions cannot be told from the error of a finite difference


def whitening(covariance: Array) -> Array:
    """A matrix R with R'R = W, the inverse of the covariance of the moments' sampling errors."""
    sd = np.sqrt(np.diag(covariance))
    require(
        sd.min() > 0 and np.linalg.eigvalsh(covariance / np.outer(sd, sd))[0] > 1e-10,
        "the moments' covariance matrix is singular: is a series constant, or given twice?",
    )
    return np.linalg.inv(np.linalg.cholesky(covariance / np.outer(sd, sd))) / sd


@dataclass(frozen=True)
class Inference:
    """What follows from the `errors` (model less data) at an estimate, and their `jacobian`.

    `covariance` is that of the data's moments, and its inverse is the weighting matrix.
    `at_bound` marks the parameters that ended at an end of their range.
    """

    errors: Array
    jacobian: Array
    covariance: Array
    at_bound: BoolArray

    @cached_property
    def _svd(self) -> tuple[Array, Array, Array]:
        return np.linalg.svd(whitening(self.covariance) @ self.jacobian, full_matrices=False)

    @property
    def information(self) -> Array:
        """For each of `directions`, the standard errors by which a unit step moves the moments."""
        return np.maximum(self._svd[1], LEAST_INFORMATION)

    @property
    def directions(self) -> Array:
        """Rows of unit length in parameter space, best identified first."""
        return self._svd[2]

    @property
    def standard_errors(self) -> Array:
        """Roots of the diagonal of (D'WD)^-1; lower bounds if some direction has no information."""
        return np.linalg.norm(self.directions / self.information[:, None], axis=0)

    @property
    def t_statistics(self) -> Array:
        """Each error over its standard deviation, from W^-1 - D V D'.

        Parameters at a bound count as fixed. Any part of the errors that the others could remove
        is left out: it is zero at an exact minimum, and would be divided by zero.
        """
        R = whitening(self.covariance)
        U, strength, _ = np.linalg.svd(R @ self.jacobian[:, ~self.at_bound])
        unfitted = U[:, np.sum(strength > LEAST_INFORMATION) :]
        loadings = np.linalg.solve(R, unfitted)
        sd = np.linalg.norm(loadings, axis=1) + 1e-9 * np.sqrt(np.diag(self.covariance))
        return loadings @ unfitted.T @ R @ self.errors / sd

    @property
    def j_statistic(self) -> float:
        """Hansen's J, the weighted sum of squared errors."""
        return float(np.sum((whitening(self.covariance) @ self.errors) ** 2))

    @property
    def degrees_of_freedom(self) -> int:
        """Moments less parameters."""
        return self.jacobian.shape[0] - self.jacobian.shape[1]

    @property
    def p_value(self) -> float:
        """The chance of a larger J if the model were true."""
        return float(chi2.sf(self.j_statistic, self.degrees_of_freedom))
