"""Aiyagari's economy, as Ahn and Moll solve it in QuantEcon's notebook on continuous time.

With CES tastes and no profits paid, a household has log utility of its *spending*. With a Frisch
elasticity of zero it works one hour, and its two states of employment are two levels of pay.
"""

import numpy as np

from hetmacro.markups.blocks import BlockLU
from hetmacro.markups.calibration import Calibration
from hetmacro.markups.generator import stationary_mass
from hetmacro.markups.household import Prices, solve_household
from hetmacro.numerics.checks import require, require_finite, require_positive

_RHO = 0.05  # the discount rate
_SWITCHING = 0.11  # the rate of moving to the other level of pay
_MOVED = float(-np.expm1(-2 * _SWITCHING) / 2)  # the chance of being there one unit of time later

AHN_MOLL = Calibration(
    alpha=0.33,
    delta=0.05,
    productivity=0.1,
    discount_factors=(float(np.exp(-_RHO)),) * 3,
    efficiencies=(1.0, 2.0),
    p_uu=1 - _MOVED,
    p_eu=_MOVED,
    gamma=0.0,
    frisch=0.0,
    profits="none",
    income_floor=1e-12,
    n_a=1,
    n_k=1000,
    k_max=40.0,
)


def capital_supply(calibration: Calibration, *, net_return: float, wage: float) -> float:
    """Households' mean wealth in the long run, at constant prices that need not clear markets."""
    m = calibration
    require(m.n_a == 1, "constant prices need n_a=1")
    require_finite(net_return=net_return)
    require_positive(wage=wage)
    prices = Prices(*np.array([[net_return + m.delta], [wage], [m.benchmark.p], [m.income_floor]]))
    _, policy, _ = solve_household(m, prices)
    mass, _ = stationary_mass(policy.A, BlockLU)
    return float(m.k_grid @ mass.sum(axis=1))
