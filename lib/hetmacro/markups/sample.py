"""Moments of quarterly data, and the covariance of their sampling errors."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg import block_diag
from statsmodels.tsa.filters.hp_filter import hpfilter

from hetmacro.markups.moments import CYCLE, WEALTH
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count, require_in, require_positive

FEWEST_QUARTERS = 24


@dataclass(frozen=True)
class Targets:
    """Moments to be matched, by name, and the `covariance` matrix of their sampling errors."""

    moments: dict[str, float]
    covariance: Array

    def with_wealth(self, shares: tuple[float, ...], errors: tuple[float, ...]) -> Self:
        """Add the bottom and top 5% shares, with standard errors independent of all others."""
        require(len(shares) == len(errors) == 2, "wealth_shares and wealth_errors must be pairs")
        for share, error in zip(shares, errors, strict=True):
            require_in("[-1, 1]", wealth_shares=share)
            require_positive(wealth_errors=error)
        moments = self.moments | dict(zip(WEALTH, shares, strict=True))
        return type(self)(moments, block_diag(self.covariance, np.diag(errors) ** 2))

    def diagonal(self) -> Self:
        """The same targets, with their errors taken to be uncorrelated."""
        return type(self)(self.moments, np.diag(np.diag(self.covariance)))


def cycles(levels: Array, *, hp_lambda: float) -> Array:
    """The log of each column less its HP trend, or less its mean if `hp_lambda` is 0."""
    require_in("[0, 1e9]", hp_lambda=hp_lambda)
    require(np.all(levels > 0), "the series must be levels above zero, since we take their logs")
    require(
        len(levels) >= FEWEST_QUARTERS,
        f"the sample has {len(levels)} quarters, and the moments need at least {FEWEST_QUARTERS}",
    )
    logs = np.log(levels) - np.log(levels).mean(axis=0)
    return np.column_stack([hpfilter(x, hp_lambda)[0] for x in logs.T]) if hp_lambda else logs


def newey_west(terms: Array, *, lags: int) -> Array:
    """The covariance matrix of the columns' means, allowing for autocorrelation up to `lags`."""
    T = len(terms)
    require_count(0, T - 1, newey_west_lags=lags)
    x = terms - terms.mean(axis=0)
    one_side = sum((1 - j / (lags + 1)) * x[j:].T @ x[: T - j] for j in range(lags + 1))
    return (one_side + np.transpose(one_side) - x.T @ x) / T**2


def sample_targets(levels: Array, *, hp_lambda: float = 1600.0, lags: int = 5) -> Targets:
    """Table 2's eleven moments from columns of output, hours, consumption and investment.

    The first quarter serves only as a lag.
    """
    x = cycles(np.asarray(levels, dtype=float), hp_lambda=hp_lambda)
    terms = np.column_stack(
        [x[1:, i] * x[1 - lag : len(x) - lag, j] for i, j, lag in CYCLE.values()]
    )
    moments = dict(zip(CYCLE, terms.mean(axis=0).tolist(), strict=True))
    return Targets(moments, newey_west(terms, lags=lags))
