"""Where the search for prices starts: at the riskless economy, or at one that is already solved."""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from hetmacro.markups.calibration import Calibration
from hetmacro.markups.chains import interpolation_in_tfp
from hetmacro.markups.markets import Economy
from hetmacro.markups.preferences import marginal_felicity
from hetmacro.numerics.arrays import Array


class Guess(NamedTuple):
    """Log prices, and if they are known, a value function and the slopes of `sensitivity`."""

    x: Array
    V: Array | None = None
    slopes: tuple[Array, Array] | None = None


def riskless_prices(calibration: Calibration) -> Array:
    """x in the steady state without any risk."""
    rest = calibration.benchmark
    profits = (rest.p - 1) * rest.c * (calibration.profits == "rebated")
    return np.log([[rest.k], [rest.p], [max(profits, calibration.income_floor)]])


def carried_over(solved: Economy, calibration: Calibration) -> Guess:
    """A guess from another economy, relative to each one's riskless benchmark."""
    old, new = solved.calibration, calibration
    x = solved.x + riskless_prices(new) - riskless_prices(old)
    steps = _steps_in_new_units(solved, new)
    if old.n_a != new.n_a:
        weights = interpolation_in_tfp(old.n_a, new.n_a)
        x = x @ weights.T
        steps = np.exp(np.einsum("na,kabe->knbe", weights, np.log(np.maximum(steps, 1e-300))))
    V = np.concatenate([0 * steps[:1], steps]).cumsum(axis=0)
    if (old.n_k, old.grid_power) != (new.n_k, new.grid_power):
        V = PchipInterpolator(old.k_grid / old.k_grid[-1], V)(new.k_grid / new.k_grid[-1])
    return Guess(x, V, solved.slopes if V.shape == solved.V.shape else None)


def _steps_in_new_units(solved: Economy, new: Calibration) -> Array:
    """The steps of a V under which households with other tastes would consume as these do."""
    old = solved.calibration
    c = (solved.policy.c[1:] + solved.policy.c[:-1]) / 2

    def worth(m: Calibration) -> Array:
        rest = m.benchmark
        return rest.k * marginal_felicity(c * rest.c / old.benchmark.c, m.gamma, m.theta) / rest.p

    return np.diff(solved.V, axis=0) * worth(new) / worth(old)
