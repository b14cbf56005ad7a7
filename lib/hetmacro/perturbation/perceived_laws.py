"""The tree's price under a perceived law of motion (section 6.2).

The agent forecasts v' = c_0 + c_1 v + c_2 v^2 + c_eta eta', with c_2 = 0 in a linear law. The
forecast gives prices, a regression on those prices gives a new forecast, and so on.
"""

from dataclasses import dataclass

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_in
from hetmacro.numerics.errors import ConvergenceError
from hetmacro.numerics.fixed_points import fixed_point
from hetmacro.perturbation.tree import Calibration, Sample

TOLERANCE = 1e-9  # on the coefficients, with prices in units of g / (1 - g)


@dataclass(frozen=True, kw_only=True)
class Law:
    """A law that its own prices confirm: (c_0, c_1, c_2, c_eta), those prices, and the fit."""

    coefficients: Array
    prices: Array
    r_squared: float


def linear_law(cal: Calibration, sample: Sample, *, step: float = 1.0, max_iter: int = 20_000) -> Law:
    """Iterate from the forecast that the price stays at g / (1 - g)."""
    start = np.array([cal.g / (1 - cal.g), 0.0, 0.0, 0.0])
    return _iterate(cal, sample, start, degree=1, step=step, max_iter=max_iter)


def quadratic_law(
    cal: Calibration, sample: Sample, start: Law, *, step: float = 1.0, max_iter: int = 20_000
) -> Law:
    """Iterate from another law, going a fraction `step` of the way to each new regression."""
    return _iterate(cal, sample, start.coefficients, degree=2, step=step, max_iter=max_iter)


def _iterate(
    cal: Calibration, sample: Sample, start: Array, *, degree: int, step: float, max_iter: int
) -> Law:
    require_in("(0, 1]", step=step)
    shock = cal.sigma_a + cal.sigma_b
    require(shock > 0, "a law of motion needs prices that move: raise sigma_a or sigma_b")
    m = cal.g * np.exp((cal.rho_a - 1) * sample.a + (cal.rho_b - 1) * sample.b + shock**2 / 2)
    units = (cal.g / (1 - cal.g)) ** np.array([1, 0, -1, 1])

    def update(scaled: Array) -> Array:
        fitted, _ = _regression(_prices(m, shock, scaled * units), sample.eta, degree)
        return scaled + step * (fitted / units - scaled)

    coefficients = units * fixed_point(
        update,
        start / units,
        what="the perceived law of motion",
        tol=step * TOLERANCE,
        max_iter=max_iter,
        memory=0,
        advice="lower step or raise max_iter",
    )
    prices = _prices(m, shock, coefficients)
    _, r_squared = _regression(prices, sample.eta, degree)
    return Law(coefficients=coefficients, prices=prices, r_squared=r_squared)


def _prices(m: Array, shock: float, coefficients: Array) -> Array:
    """Solve v = m (1 + c_0 + c_1 v + c_2 v^2 + c_eta shock) for the root that is finite at c_2 = 0."""
    c_0, c_1, c_2, c_eta = coefficients
    level, slope = 1 + c_0 + c_eta * shock, 1 / m - c_1
    discriminant = slope**2 - 4 * c_2 * level
    if discriminant.min() >= 0 and (denominator := slope + np.sqrt(discriminant)).min() > 0:
        return 2 * level / denominator
    raise ConvergenceError("the perceived law of motion leaves no price at some dates: lower step")


def _regression(v: Array, eta: Array, degree: int) -> tuple[Array, float]:
    """Least squares of v' on powers of v and on eta', with the R-squared."""
    centre, spread = v.mean(), v.std()  # standardize, since normal equations lose digits
    x = (v - centre) / spread
    powers = [x[:-1], x[:-1] ** 2][:degree]
    X, y = np.array([np.ones(len(v) - 1), *powers, eta[1:]]), x[1:]
    moments = X @ y
    fit = np.linalg.solve(X @ X.T, moments)
    d_0, d_1, d_2 = *fit[:2], fit[2] if degree == 2 else 0.0
    shift = centre / spread
    coefficients = [
        centre + spread * (d_0 - d_1 * shift + d_2 * shift**2),
        d_1 - 2 * d_2 * shift,
        d_2 / spread,
        spread * fit[-1],
    ]
    return np.array(coefficients), float(1 - (y @ y - fit @ moments) / (len(y) * y.var()))
