# Why a claim differs. Ids leave out the study's prefix.
- gap: Our estimation is not the paper's
  claims:
    [ies.est_lambda_12, ies.se_lambda_12, ies.est_lambda_21, ies.se_lambda_21, ies.est_lambda_23,
     ies.se_lambda_23, ies.est_lambda_32, ies.se_lambda_32, ies.se_rho_a, ies.est_sigma_a,
     ies.se_sigma_a, ies.se_gamma, ies.est_frisch, ies.se_frisch, ies.est_theta, ies.se_theta,
     ces.est_lambda_12, ces.se_lambda_12, ces.se_lambda_21, ces.est_lambda_23,
     ces.se_lambda_23, ces.est_lambda_32, ces.se_lambda_32, ces.est_rho_a, ces.se_rho_a,
     ces.est_sigma_a, ces.se_sigma_a, ces.est_frisch, ces.se_frisch, ces.est_theta, ces.se_theta,
     ra.est_rho_a, ra.se_rho_a, ra.se_sigma_a, ra.est_frisch, ra.est_gamma, ra.se_gamma,
     ra.est_theta]
  reason: >-
    Our estimates lie far from Table 1, several at a bound, and most of our standard errors exceed
    them. Ours is no rerun: we use the series that section 5 describes, which do not give the
    paper's data column, and it does not print its weights. Five of IES-HA's nine directions are
    identified at Table 1's values, and three at ours.
  tried: >-
    Two readings, full and diagonal weights, and up to four starts for each model. The searches are
    local, and end at different points of similar fit.
- gap: The models are rejected on our data
  claims:
    [ies.t_var_y, ces.t_var_y, ra.t_var_y, ies.t_var_l, ces.t_var_l, ra.t_var_l, ies.t_var_c,
     ces.t_var_c, ra.t_var_c, ies.t_var_i, ces.t_var_i, ra.t_var_i, ies.t_cov_y_l, ces.t_cov_y_l,
     ra.t_cov_y_l, ies.t_cov_y_c, ces.t_cov_y_c, ra.t_cov_y_c, ies.t_cov_y_i, ces.t_cov_y_i,
     ra.t_cov_y_i, ies.t_acov_y, ces.t_acov_y, ra.t_acov_y, ies.t_acov_l, ces.t_acov_l, ra.t_acov_l,
     ies.t_acov_c, ces.t_acov_c, ra.t_acov_c, ies.t_acov_i, ces.t_acov_i, ra.t_acov_i,
     ies.t_bottom5, ces.t_bottom5, ces.t_top5, ies.j_stat, ies.j_pvalue, ces.j_stat, ces.j_pvalue,
     ra.j_stat, ra.j_pvalue, ies.j_not_rejected, ra.j_not_rejected]
  reason: >-
    We obtain J of 110 (IES-HA), 118 (CES-HA) and 77 (IES-RA); the paper reports 3 to 8. With one
    shock the series move almost in lockstep, and the data do not. The chi-squared law overstates
    the rejection: the bootstrap's p-values are 0.003 to 0.02. The paper's own t-statistic of 15.7
    cannot go with J = 5.31 under (A.23).
  tried: >-
    Yearly rates with profits paid give J of 106, 108 and 83. IES-RA on the totals that fit the
    paper's data column gives 85. Under diagonal weights IES-HA fits much better than CES-HA, 74
    against 126.
- gap: The series for hours
  claims:
    [data.var_l, data.cov_y_l, data.acov_l, data.sd_l, data.corr_y_l, data.ac_l]
  reason: >-
    Total hours in nonfarm business, which the paper describes, have a standard deviation of 0.019;
    it reports 0.0089. Unexplained.
  tried: >-
    Employment gives 0.010, and weekly hours 0.005.
- gap: The series for consumption and investment
  claims:
    [data.var_c, data.var_i, data.cov_y_c, data.cov_y_i, data.acov_c, data.acov_i, data.sd_c,
     data.sd_i, data.corr_y_i, data.ac_i]
  reason: >-
    We use the series that the text describes. Total real consumption and gross private investment
    give standard deviations of 0.0123 and 0.0736 against the paper's 0.0123 and 0.0746, so it
    probably used those.
  tried: >-
    Those totals, which we chose because they fit.
- claims:
    [data.bottom5, data.top5]
  reason: >-
    Our extract of the Survey of Consumer Finances gives -0.003 and 0.56, and may be of another
    year. The paper's bottom share of 0.02 cannot hold with its Gini of 0.82: a convex Lorenz curve
    would keep the Gini below 0.61.
- gap: The representative household
  claims:
    [ra.var_y, ra.var_l, ra.var_c, ra.var_i, ra.cov_y_l, ra.cov_y_c, ra.cov_y_i, ra.acov_y,
     ra.acov_l, ra.acov_c, ra.acov_i, ra.sd_y, ra.sd_l, ra.sd_c, ra.sd_i, ra.corr_y_l, ra.corr_y_c,
     ra.ac_l, ra.ac_c, ra.ac_i, ra.mpc_peak, ra.wealth_concentrated_high]
  reason: >-
    At Table 1's estimates we obtain an output that is less than half as volatile, correlations
    above 0.94, a peak MPC of 0.20, and capital near a third of the HA models' cap. The paper omits
    this model's discount factor, and its Tables 2 and 3 give 0.017 and 0.030 for the same s.d. of
    consumption. Otherwise unexplained.
  tried: >-
    Yearly rates give much the same volatility, and a peak MPC of 0.054. The Euler equation that
    (B.7) implies raises capital by 46%.
- gap: One state moves every series
  claims:
    [ies.cov_y_l, ies.cov_y_c, ces.cov_y_c, ies.cov_y_i, ies.corr_y_l, ces.corr_y_l, ies.corr_y_c,
     ces.corr_y_c, ies.corr_y_i, ces.corr_y_i, ces.ac_y, ies.ac_l, ces.ac_l, ies.ac_c, ces.ac_c,
     ies.ac_i, ces.ac_i]
  reason: >-
    Under (A.17) every aggregate is a function of TFP alone. Our correlations are then all above
    0.99, and the paper's 0.5 to 0.8 would need U-shaped functions. If the model's series are
    filtered like the data, no autocorrelation can exceed 0.792 at rho_a = 0.75; the paper prints
    0.62 to 0.93.
  tried: >-
    Without the filter our autocorrelations are 0.95. With the model's own dynamics, in which
    capital is a second state, consumption correlates 0.60 with output, and hours still 0.99.
- gap: The size of the cycle
  claims:
    [ies.var_y, ces.var_y, ies.var_l, ces.var_l, ies.var_c, ces.var_c, ies.var_i, ces.var_i,
     ies.acov_y, ces.acov_y, ies.acov_l, ies.acov_c, ces.acov_c, ies.acov_i, ces.acov_i, ies.sd_y,
     ces.sd_y, ies.sd_l, ces.sd_l, ies.sd_c, ces.sd_c, ies.sd_i, ces.sd_i]
  reason: >-
    At Table 1's estimates we obtain an s.d. of output of 0.033 in IES-HA and 0.013 in CES-HA; the
    paper reports 0.017 and 0.018. Ours are roughly in proportion to its two estimates of sigma_a.
    Unexplained. For CES-HA, Table 2's autocovariance of investment exceeds its variance, which
    cannot hold.
  tried: >-
    Paying profits, yearly rates, slower switching of patience, and no filter; none gives the
    printed rows. The model's own dynamics come closest for IES-HA, with 0.021 for output, 0.0096
    for hours and 0.082 for investment.
- gap: Too few households at the ends of the wealth range
  claims:
    [ies.bottom5, ces.bottom5, ies.top5, ces.top5, ies.gini, ces.gini, ies.mpc_mean, ies.mpc_good,
     ies.mpc_bad, ies.irf_bottom5, ies.irf_top5, ies.wealth_bimodal, ces.irf_top5_insignificant]
  reason: >-
    At Table 1's rates patience changes so often that it averages out. We obtain one hump of wealth
    with a Gini of 0.19 (0.16 under CES), an MPC of 0.05, and wealth shares that respond by 1% or
    less. The paper's own numbers for IES-HA also conflict: its bottom share of 0.021 keeps the Gini
    below 0.59, and the cap in its Appendix A.1 keeps the top share near 0.15 at most.
  tried: >-
    Six scales for the switching rates, which the text does not support. A hundredth, with yearly
    rates and profits paid, gives two humps, a Gini of 0.56 and an MPC of 0.10, but makes CES the
    more unequal.
- gap: The level and range of the markup
  claims:
    [ies.markup_mean, ies.markup_good, ies.markup_bad, ies.elasticity_good, ies.eis_good,
     ies.eis_bad]
  reason: >-
    Our markup runs from 0.65 in the worst state to 0.56 in the best; the paper reports 0.60 to
    0.31. Its range needs consumption about 2.2 times as high in the best state as in the worst, far
    more than the volatility in its Table 3 allows. Our level is high because unpaid profits, 29% of
    output, lower consumption.
  tried: >-
    Paying the profits out gives a mean of 0.45, and a range of 0.48 to 0.43.
- claims:
    [ies.investment_below_ces, ies.gamma_lowers_labor_investment]
  reason: >-
    Hours are lower at every point, as the paper says. So is the saving of the employed, except at
    high wealth. The unemployed run down their wealth more slowly, so their saving is higher.
