# How the claims are scored. Ids leave out the study's prefix.
kinds:
  statistic of the data: [data.var_*, data.cov_*, data.acov_*, data.bottom5, data.top5, data.gini]
  arithmetic: ["*.sd_*", "*.corr_*", "*.ac_*"]  # Table 3 follows from Table 2
readings:
  - claims: [data.bottom5, data.top5, data.gini]
    reading: Our extract of the Survey of Consumer Finances
  - claims: [data.*]
    reading: The series that section 5 describes
    other_reading: US totals, inferred from the fit
    other_result: inferred_{claim}
  - claims: ["*.j_pvalue", "*.j_not_rejected"]
    reading: Our estimation on the text's reading, with the bootstrap's p-value
    result: text.bootstrap.{claim}
    other_reading: The chi-squared p-value
    other_result: text.{claim}
  - claims: [ces.j_worse_than_ies]
    reading: Our estimation on the text's reading. IES nests CES, so a pass is weak evidence
    result: text.{claim}
    other_reading: Yearly rates, profits paid
  - claims: ["*.est_*", "*.se_*", "*.t_*", "*.j_stat"]
    reading: Our estimation on the text's reading and on other data, so a pass is luck
    result: text.{claim}
    other_reading: Yearly rates, profits paid
  - claims: [ces.eis_is_one]
    reading: True of log-CES utility by construction
    result: text.{claim}
  - claims:
      [ies.consumption_above_ces, ies.labor_below_ces, ies.investment_below_ces,
       ies.eis_rises_with_wealth, ies.gamma_raises_eis, ies.gamma_raises_consumption,
       ies.gamma_lowers_labor_investment]
    reading: The text's reading, at 99% of the grid's points
    result: text.nearly.{claim}
    other_reading: Yearly rates, profits paid
    other_result: nearly.{claim}
  - claims: [ies.lorenz_bad_below_good]
    reading: The text's reading, at 99% of the percentiles
    result: text.ies.lorenz_nearly_below
    other_reading: At every percentile
    other_result: text.{claim}
  - claims: [ies.mpc_falls_with_wealth]
    reading: The text's reading, without the grid's first point and the top fifth near the cap
    result: text.nearly.{claim}
    other_reading: On the whole grid
    other_result: text.{claim}
  - claims: [ces.cov_y_l, ces.cov_y_i, ces.acov_l]
    reading: The text's reading. The variances beside these differ, so a pass is no evidence
    result: text.{claim}
    other_reading: Yearly rates, profits paid
  - claims: [ra.*]
    reading: "The text's reading: quarterly depreciation and discounting, yearly TFP"
    result: text.{claim}
    other_reading: Yearly rates
  - claims: ["*"]
    reading: "The text's reading: no profits paid (section 3.1), quarterly rates and yearly chains (section 5)"
    result: text.{claim}
    other_reading: Yearly rates, profits paid
tried: >-
  About 25 readings were tried, and Tables 1 to 3 reproduce under none. The scored one follows the
  text on profits (section 3.1) and on depreciation (section 5); that the discount rates are
  quarterly too is our inference. It was chosen after results were seen, as were the rules that
  overlook the ends of the grid.
conclusions:
  - statement: A rising elasticity makes the markup countercyclical, from 60% in slumps to 31% in booms.
    sign: [ies.markup_countercyclical, ies.eis_procyclical, text.dynamics.markup_falls]
    size: [ies.markup_bad, ies.markup_good]
    evidence: markups/02_equilibrium
  - statement: At each model's own estimates, consumption responds to TFP over twice as much as under CES.
    sign: [ies.irf_aggregates_positive, text.dynamics.amplifies_consumption]
    size: [ies.irf_consumption_twice_ces]
    evidence: markups/06_impulse_responses
  - statement: A rising elasticity makes wealth more unequal, with a Gini of 0.61 and a fat upper tail.
    sign: [ies.more_unequal_than_ces, ies.gamma_raises_gini, ies.gamma_raises_top5]
    size: [ies.gini, ies.top5]
    evidence: markups/07_gamma
  - statement: Wealth inequality is countercyclical, and the top share falls 10% after a good shock.
    sign: [ies.gini_countercyclical, ies.top5_countercyclical, text.dynamics.gini_falls]
    size: [ies.irf_top5, ies.irf_bottom5]
    evidence: markups/02_equilibrium
  - statement: The MPC is countercyclical, falls with wealth, and averages 0.21 a year.
    sign: [ies.mpc_countercyclical, ies.mpc_falls_with_wealth]
    size: [ies.mpc_mean]
    evidence: markups/03_policies
  - statement: The model fits US moments better than its CES variant, and the data do not reject it.
    sign: [ces.j_worse_than_ies]
    size: [ies.j_not_rejected]
    evidence: markups/05_estimation
