"""The endowment, eqs. (1) to (3), and the preferences that all households share.

The states are g, growth less `mu_y`; x, its persistent part; and s2, the variance of the growth
shock in units of `sigma_y` squared.
"""

from dataclasses import dataclass

import numpy as np

from hetmacro.longrun.errors import UnitElasticityError
from hetmacro.longrun.model import Variables
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_in
from hetmacro.numerics.declarations import Declared, parameter

STATES = ("g", "x", "s2")
SHOCKS = ("growth", "trend", "variance")
FLOORS = {"s2": 0.0}
CURVATURES = "[0.01, 1000]"


def require_curvature(**values: float) -> None:
    """Require a usable inverse elasticity or risk aversion, which one is not."""
    require_in(CURVATURES, **values)
    for name, value in values.items():
        if abs(value - 1) < 0.999e-3:
            raise UnitElasticityError(
                f"{name} = {value} is not supported: the Epstein-Zin equations used here "
                "degenerate at 1; use 0.999 or 1.001 to approach that limit"
            )


def require_stationary(**values: float) -> None:
    """Require persistences that leave a steady state."""
    for name, value in values.items():
        require(value not in (-1, 1), f"{name} = {value} is a unit root: there is no steady state")
    require_in("(-1, 1)", **values)


@dataclass(frozen=True, kw_only=True)
class Calibration(Declared):
    """The endowment, and the preferences of any type that has none of its own.

    By default it is the monthly calibration of Bansal and Yaron (2004), in square-root form.
    Divided by `sigma_y`, `vol_of_vol` is a fraction of the mean variance.
    """

    mu_y: float = parameter(0.0015, "(-1, 1)", "mean log growth of the endowment, per period")
    rho_x: float = parameter(0.979, "(-1, 1)", "persistence of the trend in growth")
    sigma_x: float = parameter(0.044, "[0, 10]", "size of trend shocks, relative to growth shocks")
    sigma_y: float = parameter(0.0078, "(0, 1)", "s.d. of growth shocks, at the mean variance")
    rho_sigma: float = parameter(0.987, "(-1, 1)", "persistence of the variance")
    vol_of_vol: float = parameter(2.3e-6 / 0.0078, "[0, 1)", "size of variance shocks")
    beta: float = parameter(0.998, "(0, 1)", "discount factor, per period")
    psi: float = parameter(2 / 3, CURVATURES, "inverse elasticity of intertemporal substitution")
    periods_per_year: int = parameter(12, "[1, 366]", "periods in a year, for annual rates")

    def __post_init__(self) -> None:
        require_stationary(rho_x=self.rho_x, rho_sigma=self.rho_sigma)
        super().__post_init__()
        require_curvature(psi=self.psi)

    @property
    def percent_a_year(self) -> float:
        """The factor that turns a log rate per period into percent a year."""
        return 100.0 * self.periods_per_year

    @property
    def sd_x(self) -> float:
        """The unconditional standard deviation of x."""
        return self.sigma_x * self.sigma_y / (1 - self.rho_x**2) ** 0.5

    @property
    def sd_s2(self) -> float:
        """The unconditional standard deviation of s2, whose mean is one."""
        return self.vol_of_vol / self.sigma_y / (1 - self.rho_sigma**2) ** 0.5

    def transition(self, now: Variables, eps: Variables) -> dict[str, Array]:
        """Next period's g, x and s2."""
        sigma = self.sigma_y * np.sqrt(now.s2)
        news = self.vol_of_vol * sigma * eps.variance / self.sigma_y**2
        return {
            "g": now.x + sigma * eps.growth,
            "x": self.rho_x * now.x + self.sigma_x * sigma * eps.trend,
            "s2": 1 + self.rho_sigma * (now.s2 - 1) + news,
        }

    def value(self, omega: Array | float) -> Array:
        """log V/C from the log wealth-consumption ratio, eq. (14)."""
        return (np.log(1 - self.beta) + omega) / (1 - self.psi)

    def certainty_equivalent(self, omega: Array | float) -> Array:
        """log CE/C from the log wealth-consumption ratio, eq. (15)."""
        return np.log((1 - self.beta) / self.beta * (np.exp(omega) - 1)) / (1 - self.psi)


# The quarterly calibration in the author's Dynare file. His Julia files have 0.74 for 0.074.
SOURCE = Calibration(
    mu_y=0.0048,
    rho_x=0.99**3,
    sigma_x=0.074 * (3 * (1 - 0.99**6)) ** 0.5,
    sigma_y=0.0021 * 3**0.5,
    rho_sigma=0.99**3,
    vol_of_vol=0.0014 * 3**0.5,
    beta=0.999**3,
    psi=2.0,
    periods_per_year=4,
)
SOURCE_GAMMA = 9.0
