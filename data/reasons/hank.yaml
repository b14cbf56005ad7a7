# Why a claim differs. Ids leave out the study's prefix.
- gap: The two economies' MPCs
  claims: [calibration.mpc_income_weighted, fisher.beta, fisher.borrowing_limit]
  reason: >-
    Section 7 gives both economies an MPC of 0.17, at a borrowing limit of 1.96 and a beta of 0.9569.
    We obtain MPCs of 0.181 in the baseline and 0.173 in section 7, where the market clears at a beta
    of 0.9557; equal MPCs need a limit of 1.82. The printed 1.96 and 0.9569 are also the baseline's
    stock value and beta. The limit of 1.96 gives the section's other results, and we use it.
  tried: >-
    The limit that equates the MPCs, the persistence of income that Table 1 prints, and twice the
    asset points. None gives the printed beta together with the printed results.
- claims: [risk_premium.deficit_text]
  reason: >-
    The paper prints this premium twice, as 3.86e-8 in Table 2 and as 3.6e-8 in the text, and both
    cannot hold. We obtain 3.90e-8, close to the table.
- gap: The introduction's multipliers with bounds
  claims: [constrained.impact_multiplier, constrained.cumulative_multiplier]
  reason: >-
    We obtain 0.197 and 0.767, almost the exogenous multipliers, as section 5 says in words. The
    introduction reports 0.16 and 0.61, and we do not know where these come from.
  tried: >-
    Wider bounds on shares, and bounds in goods. Barring only households without wealth from trading
    gives 0.160 and 0.615. That the introduction reports such an experiment is our guess.
- claims: [ks.job_loss_probability]
  reason: >-
    The paper's own formula, 0.5 times 0.025 / 0.975, gives 0.0128; it reports 0.015, which would
    make unemployment 2.9%.
