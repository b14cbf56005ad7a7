# Why a claim differs. Ids leave out the study's prefix; "unexplained" is the default.
- claims: [calibration.mpc_income_weighted]
  reason: >-
    We obtain 0.181; the paper reports 0.17 for both the baseline and the economy of section 7.
    The printed figure fits the second (0.173), but the two economies do not have the same MPC at
    the printed inputs.
- claims: [risk_premium.deficit_text]
  reason: >-
    The paper prints this premium twice, as 3.86e-8 in Table 2 and as 3.6e-8 in the text, and both
    cannot hold. We obtain 3.90e-8, close to the table.
- claims: [constrained.impact_multiplier, constrained.cumulative_multiplier]
  reason: >-
    We obtain 0.197 and 0.767, almost the exogenous multipliers, as section 5 says in words; the
    introduction reports 0.16 and 0.61, and both cannot hold. We obtain 0.160 and 0.615 in another
    experiment, in which only households without wealth are barred from trading.
- claims: [fisher.beta]
  reason: >-
    We obtain 0.9557, which gives the section's other results; the paper reports 0.9569. That is
    also the baseline's discount factor, and at it households would be net lenders.
- claims: [fisher.borrowing_limit]
  reason: >-
    We obtain 1.82; the paper reports 1.96, which is also the baseline's stock market value. At 1.96
    the MPC is 0.173, against 0.181 in the baseline. We use 1.96 for the section's other results.
- claims: [ks.job_loss_probability]
  reason: >-
    The paper's own formula, 0.5 times 0.025 / 0.975, gives 0.0128; it reports 0.015, which would
    make unemployment 2.9%.
