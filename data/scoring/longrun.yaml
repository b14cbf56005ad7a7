# How the claims are scored. Ids leave out the study's prefix, and * matches anything.
kinds:
  stored output: [disaster.*, open_economy.*, deterministic.*]
readings:
  - claims: [disaster.*, open_economy.*, deterministic.*]
    reading: Values stored with the author's package, which we did not run; they are not in the paper
  - claims: [claims.strips_improve_accuracy]
    reading: One agent at the author's calibration, where the gain is small (4% of the error)
    result: source.{claim}
    other_reading: At our monthly calibration
    other_result: "{claim}"
  - claims: [claims.transfers_balance]
    reading: Eqs. (25) and (26) as printed
    other_reading: With the population weights of the line above eq. (25)
    other_result: weighted.{claim}
  - claims: [claims.system_determinate]
    reading: The system of section 2, made square
    other_reading: With the deflator of eq. (54), the transfer wedge, and a constant gap between portfolio weights (our assumption)
    other_result: completed.{claim}
  - claims: [claims.transfers_give_interior_wealth, claims.less_averse_holds_more_stock]
    reading: Our restatement in portfolio returns, at our calibration; at the author's, the bolder type lends
  - claims: ["*"]
    reading: As printed
tried: >-
  Two calibrations, since the paper has none: that of the author's Dynare file, and a monthly one of
  ours. Four versions of the two-type system as written, and five ways to complete it. The notes
  have no abstract and no results, so the conclusions are what they set out to do.
conclusions:
  - statement: The representative agent's steady state has a closed form.
    sign: [claims.value_identities, claims.q_closed_form]
    size: [claims.omega_closed_form]
    evidence: longrun/02_one_agent
  - statement: Pricing dividends as strips makes the linearization more accurate.
    sign: [claims.strips_improve_accuracy]
    evidence: longrun/02_one_agent
  - statement: Taxes on wealth keep both types alive, and the bolder holds more of the tree.
    sign: [claims.transfers_give_interior_wealth, claims.less_averse_holds_more_stock]
    evidence: longrun/04_two_types
  - statement: The two-type system of section 2 determines a risk-adjusted linearization.
    sign: [claims.system_determinate]
    evidence: longrun/03_from_the_paper
