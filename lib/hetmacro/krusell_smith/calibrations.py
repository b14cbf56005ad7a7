"""The economies of Bakota's three chapters, and two plain ones. Vary them with `replace`."""

from dataclasses import replace

from hetmacro.krusell_smith.economy import Calibration
from hetmacro.krusell_smith.settings import Settings

LEVERAGE = Calibration()

TAXATION = Calibration(
    capital_output=7.03,
    risk_aversion=10.0,
    subsistence=0.036,
    participation_cost=0.002,
    capital_share=0.4,
    tfp_scale=0.4062,
    depreciation_shock=0.02,
    leverage=0.4,
    bond_limit=0.0,
    productivity_levels=(44.0, 8.0, 1.5),
    unemployment_spells=(1.6, 2.8),
    equity_tax=None,
    tax_wedge=0.3,
    spending_share=0.033,
    labor_tax_balances=True,
)

CLEARING = Calibration(
    beta=0.901,
    risk_aversion=10.0,
    subsistence=0.0,
    participation_cost=0.0,
    depreciation_shock=0.0001,
    shocks_correlated=True,
    bond_limit=-0.23,
    equity_tax=0.0,
    pension_tax=0.07,
)

# In the style of Krusell and Smith (1997): log utility, infinite lives, one skill, and bonds in
# zero net supply. Employment risk does not depend on the aggregate state.
PLAIN = Calibration(
    beta=0.99,
    capital_output=10.3,
    risk_aversion=1.0,
    ies=1.0,
    subsistence=0.0,
    capital_share=0.36,
    tfp_scale=0.467,
    depreciation_mean=0.025,
    depreciation_shock=0.0,
    leverage=0.0,
    stay_working=1.0,
    productivity_levels=(1.0,),
    skill_transitions=((1.0,),),
    unemployment_rates=(0.07, 0.07),
    unemployment_spells=(2.0, 2.0),
    spell_shift=0.0,
    benefit_rate=0.09,
    pension_tax=0.0,
    bond_limit=-2.4,
    participation_cost=0.0,
    equity_tax=0.0,
)

# Patient households who live for ever spread out further, and take thousands of quarters to mix.
PLAIN_SETTINGS = Settings(wealth_max=600.0, burn_in=10_000, damping=0.3)

# Krusell and Smith (1998), with capital as the only asset. They print no hours; 0.3271 is the
# value that the HARK toolkit infers from their capital stock.
KRUSELL_SMITH = replace(
    PLAIN,
    tfp_scale=(0.3271 * 0.93) ** 0.64,
    unemployment_rates=(0.04, 0.1),
    unemployment_spells=(1.5, 2.5),
    spell_shift=0.25,
    benefit_rate=0.0,
    surplus_floor=1e-3,
    bond_limit=0.0,
)
KRUSELL_SMITH_SETTINGS = Settings(n_wealth=150, n_histogram=300, wealth_max=200.0, burn_in=3000)
