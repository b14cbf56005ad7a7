"""Close approximations to an equilibrium, for tasks that need thousands of them."""

from dataclasses import replace

import numpy as np

from hetmacro.markups.blocks import BlockLU
from hetmacro.markups.calibration import Calibration
from hetmacro.markups.equilibrium import ROUGH, equilibrium, stepped
from hetmacro.markups.generator import stationary_mass
from hetmacro.markups.guesses import carried_over
from hetmacro.markups.household import best_policy
from hetmacro.markups.markets import Economy, economy_at, prices_at
from hetmacro.markups.preferences import monopoly_price
from hetmacro.markups.sensitivity import sensitivity

DISPERSED = 0.08  # a standard deviation of log TFP beyond which interpolation is too rough


def with_all_states(few: Economy, calibration: Calibration, *, tol: float) -> Economy:
    """The economy with more TFP states than `few` has, with its prices and V interpolated in TFP.

    Choices, the distribution and the markup are then found in every state. Where TFP is dispersed
    the prices are found too, to `tol`.
    """
    m = calibration
    if m.sigma_a > DISPERSED * np.sqrt(1 - m.rho_a**2):
        return equilibrium(m, few, tol=tol)
    x, V, _ = carried_over(few, m)
    assert V is not None
    policy = best_policy(m, prices_at(m, x), V)
    mass, _ = stationary_mass(policy.A, BlockLU)
    economy = Economy(m, x, V, policy, mass.reshape(V.shape))
    log_p = np.log(monopoly_price(economy.elasticity))
    return replace(economy, x=np.array([x[0], log_p, x[2]]))


class Neighbourhood:
    """Equilibria at parameters close to those of a solved one, right to first order in the change.

    Each takes one Newton step in prices, with the solved economy's exact Jacobian.
    """

    def __init__(self, centre: Economy) -> None:
        self.centre, factored = economy_at(centre.calibration, centre.x, centre.V)
        self.jacobian, self.dV = sensitivity(self.centre, *factored)

    def at(self, calibration: Calibration) -> Economy:
        """The economy at these parameters."""
        x, V, _ = carried_over(self.centre, calibration)
        first, _ = economy_at(calibration, x, V, tol=ROUGH)
        step = -np.linalg.solve(self.jacobian, first.residual.ravel())
        return economy_at(calibration, *stepped(first, step, self.dV), tol=ROUGH)[0]
