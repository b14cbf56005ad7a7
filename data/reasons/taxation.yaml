# Why a claim differs. Ids leave out the study's prefix.
- claims: [ramsey.lemma2]
  reason: >-
    Rich and poor do hold the same shares, and the two covariances are equal, which is all that
    Proposition 1 needs. But as section 2.3 defines them they are not zero (-0.255 in our example),
    since the rich hold more of both assets. Defined on portfolio shares they would be.
- claims: [ramsey.proposition3]
  reason: >-
    In our example the ratio rises at 15 of 16 steps, and at every step at which both households buy
    both assets. It falls once, where the poor household sells the risky asset short, a case that
    the thesis neither discusses nor excludes.
- gap: How bad unemployment is
  claims:
    [calibration.beta,
     fit.gini, fit.quintile1, fit.quintile2, fit.quintile3, fit.quintile4, fit.quintile5, fit.top1,
     wedge.gini_000, wedge.gini_030, wedge.quintile1_000, wedge.quintile1_030, wedge.quintile3_000,
     wedge.quintile3_030, wedge.quintile4_000, wedge.quintile4_030, wedge.quintile5_000,
     wedge.quintile5_030, wedge.gini_060, wedge.gini_090, joint.gini_000_020, joint.gini_060_060,
     no_labor_tax.gini_000, no_labor_tax.gini_030]
  reason: >-
    As in chapter 1, we need more patience (a beta of 0.889 against 0.877) and our wealth is more
    unequal (a Gini of 0.642 against 0.58 to 0.60). Chapter 1's literal benefit gives 0.880 and
    0.610, although section 2.4.7 describes ours. The rest of the gap is unexplained.
  tried: >-
    The literal benefit, which wins 11 claims and loses 9; both sizes of the depreciation shock and
    the printed beta, which move the Gini by under 0.002.
- gap: The shape of long-run welfare
  claims:
    [wedge.welfare_000, wedge.welfare_090, wedge.optimal, wedge.optimum_interior,
     joint.welfare_060_060]
  reason: >-
    At wedges of 0, 0.6 and 0.9 we obtain -0.145%, +0.095% and +0.155%; the paper reports -0.028%,
    +0.105% and -0.001%. More debt acts like a wider wedge, so it too gains more for us. The curve is
    a small difference between better insurance and lost capital, and the paper's peak at 0.6 is
    unexplained.
  tried: >-
    Finer grids, another floor on utility and the literal benefit change its slope by up to a half,
    and counting the transition makes it steeper. None gives a peak.
- claims: [joint.leverage_amplifies]
  reason: >-
    More debt does enlarge the gain from a wider wedge. But with no wedge our leverage is neutral, so
    less debt leaves the loss from abolition the same to within 0.001 points; the paper's grows from
    0.028% to 0.080%.
- gap: Who loses from abolition
  claims: [wedge.welfare_quintile1, wedge.welfare_quintile2, wedge.poorest_lose_most]
  reason: >-
    We obtain +0.02%, -0.13%, -0.21%, -0.22% and -0.27%, which for the three richer quintiles matches
    Table 8. Our poorest hold almost no assets and lose nothing. The paper's -0.71% for them, and
    0.00% for the next, are unexplained.
  tried: Under the literal benefit the second quintile loses most (-0.39%), and the poorest still gain.
- claims: [wedge.abolition_raises_gini]
  reason: >-
    Our Gini changes by under 0.0001 and the paper's by 0.0002. Both are too small for the sign to
    mean much.
- claims: [laws.r2_premium]
  reason: >-
    We obtain 0.996. When the expected return on capital is low, the tax rule calls for a very high
    rate, and the log premium bends away from a line. With the depreciation shock of 0.01 that Table
    3 prints we obtain 0.9998.
- claims: [no_labor_tax.welfare_level_000, no_labor_tax.welfare_level_030]
  reason: >-
    These compare unlike things. Our mean value is in units of consumption above subsistence, and the
    thesis does not state its scale.
- claims:
    [no_labor_tax.equity_return_000, no_labor_tax.premium_000, no_labor_tax.welfare_quintile1,
     no_labor_tax.welfare_quintile2, no_labor_tax.welfare_quintile3, no_labor_tax.welfare_quintile4,
     no_labor_tax.welfare_quintile5]
  reason: >-
    Our two economies expect the same revenue. The returns in Table 12 imply about 3.9% of output
    with no wedge and 2.9% with one, at the leverage of 0.35 that we infer. If so, its abolition
    includes a tax rise, which lowers returns and welfare.
