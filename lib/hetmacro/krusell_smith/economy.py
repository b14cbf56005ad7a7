"""The parameters of the economy. A period is a quarter."""

from dataclasses import dataclass

import numpy as np

from hetmacro.krusell_smith.preferences import NO_LIMIT
from hetmacro.numerics.checks import require, require_count
from hetmacro.numerics.declarations import ANY, FLAG, POSITIVE, Declared, parameter

SKILL_TRANSITIONS = ((0.985, 0.01, 0.005), (0.0025, 0.985, 0.0125), (0.005, 0.01, 0.985))


@dataclass(frozen=True, kw_only=True)
class Calibration(Declared):
    """Everything but the grids. The defaults are the benchmark of Bakota's chapter 1.

    Pairs are (good times, bad times). Household types are numbered: the employed by skill, then
    the unemployed, then the retired. With no leverage and a bond limit of zero nobody can issue a
    bond, and capital is the only asset. Utility is CRRA if `ies` is 1 / `risk_aversion`. With an
    `equity_tax` of None, taxes follow chapter 2's rule, which expects to pay for spending.
    """

    beta: float | None = parameter(None, "(0, 1)", "discount factor; None calibrates it")
    capital_output: float = parameter(
        7.0, "(0, 1000]", "capital over quarterly output: the target if beta is None, else a guess"
    )
    risk_aversion: float = parameter(12.0, "(0, 50]", "relative risk aversion")
    ies: float = parameter(0.5, "[0.05, 5]", "elasticity of intertemporal substitution")
    subsistence: float = parameter(
        0.03, "[0, 1000]", "consumption that yields no utility, in goods"
    )
    surplus_floor: float = parameter(
        0.01, "(0, 1000]", "utility is quadratic where consumption minus subsistence is below this"
    )

    capital_share: float = parameter(0.33, "(0, 1)", "capital's share of output")
    tfp_scale: float = parameter(0.4618, "(0, 1000]", "mean productivity; sets the unit of goods")
    tfp_shock: float = parameter(0.01, "[0, 0.5]", "TFP is 1 plus or minus this")
    tfp_persistence: float = parameter(0.875, "(0, 1)", "chance that TFP stays as it is")
    depreciation_mean: float = parameter(0.033, "[0, 0.5]", "mean depreciation, per quarter")
    depreciation_shock: float = parameter(
        0.0316, "[0, 0.5]", "depreciation is its mean plus or minus this"
    )
    depreciation_persistence: float = parameter(
        0.69, "(0, 1)", "chance that depreciation stays as it is, if not tied to TFP"
    )
    shocks_correlated: bool = parameter(False, FLAG, "whether depreciation is low when TFP is high")
    leverage: float = parameter(0.35, "[0, 0.95]", "the firm's debt over its capital")

    stay_working: float = parameter(0.994, "(0, 1]", "chance that a worker does not retire")
    survival: float = parameter(0.983, "(0, 1)", "chance that a retiree lives another quarter")
    productivity_levels: tuple[float, ...] = parameter(
        (36.5, 9.5, 1.2), POSITIVE, "efficiency units of labor at each skill"
    )
    skill_transitions: tuple[tuple[float, ...], ...] = parameter(
        SKILL_TRANSITIONS, ANY, "chances of moving from each skill (row) to each other"
    )
    unemployment_rates: tuple[float, ...] = parameter(
        (0.041, 0.072), "(0, 1)", "share of workers without a job when TFP is high, and low"
    )
    unemployment_spells: tuple[float, ...] = parameter(
        (1.5, 2.5), "[1, inf)", "mean length in quarters when TFP is high, and low"
    )
    spell_shift: float = parameter(
        0.25, "[0, 1)", "staying unemployed is this much likelier as a slump begins"
    )
    benefit_rate: float = parameter(0.042, "[0, 1]", "unemployment benefit over the mean wage")
    pension_tax: float = parameter(0.06, "[0, 0.5]", "tax on wages that pays for pensions")

    bond_limit: float = parameter(-0.19, "(-inf, 0]", "lowest bond holding, in goods")
    participation_cost: float = parameter(
        0.0044, "[0, inf)", "fee per quarter for holding equity, in goods"
    )
    bond_only_states: tuple[int, ...] = parameter(
        (), "[0, 16]", "types barred from equity, counted from 0"
    )
    equity_only_share: float = parameter(0.0, "[0, 1)", "share of families that hold only equity")

    equity_tax: float | None = parameter(0.3, "[0, 1)", "tax on the return to equity")
    tax_wedge: float = parameter(0.0, "[-1, 3]", "under the rule, tax on equity minus tax on bonds")
    spending_share: float = parameter(0.0, "[0, 0.5]", "under the rule, spending over output")
    labor_tax_balances: bool = parameter(False, FLAG, "whether the employed cover any shortfall")
    rebate: bool = parameter(False, FLAG, "whether revenue is handed back in equal sums")

    factor_prices_at: float | None = parameter(
        None, POSITIVE, "if given, K in factor prices is rescaled to this geometric mean"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_households()
        self._check_markets()
        self._check_taxes()

    @property
    def has_one_asset(self) -> bool:
        """Whether capital is the only asset, as in Krusell and Smith (1998)."""
        return self.leverage == 0 and self.bond_limit == 0

    def _check_households(self) -> None:
        require(
            self.ies != 1 or self.risk_aversion == 1 or self.stay_working == 1,
            f"ies cannot be 1 with risk_aversion = {self.risk_aversion:g}. {NO_LIMIT}",
        )
        require(
            self.stay_working < 1 or self.pension_tax == 0,
            "pension_tax must be 0 when stay_working is 1, since nobody retires",
        )
        skills = len(self.productivity_levels)
        require(1 <= skills <= 15, f"productivity_levels must hold 1 to 15 levels, not {skills}")
        require(
            [len(row) for row in self.skill_transitions] == [skills] * skills,
            f"skill_transitions must be {skills} by {skills}, to match productivity_levels",
        )
        chances = np.array(self.skill_transitions, dtype=float)
        require(
            chances.min() >= 0 and np.allclose(chances.sum(axis=1), 1, rtol=0, atol=1e-10),
            "each row of skill_transitions must hold probabilities that sum to 1",
        )
        for name in ("unemployment_rates", "unemployment_spells"):
            pair = getattr(self, name)
            require(len(pair) == 2, f"{name} must be a pair (good times, bad times), not {pair}")

    def _check_markets(self) -> None:
        require(
            self.tfp_shock + self.depreciation_shock >= 1e-4,
            "tfp_shock and depreciation_shock must add up to 0.0001 or more: without aggregate "
            "risk capital does not move, equity is a bond, and portfolios are not determined",
        )
        if self.has_one_asset:
            require(
                not (self.participation_cost or self.bond_only_states or self.equity_only_share),
                "with leverage and bond_limit at 0 nobody can issue a bond, and all must hold "
                "equity: remove participation_cost, bond_only_states and equity_only_share",
            )
            require(self.tax_wedge == 0, "with no bonds there is no tax_wedge: set it to 0")
        types = len(self.productivity_levels) + 1 + (self.stay_working < 1)
        require_count(0, types - 1, bond_only_states=max(self.bond_only_states, default=0))
        require(
            len(set(self.bond_only_states)) < types or self.equity_only_share > 0,
            "bond_only_states bars every household from equity, so the bond market cannot clear",
        )

    def _check_taxes(self) -> None:
        require(
            not (self.rebate and self.labor_tax_balances),
            "choose one of rebate and labor_tax_balances: each alone balances the budget",
        )
        if self.equity_tax is not None:
            require(
                self.tax_wedge == self.spending_share == 0 and not self.labor_tax_balances,
                "tax_wedge, spending_share and labor_tax_balances belong to the tax rule: "
                "set equity_tax to None to use it",
            )
