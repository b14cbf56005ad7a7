"""The steady states of the appendix, per quarter. `production.economy` adds aggregate risk."""

from dataclasses import dataclass

import numpy as np

from hetmacro.hank.household import Household
from hetmacro.hank.production import Firm, clear_capital_market
from hetmacro.hank.steady_state import SteadyState, calibrate_beta
from hetmacro.numerics.checks import require, require_in, require_positive
from hetmacro.numerics.grids import asset_grid
from hetmacro.numerics.markov import income_process


@dataclass(frozen=True, kw_only=True)
class KrusellSmith:
    """Table A.1: the economy of Krusell and Smith (1997). TFP and beta are solved for."""

    r: float = 0.0098
    alpha: float = 0.3
    delta: float = 0.025
    capital: float = 11.66
    replacement: float = 0.09
    p_ue: float = 0.5
    p_eu: float = 0.5 * 0.025 / 0.975
    b_min: float = -2.4
    eis: float = 1.0
    n_a: int = 1000
    a_max: float = 1000.0

    def __post_init__(self) -> None:
        require_in("(0, 1)", alpha=self.alpha, replacement=self.replacement)
        require_in("(0, 1]", p_ue=self.p_ue, p_eu=self.p_eu)
        require_in("[0, 1]", delta=self.delta)
        require_in("(-1, 1)", r=self.r)
        require(self.r + self.delta > 0, "the rent on capital, r + delta, must be positive")
        require_in("(-inf, 0]", b_min=self.b_min)
        require_positive(capital=self.capital)
        require(self.tax < 1, f"benefits need a tax of {self.tax:.0%}: lower replacement or p_eu")

    @property
    def unemployment(self) -> float:
        """The stationary rate of unemployment."""
        return self.p_eu / (self.p_eu + self.p_ue)

    @property
    def labor_endowment(self) -> float:
        """What each employed household supplies, so that total labor is one."""
        return 1 / (1 - self.unemployment)

    @property
    def tax(self) -> float:
        """The tax on wages that pays for benefits."""
        return self.replacement * self.unemployment * self.labor_endowment

    def steady_state(self) -> tuple[SteadyState, Firm]:
        """Households, with the unemployed as state 0, and the firm."""
        Z = (self.r + self.delta) / self.alpha * self.capital ** (1 - self.alpha)
        firm = Firm(alpha=self.alpha, delta=self.delta, K=self.capital, Z=Z)
        household = Household(
            beta=1,
            eis=self.eis,
            r=self.r,
            income=firm.w * self.labor_endowment * np.array([self.replacement, 1 - self.tax]),
            Pi=np.array([[1 - self.p_ue, self.p_ue], [self.p_eu, 1 - self.p_eu]]),
            a_grid=asset_grid(a_min=self.b_min, a_max=self.a_max, n_a=self.n_a),
        )
        return calibrate_beta(household, assets=self.capital), firm


@dataclass(frozen=True, kw_only=True)
class Bhandari:
    """Table A.2: the economy of Bhandari, Bourany, Evans and Golosov (2023). r is solved for."""

    gamma: float = 5.0
    beta: float = 0.983
    alpha: float = 0.36
    delta: float = 0.0177
    phi: float = 35.0
    rho_e: float = 0.966
    sigma_e: float = 0.13
    n_e: int = 7
    n_a: int = 1000
    a_max: float = 2000.0

    def __post_init__(self) -> None:
        require_in("[0.02, 50]", gamma=self.gamma)
        require_positive(sigma_e=self.sigma_e)

    def steady_state(self) -> tuple[SteadyState, Firm]:
        """Households and the firm."""
        e = income_process(rho_e=self.rho_e, sigma_e=self.sigma_e, n_e=self.n_e)
        a_grid = asset_grid(a_min=0.0, a_max=self.a_max, n_a=self.n_a)
        household = Household(
            beta=self.beta, eis=1 / self.gamma, r=0.0, income=e.values, Pi=e.Pi, a_grid=a_grid
        )
        firm = Firm(alpha=self.alpha, delta=self.delta, K=1.0, phi=self.phi)
        return clear_capital_market(household, firm)
