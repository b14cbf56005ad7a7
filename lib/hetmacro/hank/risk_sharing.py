"""Optimal exposure to an aggregate shock: equations (14) to (16) of the paper, in goods.

A household is a state (e, a) at date -1, after saving and before its next income is drawn.
"""

from dataclasses import dataclass

import numpy as np

from hetmacro.hank.steady_state import SteadyState
from hetmacro.numerics.arrays import Array


@dataclass(frozen=True, eq=False)
class RiskSharing:
    """Each household's mass and its risk tolerance tau = -W'/W''."""

    mass: Array
    tolerance: Array

    def common_factor(self, m: Array) -> float:
        """lambda: the change in marginal utility that all share once risk has been traded.

        `m` is each household's dW'/W' under the default portfolio.
        """
        weights = self.mass * self.tolerance
        return float(np.vdot(weights, m) / weights.sum())

    def transfers(self, m: Array) -> Array:
        """The payments at date 0, summing to zero, that take every `m` to lambda."""
        return self.tolerance * (m - self.common_factor(m))


def risk_sharing(steady: SteadyState) -> RiskSharing:
    """Risk tolerance from W' = E[u'(c)] and W'' = E[u''(c) mpc], equations (33) and (34)."""
    household = steady.household
    u_c = household.marginal_utility(steady.c)
    u_cc = -u_c / (household.eis * steady.c)
    return RiskSharing(steady.D_saved, -(household.Pi @ u_c) / (household.Pi @ (u_cc * steady.mpc)))


def transfer_flows(steady: SteadyState, transfers: Array) -> Array:
    """Transfers at date 0 as extra saving at date -1, by the lower end of a grid interval.

    The grid holds assets before their return, so a unit of goods is worth 1/R on it. A household
    moves into the interval above its grid point, or at the top into the last one.
    """
    saving = steady.D_saved * transfers / steady.household.R
    saving[:, -2] += saving[:, -1]
    saving[:, -1] = 0
    return saving
