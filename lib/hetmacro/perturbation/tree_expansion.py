"""The tree's price by perturbation (section 6.3)."""

import math

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy.special import factorial, pdtr

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_count
from hetmacro.perturbation.model import Expectation, Model, Variables
from hetmacro.perturbation.rings import MAX_DEGREE, Ring
from hetmacro.perturbation.series import Series, exp, log, variables
from hetmacro.perturbation.shocks import normal
from hetmacro.perturbation.substitution import as_columns, substitution
from hetmacro.perturbation.tree import Calibration, dividends


def model(cal: Calibration, *, taste_risk_only: bool = False) -> Model:
    """Equation 29, posed for `solver.solve`.

    Sigma scales all three shocks. With `taste_risk_only` it leaves consumption risk at full size,
    so the expansion starts from a price that already allows for that risk.
    """
    at_rest = cal.log_discount(1.0 if taste_risk_only else 0.0)

    def transition(now: Variables, shocks: Variables) -> dict[str, Series]:
        return {
            "a": cal.rho_a * now.a + cal.sigma_a * shocks.eta,
            "b": cal.rho_b * now.b + cal.sigma_b * shocks.eta,
        }

    def residuals(now: Variables, expect_next: Expectation) -> dict[str, Series]:
        g = exp(at_rest + (cal.log_discount(1.0) - at_rest) * now.sigma**2)
        taste = exp(now.a + now.b)
        return {"price": g * expect_next(taste * (1 + now.v)) / taste - now.v}

    return Model(
        common_states={"a": 0.0, "b": 0.0},
        prices={"v": 1 / math.expm1(-at_rest)},
        common_shocks={"eta": normal()},
        transition=transition,
        residuals=residuals,
        advice="lower beta, rho_a or rho_b",
    )


def truncated_in_states(cal: Calibration, *, order: int, risk_order: int | None = None) -> Series:
    """The expansion of section 4.4: `order` in (a, b), with each coefficient a series in sigma.

    Sigma scales all three shocks. Each series is summed at sigma = 1, up to the power `risk_order`
    or by default in full. The terms are those that `solver.solve` finds, but come from the closed
    form, which reaches far higher powers.
    """
    values, (on_a, on_b) = dividends(cal)
    if risk_order is not None:
        require_count(0, 2 * MAX_DEGREE, risk_order=risk_order)
        values = values * _shares_reached(cal, values, risk_order // 2)
    ring = Ring(order=order, common=["a", "b", "sigma"])
    i, j, in_sigma = ring.sum_over_factors(np.eye(3, dtype=np.int64)).T
    slopes = on_a ** i[:, None] * on_b ** j[:, None] @ values
    return Series(ring, (in_sigma == 0) * slopes / (factorial(i) * factorial(j)))


def _shares_reached(cal: Calibration, values: Array, terms: int) -> Array:
    """The share of each dividend's value in its series up to the power `terms` of sigma^2.

    Dividend t is worth g_0^t exp(sigma^2 x_t), so the share is a Poisson probability. The last
    value holds all later dividends too, which divides it by 1 - g(sigma).
    """
    riskless = cal.log_discount(0.0)
    t = np.arange(1, len(values) + 1)
    single = np.r_[values[:-1], values[-1] * (1 - cal.g)]
    x = (np.log(single.clip(1e-300)) - t * riskless).clip(0) * (single > 1e-300)
    shares = pdtr(terms, x)

    variance = variables(Ring(order=max(terms, 1), common=["variance"]))["variance"]
    g = exp(riskless + (cal.log_discount(1.0) - riskless) * variance)
    at_rest = 1 - g.constant
    tail = exp(x[-1] * (variance - 1)) / ((1 - g) / at_rest)
    shares[-1] = tail.truncated(terms).coefficients.sum() * (1 - cal.g) / at_rest
    return shares


def in_levels(f: Series) -> Series:
    """The expansion of the same function in A - 1 and B - 1, which take the places of a and b."""
    ring = f.ring
    x = variables(f.ring)
    images = as_columns(ring, [log(1 + x["a"]), log(1 + x["b"]), x["sigma"]])
    return Series(ring, substitution(ring, ring, images, ring.order) @ f.coefficients)


def at(f: Series, a: ArrayLike, b: ArrayLike) -> Array:
    """A polynomial in (a, b, sigma) at sigma = 1, for many dates at once."""
    powers = f.ring.sum_over_factors(np.eye(3, dtype=np.int64))
    table = np.zeros((f.ring.order + 1, f.ring.order + 1))
    np.add.at(table, (powers[:, 0], powers[:, 1]), f.coefficients)
    a, b = np.broadcast_arrays(a, b)
    return np.asarray(polyval(b, polyval(a, table), tensor=False))
