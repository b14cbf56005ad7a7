"""Second moments of quarterly, HP-filtered aggregates, with no simulation."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from hetmacro.markups.process import FLOWS, Process, exponential_integrals
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_in

# Table 2's moments of the business cycle: the two series, and the lag of the second.
CYCLE = {
    **{f"var_{x.lower()}": (i, i, 0) for i, x in enumerate(FLOWS)},
    **{f"cov_y_{x.lower()}": (0, i, 0) for i, x in enumerate(FLOWS) if i > 0},
    **{f"acov_{x.lower()}": (i, i, 1) for i, x in enumerate(FLOWS)},
}
WEALTH = ("bottom5", "top5")
NOISE = 1e-9  # a standard deviation that the error of a solution could account for
# How tables head each moment and statistic.
DESCRIPTIONS = {
    name.format(x=x.lower()): text.format(X=x)
    for x in FLOWS
    for name, text in {
        "var_{x}": "variance of {X}",
        "cov_y_{x}": "covariance of Y and {X}",
        "acov_{x}": "autocovariance of {X}",
        "sd_{x}": "s.d. of {X}",
        "corr_y_{x}": "correlation of Y and {X}",
        "ac_{x}": "autocorrelation of {X}",
    }.items()
} | {"bottom5": "bottom 5% share", "top5": "top 5% share", "gini": "Gini coefficient"}


@cache
def filter_weights(hp_lambda: float) -> Array:
    """Weights w such that the cycle's covariance at lag n is the sum of w[abs j] Gamma(n + j).

    They are the Fourier coefficients of the filter's squared gain, cut off below about 1e-12.
    """
    require_in("[0, 1e9]", hp_lambda=hp_lambda)
    if hp_lambda == 0:
        return np.ones(1)
    lags = int(20 + 40 * hp_lambda**0.25)
    penalty = 4 * hp_lambda * (1 - np.cos(np.linspace(0, np.pi, 2 * lags + 1))) ** 2
    return np.fft.irfft((penalty / (1 + penalty)) ** 2)[:lags]


def autocovariances(process: Process, X: Array, *, quarter_length: float, lags: int) -> Array:
    """Gamma[n, i, j], the covariance of X_i's quarterly average with X_j's, n quarters earlier."""
    return _averaged(process.generator, X, process.weights[:, None] * X, quarter_length, lags)


def _averaged(
    generator: Array, X: Array, weighted: Array, quarter_length: float, lags: int
) -> Array:
    require_in("(0, 10]", quarter_length=quarter_length)
    P, once, twice = exponential_integrals(generator, X, quarter_length)
    earlier = weighted / quarter_length**2
    # The two averages integrate exp(G s) X against a tent, which is a second difference of `twice`.
    later = P @ twice + quarter_length * once - twice
    n = X.shape[1]
    while later.shape[1] < lags * n:  # each round doubles the number of lags
        later = np.hstack([later, P @ later])
        P = P @ P
    lagged = (later[:, : lags * n].T @ earlier).reshape(lags, n, n)
    return np.concatenate([[twice.T @ earlier + earlier.T @ twice], lagged])


def cycle_covariances(
    process: Process, X: Array, *, quarter_length: float, hp_lambda: float
) -> Array:
    """Gamma at lags 0 and 1 after the HP filter; `hp_lambda=0` leaves the series alone."""
    weighted = process.weights[:, None] * X
    return filtered_covariances(
        process.generator, X, weighted, quarter_length=quarter_length, hp_lambda=hp_lambda
    )


def filtered_covariances(
    generator: Array, X: Array, weighted: Array, *, quarter_length: float, hp_lambda: float
) -> Array:
    """The same for any series whose covariances at a distance s are (exp(G s) X)' `weighted`."""
    w = filter_weights(hp_lambda)
    Gamma = _averaged(generator, X, weighted, quarter_length, lags=len(w))
    both_ways = np.concatenate([Gamma[:0:-1].transpose(0, 2, 1), Gamma])
    symmetric = np.concatenate([w[:0:-1], w])
    return np.array([np.tensordot(symmetric, x, 1) for x in (both_ways[1:-1], both_ways[2:])])


def model_moments(
    process: Process, *, quarter_length: float = 0.25, hp_lambda: float = 1600.0
) -> dict[str, float]:
    """Table 2's moments, computed exactly.

    Parameters
    ----------
    process
        The aggregates, as in `Process.of(solve(calibration))`.
    quarter_length
        A quarter, in the model's unit of time.
    hp_lambda
        The smoothing of the HP filter; 0 is no filter.

    Returns
    -------
    dict
        Second moments of quarterly X / E[X], and the mean wealth shares if the model has them.
    """
    X = process.deviations(FLOWS)
    Gamma = cycle_covariances(process, X, quarter_length=quarter_length, hp_lambda=hp_lambda)
    moments = {name: float(Gamma[lag, i, j]) for name, (i, j, lag) in CYCLE.items()}
    return moments | {name: process.mean(name) for name in WEALTH if name in process.aggregates}


def statistics(moments: Mapping[str, float]) -> dict[str, float]:
    """Table 3's standard deviations, correlations and autocorrelations, from Table 2's moments.

    For data use `sample.sample_statistics`: in a sample, a series and its lag differ in variance.
    """
    still = _still(moments)
    require(
        not still,
        f"correlations need series that move, and {', '.join(still).upper()} would give only "
        "rounding noise: a model needs sigma_a and frisch above 0, and n_a above 1",
    )
    return defined_statistics(moments)


def defined_statistics(moments: Mapping[str, float]) -> dict[str, float]:
    """The same, but leaving out those of any series that does not move."""
    m = without_noise(moments)
    sd = {x: m[f"var_{x}"] ** 0.5 for x in "ylci" if f"var_{x}" in m}
    correlations = {x: m[f"cov_y_{x}"] / (sd["y"] * sd[x]) for x in "lci" if f"cov_y_{x}" in m}
    return {
        **{f"sd_{x}": value for x, value in sd.items()},
        **{f"corr_y_{x}": min(max(value, -1.0), 1.0) for x, value in correlations.items()},
        **{f"ac_{x}": m[f"acov_{x}"] / m[f"var_{x}"] for x in sd},
    }


def without_noise(moments: Mapping[str, float], still: str = "") -> dict[str, float]:
    """The moments, less those of series that do not move or are listed in `still`, as in "lc"."""
    dropped = {*still, *_still(moments)}
    return {name: x for name, x in moments.items() if dropped.isdisjoint(name.split("_")[1:])}


def _still(moments: Mapping[str, float]) -> list[str]:
    return [x for x in "ylci" if not moments.get(f"var_{x}", 0.0) > NOISE**2]
