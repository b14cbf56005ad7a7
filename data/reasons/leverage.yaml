# Why a claim differs. Ids leave out the study's prefix.
- claims: [calibration.beta]
  reason: >-
    We need 0.884 for K/Y = 7; the printed 0.8703 gives 6.3. The thesis omits inputs that govern
    precautionary saving (the scale of goods, the TFP shock, the skills of job finders), and we
    cannot say which of ours differs.
- claims: [effect.wage_change]
  reason: >-
    We obtain +0.08%, because capital rises by only 0.26%. The paper's +1.03% does not fit its own
    +5.38% in capital, which implies +1.7% to +2.1%.
- claims:
    [benchmark.capital_output_048, benchmark.capital_048, effect.capital_change,
     effect.welfare_change]
  reason: >-
    We obtain +0.26% in capital and +0.13% in welfare, on three grids and three histories; the paper
    reports +5.38% and +5.7%. Leverage acts only through the tax shield, which at the paper's own
    bond rate grows by 0.014% of capital a quarter. Even perfectly elastic saving would add only
    0.6% to capital.
- claims:
    [effect.quintile1_change, effect.quintile2_change, effect.quintile3_change,
     effect.quintile4_change, effect.quintile5_change, effect.gini_change,
     effect.gini_workers_change, decomposition.gini_change, decomposition.gini_workers_change,
     decomposition.gini_change_from_capital]
  reason: >-
    We obtain -0.02 Gini points in all; the paper reports -1.07. The distribution barely moves
    because the extra tax shield is only 0.02% of capital a quarter. Relative changes in the poorest
    quintile's share mean little, since ours is -0.1%.
- claims: [benchmark.bond_rate_048, effect.bond_rate_falls]
  reason: >-
    Our bond rate rises from 0.51% to 0.52%. The paper's falls to 0.23% because its capital rises by
    5.38%, which we do not find.
- claims: [benchmark.revenue_035, benchmark.revenue_048, effect.revenue_change]
  reason: >-
    We obtain 2.70% and 2.53% of output, as the paper's own returns imply (2.7% and 2.5%). Its 1.85%
    and 1.74% are close to what results from applying the tax rate to the return after tax.
- claims:
    [benchmark.premium_035, benchmark.premium_048, benchmark.sharpe_035, benchmark.sharpe_048,
     decomposition.premium, decomposition.bond_rate, laws.premium_intercept_high_tfp_high_dep,
     laws.premium_intercept_high_tfp_low_dep, laws.premium_intercept_low_tfp_low_dep]
  reason: >-
    Our premium and Sharpe ratio are about a sixth lower (0.86% and 0.27 against 1.02% and 0.33),
    and our bond rate correspondingly higher. Unexplained: the price of risk depends on inputs that
    the thesis omits, among them the persistence of depreciation and utility near subsistence.
- claims:
    [laws.premium_slope_high_tfp_high_dep, laws.premium_slope_low_tfp_high_dep,
     laws.premium_slope_low_tfp_low_dep]
  reason: >-
    Our premium rises slightly with capital (elasticities of 0.01 to 0.04); the paper's falls (about
    -0.1). Over the range of capital either moves the premium by under 4% of itself. Unexplained.
- claims: [laws.mean_error_capital, laws.max_error_capital]
  reason: >-
    We obtain a mean of 0.07% and a maximum of 0.23%, with the same R2 as the paper. Wasted revenue
    depends on last quarter's bond rate, which the law does not see; without the tax our mean is
    0.03%. The paper's smaller errors at that R2 suggest that its capital varies less than ours.
- claims: [portfolio.risky_share_rises]
  reason: >-
    We obtain 0%, 9%, 67%, 69% and 64%: a steep rise, then a dip at the top. We have not seen the
    paper's figure, and its text claims only a rough match to the rising pattern in the data.
- claims:
    [bond_only.premium_035, bond_only.premium_048, bond_only.bond_rate_035, bond_only.bond_rate_048,
     bond_only.gini_035, bond_only.gini_048, bond_only.quintile1_035, bond_only.quintile1_048,
     bond_only.quintile2_035, bond_only.quintile2_048, bond_only.quintile3_035,
     bond_only.quintile3_048, bond_only.quintile4_035, bond_only.quintile4_048,
     bond_only.quintile5_035, bond_only.quintile5_048]
  reason: >-
    The thesis does not say which 56% are barred from equity. A random 56% would want more bonds
    than can exist, so we bar the low-skilled and the retired (54%). Table 10's Gini of 0.44 and its
    quintiles, which sum to 102.5%, suggest that it changes more than this one assumption.
- claims:
    [no_tax.bond_rate_035, no_tax.bond_rate_048, equity_only.premium_035, equity_only.premium_048,
     equity_only.bond_rate_035, equity_only.bond_rate_048]
  reason: >-
    Our premium is about a sixth lower than the paper's, as in the benchmark. At the same K/Y the
    return on capital is the same, so our bond rate is higher: 0.45% to 0.48% against 0.10% to
    0.18%. The lower premium is unexplained.
- claims: [rebate.capital_035]
  reason: >-
    We recalibrate to K/Y = 7, as the thesis says it does, and obtain 5.75. Its 5.62 is 2.4% below
    the capital of its benchmark.
- claims: [rebate.long_run_welfare_rises, rebate.welfare_change]
  reason: >-
    We obtain -0.39% with the transition and -0.07% in the long run; the paper reports -0.006% and a
    long-run gain. Its capital rises by 2.7% and ours by 0.6%, too little to make up for the smaller
    rebate.
- claims:
    [benchmark.gini_035, benchmark.gini_048, benchmark.quintile1_035, benchmark.quintile1_048,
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
    Our wealth is more unequal: a Gini of 0.635 against 0.574 in the benchmark, with less held by
    the two poorest quintiles, and likewise in the extensions. Grids and histories move our Gini by
    under 0.001. Unexplained: the thesis does not give the skills of newborns and job finders, or
    the scale of goods.
