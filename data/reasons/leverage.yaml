# Why a claim differs. Ids leave out the study's prefix.
- gap: How bad unemployment is
  claims:
    [calibration.beta, benchmark.premium_035, benchmark.premium_048, benchmark.sharpe_035,
     benchmark.sharpe_048, decomposition.premium, decomposition.bond_rate,
     laws.premium_intercept_high_tfp_high_dep, laws.premium_intercept_high_tfp_low_dep,
     laws.premium_intercept_low_tfp_low_dep, laws.premium_slope_high_tfp_high_dep,
     laws.premium_slope_low_tfp_high_dep, laws.premium_slope_low_tfp_low_dep,
     portfolio.risky_share_rises, no_tax.bond_rate_035, no_tax.bond_rate_048,
     equity_only.premium_035, equity_only.premium_048, equity_only.bond_rate_035,
     equity_only.bond_rate_048,
     benchmark.gini_035, benchmark.gini_048, benchmark.quintile1_035, benchmark.quintile1_048,
     benchmark.quintile2_035, benchmark.quintile2_048, benchmark.quintile5_035,
     benchmark.quintile5_048, benchmark.gini_workers_035, benchmark.gini_workers_048,
     decomposition.gini, decomposition.gini_workers, decomposition.quintile1,
     decomposition.quintile2, decomposition.quintile5, no_tax.gini_035, no_tax.gini_048,
     no_tax.quintile1_035, no_tax.quintile1_048, no_tax.quintile2_035, no_tax.quintile2_048,
     no_tax.quintile3_035, no_tax.quintile3_048, no_tax.quintile5_035, no_tax.quintile5_048,
     equity_only.gini_035, equity_only.gini_048, equity_only.quintile1_035,
     equity_only.quintile1_048, equity_only.quintile2_035, equity_only.quintile2_048,
     equity_only.quintile3_035, equity_only.quintile3_048, equity_only.quintile5_035,
     equity_only.quintile5_048, rebate.gini_035, rebate.gini_048, rebate.quintile1_035,
     rebate.quintile1_048, rebate.quintile2_035, rebate.quintile2_048, rebate.quintile4_035,
     rebate.quintile4_048]
  reason: >-
    Our households act as if they feared unemployment less. We need a beta of 0.884 (paper: 0.870),
    and obtain a Gini of 0.635 (0.574), a premium of 0.86% (1.02%) and a Sharpe ratio of 0.27
    (0.33). The literal benefit of section 1.2.9 gives 0.870, 0.603, 0.95% and 0.30. It also makes
    the premium fall with capital, and the equity share rise with wealth. The rest of the gap is
    unexplained.
  tried: >-
    About twenty readings, of which the literal benefit came closest; its beta runs from 0.877 to
    0.866 as our floor on utility goes from 0.03 to 0.005. The scale of goods and newborns' skills
    do not explain the gap, and finer grids or another history move the Gini by under 0.001.
- gap: The size of leverage's effect
  claims:
    [benchmark.capital_output_048, benchmark.capital_048, effect.capital_change,
     effect.welfare_change, effect.wage_change, benchmark.bond_rate_048, effect.bond_rate_falls,
     effect.quintile1_change, effect.quintile2_change, effect.quintile3_change,
     effect.quintile4_change, effect.quintile5_change, effect.gini_change,
     effect.gini_workers_change, decomposition.gini_change, decomposition.gini_workers_change,
     decomposition.gini_change_from_capital, rebate.long_run_welfare_rises, rebate.welfare_change]
  reason: >-
    Capital rises by 0.26% (paper: 5.38%), and by 0.6% with the rebate (2.7%). So wages, the bond
    rate, welfare and the Gini (-0.02 points against -1.07) move far less too. In the model as we
    read it, leverage acts through the tax shield, which at the paper's bond rate grows by 0.014% of
    capital a quarter; perfectly elastic saving would add 0.64% to capital. The paper's size is
    unexplained.
  tried: >-
    Finer grids, another history, the printed beta, a persistence of 0.875 for both shocks and the
    literal benefit give 0.18% to 0.42%. Making destitution harsher in the high-leverage run alone
    can give the paper's capital and nearly its quintiles, but that conjecture is fitted, and would
    lower welfare. Our long-run loss with the rebate is only 0.03%, so its sign is weak evidence.
- claims: [benchmark.revenue_035, benchmark.revenue_048, effect.revenue_change]
  reason: >-
    We obtain 2.70% and 2.53% of output, which is also what the returns in Table 6 imply (2.7% and
    2.5%). The paper's 1.85% and 1.74% are close to the tax rate times the return after tax.
- gap: Errors of the law for capital
  claims: [laws.mean_error_capital, laws.max_error_capital]
  reason: >-
    We obtain a mean of 0.07% and a maximum of 0.23% (paper: 0.02% and 0.06%), at the same R2.
    Wasted revenue depends on last quarter's bond rate, which the law does not see. Why the paper's
    errors are smaller is unexplained.
  tried: Without the tax our mean is 0.03%. Finer grids and another history leave it at 0.07%.
- gap: Who is barred from equity
  claims:
    [bond_only.premium_035, bond_only.premium_048, bond_only.bond_rate_035, bond_only.bond_rate_048,
     bond_only.gini_035, bond_only.gini_048, bond_only.quintile1_035, bond_only.quintile1_048,
     bond_only.quintile2_035, bond_only.quintile2_048, bond_only.quintile3_035,
     bond_only.quintile3_048, bond_only.quintile4_035, bond_only.quintile4_048,
     bond_only.quintile5_035, bond_only.quintile5_048]
  reason: >-
    These compare unlike economies. The thesis does not say which 56% are barred, nor how it
    recalibrates this extension (footnote 17). We bar the low-skilled and the retired, who are 54%.
  tried: At our calibration a random 56% want more bonds than can exist, and no rate clears the market.
- claims: [rebate.capital_035]
  reason: >-
    We recalibrate to K/Y = 7, and obtain 5.75. The thesis recalibrates too but prints no target; its
    5.62 is 2.4% below the capital of its benchmark.
