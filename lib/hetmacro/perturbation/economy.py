"""The economy of section 2: capital, bonds, income risk and penalties on holdings.

Capital K and efficiency Psi are means over agents, and z and psi are levels, as the calibration of
section 5.1 implies. A bond pays 1 and costs p. The state b is the face value of an agent's bonds,
so the paper's b, the amount invested in them, is p b. `PAPER` is the paper's calibration.
"""

import math
from dataclasses import dataclass
from typing import Any

from hetmacro.numerics.checks import require
from hetmacro.numerics.declarations import ANY, FLAG, POSITIVE, Declared, parameter
from hetmacro.perturbation.model import Expectation, Model, Variables
from hetmacro.perturbation.series import Series, exp, mean
from hetmacro.perturbation.shocks import uniform

Value = Any  # a number, an array or a series


@dataclass(frozen=True, kw_only=True)
class Calibration(Declared):
    """The numbers of section 5.1, and two ways to read the text.

    Section 2.2 writes productivity as exp(z). Equations 10 and 11 count bonds in the penalty at
    what they cost: for that, start from `PAPER`.
    """

    alpha: float = parameter(1 / 3, "(0, 0.9]", "capital's share of output")
    beta: float = parameter(0.95, "(0, 1)", "discount factor")
    gamma: float = parameter(2.0, "(0, 50]", "relative risk aversion")
    delta: float = parameter(0.1, "[0, 1]", "depreciation rate")
    nu_1: float = parameter(3.0, "[0, inf)", "weight of the penalty on wealth near k_lower")
    nu_2: float = parameter(
        0.01, "[0, inf)", "weight of the penalty on capital away from its steady state"
    )
    nu_3: float = parameter(0.0, "[0, inf)", "weight of the penalty on bond holdings")
    k_lower: float = parameter(-0.1, ANY, "wealth at which the penalty becomes infinite")
    rho_z: float = parameter(0.75, "(-1, 1)", "persistence of productivity")
    sigma_z: float = parameter(0.00661, "[0, 100]", "response of productivity to its innovation")
    psi_intercept: float = parameter(0.4, POSITIVE, "intercept in the law of labor efficiency")
    rho_psi: float = parameter(0.55555, "(-1, 1)", "persistence of labor efficiency")
    psi_vol_intercept: float = parameter(
        0.48989, "[-100, 100]", "response of efficiency to its innovation, at efficiency zero"
    )
    psi_vol_slope: float = parameter(
        -0.28381, "[-100, 100]", "change in that response per unit of efficiency"
    )
    shock_bound: float = parameter(
        0.1, "[0, 100]", "innovations are uniform between minus and plus this bound"
    )
    tfp_in_logs: bool = parameter(False, FLAG, "whether productivity is exp(z)")
    penalize_face_value: bool = parameter(True, FLAG, "whether bonds count at what they will pay")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            self.k_lower < self.k_ss,
            f"k_lower must lie below steady-state capital, {self.k_ss:.4g}, not at {self.k_lower}",
        )

    @property
    def tfp_ss(self) -> float:
        """Productivity at z = 1."""
        return math.e if self.tfp_in_logs else 1.0

    @property
    def k_ss(self) -> float:
        """Capital per head at which the return is 1 / beta."""
        rental = 1 / self.beta - 1 + self.delta
        return (self.alpha * self.tfp_ss / rental) ** (1 / (1 - self.alpha))

    @property
    def c_ss(self) -> float:
        """Output less depreciation."""
        return self.tfp_ss * self.k_ss**self.alpha - self.delta * self.k_ss

    @property
    def psi_ss(self) -> float:
        """Mean labor efficiency."""
        return self.psi_intercept / (1 - self.rho_psi)


PAPER = Calibration(penalize_face_value=False)


def factor_prices(cal: Calibration, K: Value, tfp: Value) -> tuple[Value, Value]:
    """The gross return on capital and the wage."""
    output = tfp * K**cal.alpha
    return 1 - cal.delta + cal.alpha * output / K, (1 - cal.alpha) * output


def marginal_penalties(cal: Calibration, k: Value, b: Value) -> tuple[Value, Value]:
    """The slopes of equation 2 in capital and in bonds. Both are zero at the steady state."""
    barrier = 2 * cal.nu_1 * ((cal.k_ss - cal.k_lower) ** -3 - (k + b - cal.k_lower) ** -3)
    return barrier + 2 * cal.nu_2 * (k - cal.k_ss), barrier + 2 * cal.nu_3 * b


def penalties_per_unit(cal: Calibration, k: Value, b: Value, p: Value) -> tuple[Value, Value]:
    """What one more unit of capital, and one more bond of price p, add to the penalty."""
    counted_at = 1.0 if cal.penalize_face_value else p
    on_capital, on_bonds = marginal_penalties(cal, k, counted_at * b)
    return on_capital, counted_at * on_bonds


def model(cal: Calibration) -> Model:
    """The economy, posed for `solver.solve`."""

    def transition(now: Variables, shocks: Variables) -> dict[str, Series]:
        volatility = cal.psi_vol_intercept + cal.psi_vol_slope * now.psi
        return {
            "k": now.k_next,
            "b": now.b_next,
            "psi": cal.psi_intercept + cal.rho_psi * now.psi + volatility * shocks.theta,
            "z": 1 - cal.rho_z + cal.rho_z * now.z + cal.sigma_z * shocks.epsilon,
        }

    def residuals(now: Variables, expect_next: Expectation) -> dict[str, Series]:
        R, w = factor_prices(cal, mean(now.k), exp(now.z) if cal.tfp_in_logs else now.z)
        resources = R * now.k + now.b + w * now.psi / mean(now.psi)
        u_c = now.c**-cal.gamma
        on_capital, on_bonds = penalties_per_unit(cal, now.k_next, now.b_next, now.p)
        return {
            "budget": now.c + now.k_next + now.p * now.b_next - resources,
            "capital": cal.beta * (expect_next(R * u_c) - on_capital) - u_c,
            "bonds": cal.beta * (expect_next(u_c) - on_bonds) - now.p * u_c,
            "bond market": mean(now.b_next),
        }

    return Model(
        own_states={"k": cal.k_ss, "b": 0.0, "psi": cal.psi_ss},
        common_states={"z": 1.0},
        choices={"c": cal.c_ss, "k_next": cal.k_ss, "b_next": 0.0},
        prices={"p": cal.beta},
        own_shocks={"theta": uniform(cal.shock_bound)},
        common_shocks={"epsilon": uniform(cal.shock_bound)},
        transition=transition,
        residuals=residuals,
        advice="raise nu_1, nu_2 or nu_3, as it takes two penalties to pin down two holdings",
    )
