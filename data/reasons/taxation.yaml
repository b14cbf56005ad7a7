# Why a claim differs. Ids leave out the study's prefix.
- claims: [calibration.beta]
  reason: >-
    We need 0.889 for K/Y = 7.03; the printed 0.877 gives 6.4. As in chapter 1, the thesis omits
    inputs that govern precautionary saving, and we cannot say which of ours differs.
- claims: [laws.r2_premium]
  reason: >-
    We obtain 0.996. When the expected return on capital is low, the tax rule calls for a very high
    rate, and the log premium bends away from a line. With the depreciation shock of 0.01 that Table
    3 prints we obtain 0.9998.
- claims: [wedge.welfare_000, joint.welfare_000_020]
  reason: >-
    We obtain -0.24%. The paper reports -0.028% in Table 9 but -0.3% in its text and in Table 8, and
    both cannot hold. With no wedge leverage is neutral, so we obtain the same at leverage 0.2.
- claims: [wedge.welfare_090, wedge.optimal, wedge.optimum_interior]
  reason: >-
    Our welfare rises with the wedge throughout: -0.24%, 0, +0.14% and +0.23% at the paper's four
    wedges, and further at 1.2 and 1.5. So it does on finer grids, with another history and at the
    printed beta. The paper's prices move smoothly too, and its fall in welfare at 0.9 is
    unexplained.
- claims: [joint.welfare_060_060]
  reason: >-
    We obtain +0.38%. More debt enlarges the subsidy to bonds as a wider wedge does, and in our
    solution that keeps raising welfare; in the paper's, wedges above 0.6 do not.
- claims: [wedge.welfare_quintile1, wedge.welfare_quintile2, wedge.poorest_lose_most]
  reason: >-
    We obtain +0.02%, -0.13%, -0.21%, -0.22% and -0.27%. The poorest hold almost no assets and lose
    nothing; the richer quintiles match Table 8. The paper's -0.71% for the poorest beside 0.00% for
    the next is unexplained.
- claims: [wedge.abolition_raises_gini]
  reason: >-
    Our Gini changes by under 0.0001 and the paper's by 0.0002. Both are too small for the sign to
    mean much.
- claims: [no_labor_tax.welfare_level_000, no_labor_tax.welfare_level_030]
  reason: >-
    The thesis does not state its scale. Our mean value, in units of consumption above subsistence,
    is 0.387 at both wedges. A hundred times that is near the printed levels, but their gap of 1%
    does not fit Table 13's 0.3%.
- claims:
    [no_labor_tax.equity_return_000, no_labor_tax.premium_000, no_labor_tax.welfare_quintile1,
     no_labor_tax.welfare_quintile2, no_labor_tax.welfare_quintile3, no_labor_tax.welfare_quintile4,
     no_labor_tax.welfare_quintile5]
  reason: >-
    Our two economies expect the same revenue. Those of Table 12 do not: its returns imply 3.9% of
    output with no wedge and 2.9% with one. Its abolition thus includes a tax rise, which lowers
    returns and welfare.
- claims:
    [fit.gini, fit.quintile1, fit.quintile2, fit.quintile3, fit.quintile4, fit.quintile5, fit.top1,
     wedge.gini_000, wedge.gini_030, wedge.quintile1_000, wedge.quintile1_030, wedge.quintile3_000,
     wedge.quintile3_030, wedge.quintile4_000, wedge.quintile4_030, wedge.quintile5_000,
     wedge.quintile5_030, wedge.gini_060, wedge.gini_090, joint.gini_000_020, joint.gini_060_060,
     no_labor_tax.gini_000, no_labor_tax.gini_030]
  reason: >-
    Our wealth is more unequal: a Gini of 0.642 against 0.58 to 0.60, with more held by the richest
    quintile. The gap is the same as in chapter 1, and as there unexplained: the thesis does not
    give the skills of newborns and job finders, or the scale of goods.
