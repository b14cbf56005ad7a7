"""The parameters of the economy. A period is a quarter."""

from dataclasses import dataclass

import numpy as np

from hetmacro.numerics.checks import require, require_count, require_in, require_positive

SKILL_TRANSITIONS = ((0.985, 0.01, 0.005), (0.0025, 0.985, 0.0125), (0.005, 0.01, 0.985))

NO_LIMIT = (
    "With deaths the weights of the Epstein-Zin aggregator sum to less than one, so a retiree's "
    "value goes to zero as ies nears 1 from above and to infinity from below, and "
    "preferences have no limit there. Move ies further from 1, set both ies and risk_aversion to "
    "1, or remove deaths with stay_working = 1"
)


@dataclass(frozen=True, kw_only=True)
class Economy:
    """Everything but the grids. The defaults are the benchmark of Bakota's chapter 1.

    Pairs are (good times, bad times). Household types are numbered: the employed by skill, then
    the unemployed, then the retired. Fees, subsistence and limits are in goods. With no
    leverage and a bond limit of zero nobody can issue a bond, and capital is the only asset.

    Parameters
    ----------
    beta
        The discount factor, or None for whatever gives `capital_output`.
    capital_output
        Capital over quarterly output: the target if `beta` is None, and otherwise a first guess.
    risk_aversion
        Relative risk aversion.
    ies
        The elasticity of intertemporal substitution. 1 / `risk_aversion` gives CRRA utility, and
        both at 1 give log utility.
    subsistence
        The consumption that gives no utility.
    surplus_floor
        Utility is quadratic where consumption exceeds subsistence by less than this.
    capital_share
        Capital's share of output.
    tfp_scale
        The mean level of productivity, which sets the unit of goods.
    tfp_shock
        TFP is its mean times 1 plus or minus this.
    tfp_persistence
        The chance that TFP stays as it is.
    depreciation_mean
        The mean rate of depreciation.
    depreciation_shock
        Depreciation is its mean plus or minus this.
    depreciation_persistence
        The chance that depreciation stays as it is.
    shocks_correlated
        If true, depreciation is low exactly when TFP is high.
    leverage
        The firm's debt over its capital.
    stay_working
        The chance of not retiring; 1 removes the life cycle.
    survival
        The chance that a retiree survives.
    productivity_levels
        Efficiency units of labor at each skill.
    skill_transitions
        The probability of moving from each skill (row) to each other.
    unemployment_rates
        The shares of workers without a job.
    unemployment_spells
        The mean lengths of unemployment, in quarters.
    spell_shift
        Staying unemployed is this much likelier as a slump begins.
    benefit_rate
        Unemployment benefit over the mean wage.
    pension_tax
        The tax on wages that pays for pensions.
    bond_limit
        The least bonds that a household may hold. The limit on equity is zero.
    participation_cost
        The fee paid each quarter by those who hold equity.
    bond_only_states
        Types barred from equity.
    equity_only_share
        The share of families with no bonds, no debt and no fee.
    equity_tax
        The tax on equity's return, or None for chapter 2's rule, which expects to pay for spending.
    tax_wedge
        Under the rule, the tax on equity less the tax on bonds.
    spending_share
        Under the rule, spending over output.
    labor_tax_balances
        Under the rule, whether the employed cover any shortfall.
    rebate
        Whether revenue is handed back in equal sums.
    factor_prices_at
        Rescale K in factor prices to this geometric mean.
    """

    beta: float | None = None
    capital_output: float = 7.0
    risk_aversion: float = 12.0
    ies: float = 0.5
    subsistence: float = 0.03
    surplus_floor: float = 0.01

    capital_share: float = 0.33
    tfp_scale: float = 0.4618
    tfp_shock: float = 0.01
    tfp_persistence: float = 0.875
    depreciation_mean: float = 0.033
    depreciation_shock: float = 0.0316
    depreciation_persistence: float = 0.69
    shocks_correlated: bool = False
    leverage: float = 0.35

    stay_working: float = 0.994
    survival: float = 0.983
    productivity_levels: tuple[float, ...] = (36.5, 9.5, 1.2)
    skill_transitions: tuple[tuple[float, ...], ...] = SKILL_TRANSITIONS
    unemployment_rates: tuple[float, ...] = (0.041, 0.072)
    unemployment_spells: tuple[float, ...] = (1.5, 2.5)
    spell_shift: float = 0.25
    benefit_rate: float = 0.042
    pension_tax: float = 0.06

    bond_limit: float = -0.19
    participation_cost: float = 0.0044
    bond_only_states: tuple[int, ...] = ()
    equity_only_share: float = 0.0

    equity_tax: float | None = 0.3
    tax_wedge: float = 0.0
    spending_share: float = 0.0
    labor_tax_balances: bool = False
    rebate: bool = False

    factor_prices_at: float | None = None

    def __post_init__(self) -> None:
        self._check_preferences()
        self._check_technology()
        self._check_households()
        self._check_markets()
        self._check_taxes()

    @property
    def has_one_asset(self) -> bool:
        """Whether capital is the only asset, as in Krusell and Smith (1998)."""
        return self.leverage == 0 and self.bond_limit == 0

    def _check_preferences(self) -> None:
        if self.beta is not None:
            require_in("(0, 1)", beta=self.beta)
        require_in("(0, 50]", risk_aversion=self.risk_aversion)
        require_in("[0.05, 5]", ies=self.ies)
        require_in("[0, 1000]", subsistence=self.subsistence)
        require_in("(0, 1000]", capital_output=self.capital_output)
        require_in("(0, 1000]", surplus_floor=self.surplus_floor)
        require(
            self.ies != 1 or self.risk_aversion == 1 or self.stay_working == 1,
            f"ies cannot be 1 with risk_aversion = {self.risk_aversion:g}. {NO_LIMIT}",
        )

    def _check_technology(self) -> None:
        require_in("(0, 1000]", tfp_scale=self.tfp_scale)
        require_in(
            "(0, 1)",
            capital_share=self.capital_share,
            tfp_persistence=self.tfp_persistence,
            depreciation_persistence=self.depreciation_persistence,
        )
        require_in(
            "[0, 0.5]",
            tfp_shock=self.tfp_shock,
            depreciation_mean=self.depreciation_mean,
            depreciation_shock=self.depreciation_shock,
        )
        require(
            self.tfp_shock + self.depreciation_shock >= 1e-4,
            "tfp_shock and depreciation_shock must add up to 0.0001 or more: without aggregate "
            "risk capital does not move, equity is a bond, and portfolios are not determined",
        )
        if self.factor_prices_at is not None:
            require_positive(factor_prices_at=self.factor_prices_at)

    def _check_households(self) -> None:
        require_in("(0, 1]", stay_working=self.stay_working)
        require_in("(0, 1)", survival=self.survival)
        require_in("[0, 1]", benefit_rate=self.benefit_rate)
        require_in("[0, 0.5]", pension_tax=self.pension_tax)
        require_in("[0, 1)", spell_shift=self.spell_shift)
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
        for level in self.productivity_levels:
            require_positive(productivity_levels=level)
        for name, interval in (
            ("unemployment_rates", "(0, 1)"),
            ("unemployment_spells", "[1, inf)"),
        ):
            pair = getattr(self, name)
            require(len(pair) == 2, f"{name} must be a pair (good times, bad times), not {pair}")
            for value in pair:
                require_in(interval, **{name: value})

    def _check_markets(self) -> None:
        require_in("[0, 0.95]", leverage=self.leverage)
        require_in("(-inf, 0]", bond_limit=self.bond_limit)
        require_in("[0, inf)", participation_cost=self.participation_cost)
        require_in("[0, 1)", equity_only_share=self.equity_only_share)
        if self.has_one_asset:
            require(
                not (self.participation_cost or self.bond_only_states or self.equity_only_share),
                "with leverage and bond_limit at 0 nobody can issue a bond, and all must hold "
                "equity: remove participation_cost, bond_only_states and equity_only_share",
            )
            require(self.tax_wedge == 0, "with no bonds there is no tax_wedge: set it to 0")
        types = len(self.productivity_levels) + 1 + (self.stay_working < 1)
        for state in self.bond_only_states:
            require_count(0, types - 1, bond_only_states=state)
        require(
            len(set(self.bond_only_states)) < types or self.equity_only_share > 0,
            "bond_only_states bars every household from equity, so the bond market cannot clear",
        )

    def _check_taxes(self) -> None:
        require_in("[-1, 3]", tax_wedge=self.tax_wedge)
        require_in("[0, 0.5]", spending_share=self.spending_share)
        require(
            not (self.rebate and self.labor_tax_balances),
            "choose one of rebate and labor_tax_balances: each alone balances the budget",
        )
        if self.equity_tax is not None:
            require_in("[0, 1)", equity_tax=self.equity_tax)
            require(
                self.tax_wedge == self.spending_share == 0 and not self.labor_tax_balances,
                "tax_wedge, spending_share and labor_tax_balances belong to the tax rule: "
                "set equity_tax to None to use it",
            )
