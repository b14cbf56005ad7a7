# Why a claim differs. Ids leave out the study's prefix.
- claims:
    [ies.est_lambda_12, ies.est_lambda_21, ies.est_lambda_23, ies.est_lambda_32, ies.est_rho_a,
     ies.est_sigma_a, ies.est_gamma, ies.est_frisch, ies.est_theta, ces.est_lambda_12,
     ces.est_lambda_21, ces.est_lambda_23, ces.est_lambda_32, ces.est_rho_a, ces.est_frisch,
     ces.est_theta, ra.est_rho_a, ra.est_frisch, ra.est_gamma, ra.est_theta]
  reason: >-
    Our estimation on US data ends far from Table 1, with several parameters at a bound and many
    points of nearly equal fit. Only two combinations of the parameters are identified. Our data and
    our moments at Table 1's values both differ from the paper's, which does not give its weights.
- claims:
    [ies.se_lambda_12, ies.se_lambda_21, ies.se_lambda_23, ies.se_lambda_32, ies.se_rho_a,
     ies.se_sigma_a, ies.se_gamma, ies.se_frisch, ies.se_theta, ces.se_lambda_12, ces.se_lambda_21,
     ces.se_lambda_23, ces.se_lambda_32, ces.se_rho_a, ces.se_sigma_a, ces.se_frisch, ces.se_theta,
     ra.se_rho_a, ra.se_sigma_a, ra.se_gamma, ra.se_theta]
  reason: >-
    Most of our standard errors exceed the estimates, because the moments hardly move in most
    directions: four switching rates, for one, act almost only on two wealth shares. They are also
    taken at our estimates, not at Table 1's.
- claims: [ces.j_worse_than_ies]
  reason: >-
    We obtain 117.1 for CES-HA and 117.2 for IES-HA, whose best point has gamma at our lower bound
    of 0.01. So our searches find no gain in fit from a rising elasticity.
- claims:
    [ies.t_var_y, ces.t_var_y, ra.t_var_y, ies.t_var_l, ces.t_var_l, ra.t_var_l, ies.t_var_c,
     ces.t_var_c, ra.t_var_c, ies.t_var_i, ces.t_var_i, ra.t_var_i, ies.t_cov_y_l, ces.t_cov_y_l,
     ra.t_cov_y_l, ies.t_cov_y_c, ces.t_cov_y_c, ra.t_cov_y_c, ies.t_cov_y_i, ces.t_cov_y_i,
     ra.t_cov_y_i, ies.t_acov_y, ces.t_acov_y, ra.t_acov_y, ies.t_acov_l, ces.t_acov_l, ra.t_acov_l,
     ies.t_acov_c, ces.t_acov_c, ra.t_acov_c, ies.t_acov_i, ces.t_acov_i, ra.t_acov_i,
     ies.t_bottom5, ces.t_bottom5, ies.t_top5, ces.t_top5, ies.j_stat, ies.j_pvalue, ces.j_stat,
     ces.j_pvalue, ra.j_stat, ra.j_pvalue, ies.j_not_rejected, ra.j_not_rejected]
  reason: >-
    At our estimates J is above 80 in all three models, so the data reject them; the paper reports 3
    to 8. In a model with one shock all series move almost in lockstep, and the data do not. The
    paper's p-values for the HA models also fit 11 moments, not its 13.
- claims: [data.var_l, data.cov_y_l, data.acov_l, data.sd_l, data.corr_y_l, data.ac_l]
  reason: >-
    Total hours in nonfarm business, which the paper describes, have a standard deviation of 0.019;
    it reports 0.0089. Neither employment nor weekly hours matches that, so its series is
    unexplained.
- claims:
    [data.var_c, data.var_i, data.cov_y_c, data.cov_y_i, data.acov_c, data.acov_i, data.sd_c,
     data.sd_i, data.corr_y_i, data.ac_i]
  reason: >-
    We use the series that the text describes. Total real consumption and gross private investment,
    which we tried because they fit, give standard deviations of 0.0123 and 0.0736 against the
    paper's 0.0123 and 0.0746, so it probably used those.
- claims: [data.bottom5, data.top5]
  reason: >-
    Our extract of the Survey of Consumer Finances gives -0.003 and 0.56, and may be of another
    year. The paper's bottom share of 0.02 cannot hold with its Gini of 0.82: a convex Lorenz curve
    would keep the Gini below 0.61.
- claims:
    [ra.var_y, ra.var_l, ra.var_c, ra.var_i, ra.cov_y_l, ra.cov_y_c, ra.cov_y_i, ra.acov_y,
     ra.acov_l, ra.acov_c, ra.acov_i, ra.sd_y, ra.sd_l, ra.sd_c, ra.sd_i, ra.corr_y_l, ra.corr_y_c,
     ra.corr_y_i, ra.ac_y, ra.ac_l, ra.ac_c, ra.ac_i]
  reason: >-
    At Table 1's estimates we obtain an output that is less than half as volatile, and correlations
    above 0.97. The paper omits this model's discount factor, and its unit of time is ambiguous. Its
    Tables 2 and 3 also disagree: they give 0.017 and 0.030 for the s.d. of consumption.
- claims: [ces.ac_y, ies.ac_l, ces.ac_l, ies.ac_c, ces.ac_c, ies.ac_i, ces.ac_i]
  reason: >-
    If aggregates depend on TFP alone, as the paper defines them, then with rho_a = 0.75 no filtered
    autocorrelation can exceed 0.792, and all of ours are at that bound. The paper prints values
    from 0.62 to 0.93. Without the filter ours are 0.95.
- claims:
    [ies.cov_y_l, ces.cov_y_l, ies.cov_y_c, ces.cov_y_c, ies.cov_y_i, ces.cov_y_i, ies.corr_y_l,
     ces.corr_y_l, ies.corr_y_c, ces.corr_y_c, ies.corr_y_i, ces.corr_y_i]
  reason: >-
    Every aggregate is a smooth function of one shock, so our correlations are all near 1 or -1; the
    paper's 0.5 to 0.8 would need U-shaped functions of TFP. At the printed estimates our
    consumption falls in a boom. It rises if patience switches 100 times more slowly, which is our
    conjecture.
- claims:
    [ies.var_y, ces.var_y, ies.var_l, ces.var_l, ies.var_c, ces.var_c, ies.var_i, ces.var_i,
     ies.acov_y, ces.acov_y, ies.acov_l, ces.acov_l, ies.acov_c, ces.acov_c, ies.acov_i, ces.acov_i,
     ies.sd_y, ces.sd_y, ies.sd_l, ces.sd_l, ies.sd_c, ces.sd_c, ies.sd_i, ces.sd_i]
  reason: >-
    At Table 1's estimates almost nobody is constrained, so consumption barely moves (an s.d. of
    0.0026 in IES-HA, against 0.0137) and investment takes the shock. Neither slower switching of
    patience, nor another filter or unit of time, gives the printed rows. For CES-HA, Table 2's
    autocovariance of investment exceeds its variance, which cannot hold.
- claims: [ies.bottom5, ies.top5, ies.gini]
  reason: >-
    We obtain a Gini of 0.27, with shares of 0.013 and 0.115. The paper's three numbers cannot hold
    together: its bottom share of 0.021 keeps the Gini below 0.58, and its cap on wealth keeps the
    top share near 0.15 at most. With patience switching 100 times more slowly we obtain a Gini of
    0.56.
- claims: [ces.bottom5, ces.top5, ces.gini, ies.wealth_bimodal, ies.more_unequal_than_ces]
  reason: >-
    At the printed rates patience changes so often that it averages out. Both HA models then have
    one hump of wealth, with Ginis of 0.27 (IES) and 0.28 (CES). Switching 100 times more slowly
    gives two humps, but CES is still the more unequal.
- claims: [ies.markup_mean]
  reason: >-
    We obtain 0.46 with profits paid out equally, and 0.61 if they are not, as in the printed budget
    constraint. With patience switching 100 times more slowly we obtain 0.43.
- claims:
    [ies.markup_good, ies.markup_bad, ies.elasticity_good, ies.elasticity_bad, ies.eis_good,
     ies.eis_bad]
  reason: >-
    Our markup stays between 0.45 and 0.47, and our EIS near 1.67. The paper's range of 0.60 to 0.31
    needs consumption 2.2 times as high in the best state as in the worst, which cannot hold with
    the volatility in its Table 3.
- claims:
    [ies.markup_countercyclical, ies.eis_procyclical, ies.irf_aggregates_positive,
     ies.irf_consumption_twice_ces]
  reason: >-
    At the printed estimates our consumption falls in a boom, so the markup rises: households who
    expect prices to depend on TFP alone see a high return and postpone spending. The statement
    holds if patience switches 100 times more slowly, which is our conjecture.
- claims: [ies.mpc_mean, ies.mpc_good, ies.mpc_bad]
  reason: >-
    We obtain 0.009 a year, since at the printed estimates almost nobody is near a constraint. We
    obtain 0.10 if patience switches 100 times more slowly, and 0.24 if a year is also four units of
    time; about half of the 0.10 comes from households at the cap on wealth.
- claims: [ies.mpc_falls_with_wealth]
  reason: >-
    Our MPC falls steeply at low wealth, as the paper says, but rises again toward the cap on
    wealth, which is a constraint too.
- claims: [ra.mpc_peak, ra.wealth_concentrated_high]
  reason: >-
    We obtain a peak MPC of 0.054, and capital concentrated near a third of the HA models' cap on
    wealth. The paper omits this model's discount factor, and its equation (B.7) lets the household
    count the profits that its saving brings about, which raises capital by 46%.
- claims: [ies.consumption_above_ces, ies.labor_below_ces, ies.investment_below_ces]
  reason: >-
    Our IES and CES policies cross, so neither lies above the other at all levels of wealth and in
    both states. The comparison turns on who gets the profits, which are far larger under CES and
    which the printed budget constraint leaves out.
- claims: [ies.irf_bottom5, ies.irf_top5, ces.irf_bottom5_below_1pct, ces.irf_top5_insignificant]
  reason: >-
    We obtain +2.4% for the bottom share and -0.7% for the top in IES-HA; the paper reports +6% and
    -10%. In CES-HA both responses are about half as large, and their bands exclude zero. The levels
    of these shares already differ, and the gap is otherwise unexplained.
- claims: [ies.gamma_raises_eis]
  reason: >-
    The EIS is one at gamma = 0 and again as gamma grows without bound. At mean consumption it peaks
    at 1.37, so for the rich it falls between our two highest values, 1.2 and 1.5. The paper does
    not give its values.
- claims:
    [ies.gamma_raises_consumption, ies.gamma_lowers_labor_investment, ies.gamma_raises_gini,
     ies.gamma_raises_top5, ies.gamma_lowers_bottom5]
  reason: >-
    With profits paid out equally, a larger gamma cuts the income that insures the poor, who then
    save more: our Gini falls from 0.285 to 0.266, and the changes in policies cross zero or have
    the other sign. Without the rebate the Gini rises, as the paper says.
