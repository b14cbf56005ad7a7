# How the claims are scored. Ids leave out the study's prefix, and * matches anything.
readings:
  - claims: [economy.small_penalties_negligible]
    reading: The penalty counts the amount invested in bonds (equations 10 and 11)
    other_reading: It counts their face value, as the right side of equation 3 suggests
    other_result: face_value.{claim}
  - claims: [capital.*]
    reading: Long-run means at order 4, with innovations within 0.1 of zero (section 5.1)
    other_reading: Innovations of unit variance (section 2.1)
    other_result: unit_variance.{claim}
  - claims: [tree.order5_fits, tree.perturbation_beats_linear_law]
    reading: Order 5 in log A and log B, with each series in sigma summed in full (sections 4.4 and 6.3)
    result: in_states.{claim}
    other_reading: Total degree 5 in the states and sigma
    other_result: "{claim}"
  - claims: [tree.stochastic_over_ten_times, tree.linear_r2_above_98]
    reading: The long run, with the exponent of equation 28 as printed
    other_reading: Most samples of 200 periods
    other_result: short.{claim}
  - claims: [tree.*]
    reading: The exponent of equation 28 as printed
  - claims: ["*"]
    reading: Productivity and efficiency in levels (section 5.1), and bonds as the amount invested
tried: >-
  Two readings each of the bonds in the penalty, the size of the shocks, productivity, the tree's
  exponent and the length of its sample, three of its "order 5", and three choices of variables
  for it (in the levels A and B every expansion is poor). We score the one closest to the
  text, and the long run where the text gives no sample.
conclusions:
  - statement: Symmetry lets perturbation handle any number of agents at the same cost.
    sign: [method.cost_independent_of_agents]
    size: [method.first_order_coefficients, method.second_order_coefficients]
    evidence: perturbation/01_method
  - statement: The expansion around the steady state converges, and is accurate well away from it.
    sign: [euler.falls_with_order]
    size: [euler.accurate_on_wide_interval, euler.accurate_with_risk]
    evidence: perturbation/02_economy
  - statement: Uninsured income risk raises the capital stock.
    sign: [capital.heterogeneity_raises, capital.idiosyncratic_risk_raises]
    evidence: perturbation/02_economy
  - statement: The dispersion of income shocks is a factor in the pricing of risk.
    sign: [sdf.idiosyncratic_variance_is_factor]
    evidence: perturbation/02_economy
  - statement: Perturbation prices an asset closely where a linear law of motion does not.
    sign: [tree.perturbation_beats_linear_law, tree.linear_law_deviates]
    size: [tree.order5_fits]
    evidence: perturbation/03_tree
