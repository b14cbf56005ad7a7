"""The tree's price by perturbation (section 6.3)."""

import math

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from hetmacro.numerics.arrays import Array
from hetmacro.perturbation.model import Expectation, Model, Variables
from hetmacro.perturbation.series import Series, exp, log, variables
from hetmacro.perturbation.shocks import normal
from hetmacro.perturbation.substitution import as_columns, substitution
from hetmacro.perturbation.tree import Calibration


def model(cal: Calibration, *, taste_risk_only: bool = False) -> Model:
    """Equation 29, posed for `solver.solve`.

    Sigma scales all three shocks, as in section 6.3. With `taste_risk_only` it leaves consumption
    risk at full size, so the expansion starts from a price that already allows for that risk.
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


def in_levels(f: Series) -> Series:
    """The expansion of the same function in A - 1 and B - 1, which take the places of a and b."""
    ring, x = f.ring, variables(f.ring)
    images = as_columns(ring, [log(1 + x["a"]), log(1 + x["b"]), x["sigma"]])
    return Series(ring, substitution(ring, ring, images, ring.order) @ f.coefficients)


def at(f: Series, a: ArrayLike, b: ArrayLike) -> Array:
    """A polynomial in (a, b, sigma) at sigma = 1, for many dates at once."""
    powers = f.ring.sum_over_factors(np.eye(3, dtype=np.int64))
    table = np.zeros((f.ring.order + 1, f.ring.order + 1))
    np.add.at(table, (powers[:, 0], powers[:, 1]), f.coefficients)
    a, b = np.broadcast_arrays(a, b)
    return np.asarray(polyval(b, polyval(a, table), tensor=False))
