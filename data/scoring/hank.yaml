# How the claims are scored. Ids leave out the study's prefix, and * matches anything.
kinds:
  arithmetic:
    - calibration.stock_value
    - deficit.impact_reduction
    - deficit.cumulative_reduction
    - risk_premium.monetary_annual_bp*
    - risk_premium.ratio
    - fisher.kappa
    - fisher.ra_impact_*
    - fisher.first_round_demand
    - ks.beta_upper_bound
    - ks.output
    - ks.tfp
    - ks.labor_endowment
    - ks.job_loss_probability
    - bbeg.annual_output
readings:
  - claims: [calibration.stock_value, fisher.ra_impact_output]
    reading: As printed
  - claims: [ks.*]
    reading: The text's bond limit of -2.4 and job-loss rate of 0.0128, where Table A.1 has 0 and 0.015
  - claims: [bbeg.r, bbeg.capital, bbeg.annual_output]
    reading: An s.d. of log income of 0.13, inferred from these very numbers, so the pass is no evidence
    other_reading: The 0.503 of Table A.2
    other_result: printed.{claim}
  - claims: [bbeg.*]
    reading: An s.d. of log income of 0.13, inferred from the steady state; Table A.2 has 0.503
  - claims: [more_assets.*]
    reading: rho_e = 0.96 from the authors' code; the long bond's decay and the Phillips curve are our choices
  - claims: ["*"]
    reading: rho_e = 0.96 and the grids, from the authors' public code
    other_reading: rho_e = 0.95, as Table 1 prints it
    other_result: printed.{claim}
tried: >-
  Two values of each of four inputs. The persistence of income is that of the authors' public code,
  which gives the printed beta. Two inputs of appendix A.1 follow its text against its table. The
  spread of income in appendix A.2 is inferred from the results.
conclusions:
  - statement: Optimal portfolios leave the effects of monetary policy and of balanced-budget spending unchanged.
    sign: [monetary.equals_representative_agent, spending.consumption_unchanged]
    size: [monetary.impact_output_endogenous, spending.multiplier_endogenous]
    evidence: hank/03_shocks
  - statement: Unconstrained portfolios greatly weaken a deficit-financed tax cut.
    sign: [deficit.hedging_dampens]
    size: [deficit.impact_multiplier_endogenous, deficit.cumulative_multiplier_endogenous]
    evidence: hank/03_shocks
  - statement: With limits on short sales they weaken it only modestly (to 0.16 and 0.61 in the introduction).
    sign: [constrained.dampens_modestly]
    size: [constrained.impact_multiplier, constrained.cumulative_multiplier]
    evidence: hank/04_bounds
  - statement: Optimal portfolios make nominal positions realistic, and nominal redistribution matters much less.
    sign: [fisher.hedging_dampens, fisher.cov_in_empirical_range]
    size: [fisher.impact_output_exogenous, fisher.cov_mpc_nnp_exogenous, fisher.cov_mpc_nnp_endogenous]
    evidence: hank/06_fisher
  - statement: Portfolios matter when households with high MPCs can take large gross positions.
    sign: [deficit.short_thousands, constrained.close_to_exogenous, incomplete.close_to_exogenous]
    evidence: hank/05_incomplete_markets
