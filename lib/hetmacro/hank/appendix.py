"""The steady states of the appendix, per quarter. `production.economy` adds aggregate risk."""

from dataclasses import dataclass

import numpy as np

from hetmacro.hank.household import Household
from hetmacro.hank.production import Firm, clear_capital_market
from hetmacro.hank.steady_state import SteadyState, calibrate_beta
from hetmacro.numerics.checks import require
from hetmacro.numerics.declarations import ANY, POSITIVE, Declared, parameter
from hetmacro.numerics.grids import asset_grid
from hetmacro.numerics.markov import income_process


@dataclass(frozen=True, kw_only=True)
class KrusellSmith(Declared):
    """Table A.1: the economy of Krusell and Smith (1997). TFP and beta are solved for."""

    r: float = parameter(
        0.0098, "(-1, 1)", "real interest rate without aggregate risk, per quarter"
    )
    alpha: float = parameter(0.3, "(0, 1)", "capital's share of output")
    delta: float = parameter(0.025, "[0, 1]", "depreciation, per quarter")
    capital: float = parameter(11.66, POSITIVE, "capital, in goods; TFP and beta are set to fit it")
    replacement: float = parameter(0.09, "(0, 1)", "unemployment benefit over the wage")
    p_ue: float = parameter(0.5, "(0, 1]", "chance of finding a job")
    p_eu: float = parameter(0.5 * 0.025 / 0.975, "(0, 1]", "chance of losing one")
    b_min: float = parameter(-2.4, "(-inf, 0]", "lowest bond holding, in goods")
    eis: float = parameter(1.0, "[0.02, 50]", "elasticity of intertemporal substitution")
    n_a: int = parameter(1000, "[3, 100000]", "points on the asset grid")
    a_max: float = parameter(1000.0, ANY, "top of the asset grid, in goods")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self.r + self.delta > 0, "the rent on capital, r + delta, must be positive")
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
class Bhandari(Declared):
    """Table A.2: the economy of Bhandari, Bourany, Evans and Golosov (2023). r is solved for."""

    gamma: float = parameter(5.0, "[0.02, 50]", "relative risk aversion")
    beta: float = parameter(0.983, "(0, 1)", "discount factor, per quarter")
    alpha: float = parameter(0.36, "(0, 1)", "capital's share of output")
    delta: float = parameter(0.0177, "[0, 1]", "depreciation, per quarter")
    phi: float = parameter(35.0, "[0, inf)", "cost of adjusting capital")
    rho_e: float = parameter(0.966, "(-1, 1)", "quarterly autocorrelation of log income")
    sigma_e: float = parameter(0.13, "(0, 5]", "cross-sectional standard deviation of log income")
    n_e: int = parameter(7, "[1, 500]", "income states")
    n_a: int = parameter(1000, "[3, 100000]", "points on the asset grid")
    a_max: float = parameter(2000.0, POSITIVE, "top of the asset grid, in goods")

    def steady_state(self) -> tuple[SteadyState, Firm]:
        """Households and the firm."""
        e = income_process(rho_e=self.rho_e, sigma_e=self.sigma_e, n_e=self.n_e)
        a_grid = asset_grid(a_min=0.0, a_max=self.a_max, n_a=self.n_a)
        household = Household(
            beta=self.beta, eis=1 / self.gamma, r=0.0, income=e.values, Pi=e.Pi, a_grid=a_grid
        )
        firm = Firm(alpha=self.alpha, delta=self.delta, K=1.0, phi=self.phi)
        return clear_capital_market(household, firm)
