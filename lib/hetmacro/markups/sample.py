"""Moments of quarterly data, and the covariance of their sampling errors."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse
from scipy.linalg import block_diag
from scipy.sparse.linalg import spsolve

from hetmacro.markups.moments import CYCLE, WEALTH, defined_statistics, without_noise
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
    return logs - _hp_trend(logs, hp_lambda) if hp_lambda else logs


def _hp_trend(x: Array, hp_lambda: float) -> Array:
    """Solve (1 + lambda D'D) trend = x, where D takes second differences."""
    D = sparse.diags_array([1.0, -2.0, 1.0], offsets=[0, 1, 2], shape=(len(x) - 2, len(x)))
    return spsolve((sparse.eye_array(len(x)) + hp_lambda * D.T @ D).tocsc(), x).reshape(x.shape)


def newey_west(terms: Array, *, lags: int) -> Array:
    """The covariance matrix of the columns' means, allowing for autocorrelation up to `lags`."""
    T = len(terms)
    require_count(0, T - 1, newey_west_lags=lags)
    x = terms - terms.mean(axis=0)
    one_side = sum((1 - j / (lags + 1)) * x[j:].T @ x[: T - j] for j in range(lags + 1))
    return (one_side + np.transpose(one_side) - x.T @ x) / T**2


def moment_terms(cycle: Array) -> Array:
    """The products whose means are Table 2's moments, with a row for each quarter but the first."""
    now = cycle[1:]
    T = len(cycle)
    return np.column_stack(
        [now[:, i] * cycle[1 - lag : T - lag, j] for i, j, lag in CYCLE.values()]
    )


def sample_targets(levels: Array, *, hp_lambda: float = 1600.0, lags: int = 5) -> Targets:
    """Table 2's eleven moments from columns of output, hours, consumption and investment.

    The first quarter serves only as a lag.
    """
    terms = moment_terms(cycles(np.asarray(levels, dtype=float), hp_lambda=hp_lambda))
    moments = dict(zip(CYCLE, terms.mean(axis=0).tolist(), strict=True))
    return Targets(moments, newey_west(terms, lags=lags))


def sample_statistics(levels: Array, *, hp_lambda: float = 1600.0) -> dict[str, float]:
    """Table 3's statistics of the same columns, less those of any `still_series`.

    An autocorrelation is the correlation of a series with its lag, so it lies between -1 and 1.
    """
    x = cycles(np.asarray(levels, dtype=float), hp_lambda=hp_lambda)
    moments = dict(zip(CYCLE, moment_terms(x).mean(axis=0).tolist(), strict=True))
    found = defined_statistics(without_noise(moments, still_series(levels, hp_lambda=hp_lambda)))
    for name, now, before in zip("ylci", x[1:].T, x[:-1].T, strict=True):
        if f"ac_{name}" in found:
            found[f"ac_{name}"] = float(now @ before / np.sqrt((now @ now) * (before @ before)))
    return found


def still_series(levels: Array, *, hp_lambda: float = 1600.0) -> str:
    """The letters, of "ylci", of the columns whose cycle is only the rounding of their numbers."""
    levels = np.asarray(levels, dtype=float)
    sd = cycles(levels, hp_lambda=hp_lambda).std(axis=0)
    noise = [_rounding_error(level) for level in levels.T]
    return "".join(x for j, x in enumerate("ylci") if sd[j] < 1.5 * noise[j])


def _rounding_error(level: Array) -> float:
    """The standard deviation that rounding to its last digit adds to the log of a series."""
    units = 10.0 ** (np.floor(np.log10(level.max())) - np.arange(7))
    exact = [u for u in units if np.allclose(level / u, np.round(level / u), rtol=0, atol=1e-6)]
    return float(max(exact, default=units[-1]) * np.sqrt(np.mean(level**-2.0) / 12))
