# Why a claim differs. Ids leave out the study's prefix; "unexplained" is the default.
- claims: [method.quadratic_growth]
  reason: >-
    We obtain 2, 4, 7, 12 and 19 coefficients at orders 1 to 5. The first two are the paper's, but
    these are sums of partition numbers, which outgrow any polynomial; quadratic growth would give
    11 and 16 at orders 4 and 5. The counts do stay small, which is the paper's point.
- claims: [economy.small_penalties_negligible]
  reason: >-
    Dividing nu_2 by ten moves the response of consumption to own capital by 6%, and that of next
    period's capital from 0.30 to 2.52. Without risk, capital and bonds differ only in their
    penalties, so these decide the portfolio however small they are.
- claims: [tree.stochastic_over_ten_times]
  reason: >-
    The closed form gives a long-run mean of 100.7, which is 6.6 times the deterministic 15.3 (6.2
    times with the corrected exponent). The paper says more than ten times; it may describe a
    stretch of one simulated path.
- claims: [tree.linear_r2_above_98]
  reason: >-
    We obtain 0.976 over 100,000 periods; the paper reports more than 0.98 and does not give the
    length of its sample. One of our 20 samples of 10,000 periods exceeds 0.98.
- claims: [tree.order5_fits, tree.perturbation_beats_linear_law]
  reason: >-
    With sigma scaling all shocks, as section 6.3 describes, we obtain a mean error of 57% at order
    5, against 20% for the linear law. The series in sigma has a radius of convergence near 1.1 and
    needs about order 40. If sigma scales the taste shocks only, the error is 0.2% and both claims
    hold; the paper's figure may have been drawn that way.
