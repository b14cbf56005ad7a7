"""How large J is in samples of our length when the model is true.

The chi-squared law takes the moments' covariance as known. Estimated from a few hundred persistent
quarters, it is too small in some directions, and the test rejects far too often.
"""

import numpy as np
from scipy.linalg import solve_discrete_lyapunov

from hetmacro.markups.inference import whitening
from hetmacro.markups.moments import CYCLE
from hetmacro.markups.sample import moment_terms, newey_west
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_count

BURN_IN = 200  # quarters
LARGEST_ROOT = 0.98  # a fitted VAR that is more persistent is slowed to this, to have moments


def bootstrap_j(
    cycle: Array, *, lags: int = 5, n_samples: int = 2000, n_outside: int = 0, seed: int = 0
) -> Array:
    """J at the true moments, in samples from a VAR(2) fitted to the columns of `cycle`.

    Each sample resamples the residuals, and estimates its own weights with `lags` lags. `n_outside`
    further moments have normal errors of known size, as the wealth shares do. No parameter is
    fitted, and fitting can only lower J, so a p-value from these is an upper bound.
    """
    require_count(20, 100_000, n_bootstrap=n_samples)
    require_count(0, 100, n_outside=n_outside)
    require_count(0, 2**63 - 1, seed=seed)
    rng = np.random.default_rng(seed)
    companion, residuals = fitted_var(cycle)
    truth = var_moments(companion, residuals)
    J = np.empty(n_samples)
    for i, sample in enumerate(_samples(companion, residuals, len(cycle), n_samples, rng)):
        terms = moment_terms(sample)
        errors = whitening(newey_west(terms, lags=lags)) @ (terms.mean(axis=0) - truth)
        J[i] = errors @ errors
    return J + np.sum(rng.normal(size=(n_outside, n_samples)) ** 2, axis=0)


def p_value(j_statistic: float, draws: Array) -> float:
    """The share of draws at least as large. The sample counts as one, so it is never zero."""
    return float((1 + np.sum(draws >= j_statistic)) / (1 + len(draws)))


def fitted_var(cycle: Array) -> tuple[Array, Array]:
    """The companion matrix of a stationary VAR(2), and residuals with a mean of zero."""
    n = cycle.shape[1]
    now, lagged = cycle[2:], np.hstack([cycle[1:-1], cycle[:-2]])
    coefficients = np.linalg.lstsq(lagged, now)[0]
    residuals = now - lagged @ coefficients
    companion = np.vstack([coefficients.T, np.eye(n, 2 * n)])
    slowing = min(1.0, LARGEST_ROOT / np.abs(np.linalg.eigvals(companion)).max())
    companion[:n] *= np.repeat([slowing, slowing**2], n)
    return companion, residuals - residuals.mean(axis=0)


def var_moments(companion: Array, residuals: Array) -> Array:
    """Table 2's eleven moments in the VAR's stationary law."""
    n = residuals.shape[1]
    shocks = np.pad(residuals.T @ residuals / len(residuals), (0, n))
    covariance = solve_discrete_lyapunov(companion, shocks)
    return np.array([covariance[i, j + lag * n] for i, j, lag in CYCLE.values()])


def _samples(
    companion: Array, residuals: Array, quarters: int, n_samples: int, rng: np.random.Generator
) -> Array:
    """Indexed [sample, quarter, series]."""
    n = residuals.shape[1]
    state = np.zeros((n_samples, 2 * n))
    samples = np.empty((n_samples, quarters, n))
    for t in range(-BURN_IN, quarters):
        state = state @ companion.T
        state[:, :n] += residuals[rng.integers(len(residuals), size=n_samples)]
        samples[:, max(t, 0)] = state[:, :n]
    return samples
