"""A solved economy with several types, and the statistics that the notebooks report."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.longrun import portfolio_form
from hetmacro.longrun.dynamics import law_of_motion, loadings
from hetmacro.longrun.economy import Calibration
from hetmacro.longrun.model import Rule
from hetmacro.longrun.population import Population
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require

LABELS = {
    "wealth_share_1": "type 1's share of wealth",
    "stock_share_1": "type 1's share of the tree",
    "portfolio_weight_1": "type 1's weight on stock",
    "price_dividend": "price over one period's dividend",
    "risk_free_rate": "safe rate, percent a year",
    "equity_premium": "equity premium, percent a year",
    "premium_slope": "slope of the premium on $l$",
    "wealth_mean_reversion": "mean reversion of $l$ per period",
}


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A solved economy. Arrays have one entry for each type."""

    economy: Calibration
    population: Population
    rule: Rule

    @property
    def shares_before_transfers(self) -> list[float]:
        return portfolio_form.shares_before_transfers(self.population, self.rule)

    @property
    def wealth_shares(self) -> Array:
        return np.array(portfolio_form.wealth_shares(self.population, self.rule))

    @property
    def portfolio_weights(self) -> Array:
        return np.array([self.rule[f"alpha_{i}"] for i in self.population.types])

    @property
    def stock_shares(self) -> Array:
        """The share of the tree that each type holds in all."""
        A = np.array(list(portfolio_form.savings(self.population, self.rule).values()))
        return self.portfolio_weights * A / A.sum()

    @property
    def mean_reversion(self) -> float:
        """The part of a gap in l_1 that is expected to close in one period."""
        k = self.rule.model.state_index("l_1")
        return float(1 - law_of_motion(self.rule)[0][k, k])

    @property
    def discount_factor_loadings(self) -> Array:
        """The response of each type's log discount factor (rows) to each shock (columns)."""
        on = loadings(self.rule)
        psis = [own.psi for own in self.population.preferences(self.economy)]
        types = zip(self.population.types, self.population.gamma, psis, strict=True)
        return np.array(
            [
                psi * (1 - g) / (1 - psi) * on[f"omega_{i}"] - g * on[f"rp_{i}"]
                for i, g, psi in types
            ]
        )

    def at(self, w: ArrayLike) -> dict[str, Array]:
        """Type 1's position, and prices, when l_1 = log(w / (1 - w)). Rates are percent a year."""
        w = np.asarray(w)
        model = self.rule.model
        yearly = self.economy.percent_a_year
        require(np.all((w > 0) & (w < 1)), "wealth shares must lie in (0, 1)")
        z = np.tile(self.rule.z, (*w.shape, 1))
        z[..., model.state_index("l_1")] = np.log(w / (1 - w))
        now = model.named(self.rule.at(z))
        A = portfolio_form.savings(self.population, now)
        return {
            "wealth_share_1": portfolio_form.wealth_shares(self.population, now)[0],
            "stock_share_1": now.alpha_1 * A[1] / sum(A.values()),
            "portfolio_weight_1": now.alpha_1,
            "price_dividend": np.exp(now.q),
            "risk_free_rate": yearly * now.r,
            "equity_premium": yearly * now.prem,
        }

    def summary(self) -> dict[str, float]:
        """The same at the steady state, and two slopes there."""
        at_rest = self.at(1 / (1 + np.exp(-self.rule["l_1"])))
        return {name: float(value) for name, value in at_rest.items()} | {
            "premium_slope": self.economy.percent_a_year * self.rule.slope("prem", "l_1"),
            "wealth_mean_reversion": self.mean_reversion,
        }
