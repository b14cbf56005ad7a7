"""The price map F of section 4: from guessed prices to those that households' choices imply.

Its argument x has three rows and a column for each TFP state: the logs of capital per hour, of the
price of consumption and of lump-sum income.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hetmacro.markups.blocks import BlockLU
from hetmacro.markups.calibration import Calibration
from hetmacro.markups.generator import Factor, Factorization, stationary_mass
from hetmacro.markups.household import Policy, Prices, solve_household
from hetmacro.markups.preferences import demand_elasticity, marginal_felicity, monopoly_price
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.inequality import gini, shares


def prices_at(calibration: Calibration, x: Array) -> Prices:
    """Factor prices are marginal products, (3) and (4)."""
    alpha = calibration.alpha
    tfp = calibration.tfp_levels
    ratio, p, transfer = np.exp(x)
    return Prices(alpha * tfp * ratio ** (alpha - 1), (1 - alpha) * tfp * ratio**alpha, p, transfer)


@dataclass(frozen=True)
class Economy:
    """Households' choices at the prices `x`, and the long-run `mass` of each state.

    Aggregates are arrays over the TFP states: means conditional on each, as in (38) to (40).
    An equilibrium keeps the `slopes` that `sensitivity` last gave, for searches that start from it.
    """

    calibration: Calibration
    x: Array
    V: Array
    policy: Policy
    mass: Array
    slopes: tuple[Array, Array] | None = field(default=None, repr=False, compare=False)

    @cached_property
    def prices(self) -> Prices:
        """The prices that households take as given."""
        return prices_at(self.calibration, self.x)

    def mean(self, values: Array) -> Array:
        """The mean over households in each TFP state."""
        return (self.mass * values).sum(axis=0).sum(axis=(1, 2)) / self.calibration.tfp.pi

    @cached_property
    def wealth_mass(self) -> Array:
        """The distribution of wealth given TFP, indexed [a, k]."""
        return self.mass.sum(axis=(2, 3)).T / self.calibration.tfp.pi[:, None]

    @cached_property
    def K(self) -> Array:
        """Capital."""
        return self.mean(self.calibration.k_grid[:, None, None, None])

    @cached_property
    def L(self) -> Array:
        """Hours."""
        return self.mean(self.policy.hours)

    @cached_property
    def C(self) -> Array:
        """Consumption, in goods."""
        return self.mean(self.policy.c)

    @property
    def Y(self) -> Array:
        """Output."""
        alpha = self.calibration.alpha
        return self.calibration.tfp_levels * self.K**alpha * self.L ** (1 - alpha)

    @property
    def investment(self) -> Array:
        """Saving plus depreciation."""
        return self.mean(self.policy.saving) + self.calibration.delta * self.K

    @cached_property
    def elasticity(self) -> Array:
        """The elasticity of demand that a firm faces: households' own, weighted by consumption."""
        c, m = self.policy.c, self.calibration
        return self.mean(c * demand_elasticity(c, m.gamma, m.theta)) / self.C

    @property
    def markup(self) -> Array:
        """Price over marginal cost, less one."""
        return self.prices.p - 1

    @property
    def eis(self) -> Array:
        """The aggregate form of (15). The paper's (17) lacks the first reciprocal."""
        c, m = self.policy.c, self.calibration
        iota = self.C / self.mean(1 / marginal_felicity(c, m.gamma, m.theta))
        return 1 / (1 / self.elasticity + iota)

    @cached_property
    def _tails(self) -> Array:
        k = self.calibration.k_grid
        return np.array([shares(k, mass, [0.05, 0.95]) for mass in self.wealth_mass])

    @property
    def bottom5(self) -> Array:
        """The share of wealth that the poorest 5% hold."""
        return self._tails[:, 0]

    @property
    def top5(self) -> Array:
        """The share of wealth that the richest 5% hold."""
        return self._tails[:, 2]

    @property
    def gini(self) -> Array:
        """The Gini coefficient of wealth in each TFP state."""
        return np.array([gini(self.calibration.k_grid, mass) for mass in self.wealth_mass])

    @property
    def pooled_gini(self) -> float:
        """The Gini coefficient of the distribution pooled over TFP states."""
        return gini(self.calibration.k_grid, self.mass.sum(axis=(1, 2, 3)))

    @property
    def mass_at_cap(self) -> float:
        """The share of households at the top of the grid."""
        return float(self.mass[-1].sum())

    @cached_property
    def residual(self) -> Array:
        """F(x) - x, which is zero in equilibrium."""
        m = self.calibration
        p = monopoly_price(self.elasticity)
        profits = (p - 1) * self.C * (m.profits == "rebated")
        capital = np.maximum(self.K, 1e-12)  # at a low enough return nobody saves
        return np.log([capital / self.L, p, np.maximum(profits, m.income_floor)]) - self.x


def economy_at(
    calibration: Calibration,
    x: Array,
    V: Array | None = None,
    factor: Factor = BlockLU,
    tol: float = 1e-6,
) -> tuple[Economy, tuple[Factorization, Factorization]]:
    """Solve the HJB equation from the guess V to `tol`, then the forward equation.

    Their two factored matrices come back too, for `sensitivity`.
    """
    prices = prices_at(calibration, x)
    V, policy, backward = solve_household(calibration, prices, V, factor=factor, tol=tol)
    mass, forward = stationary_mass(policy.A, factor)
    return Economy(calibration, x, V, policy, mass.reshape(V.shape)), (backward, forward)
