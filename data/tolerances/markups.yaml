- of: ["*.est_lambda_*", "*.est_rho_a", "*.est_gamma", "*.est_frisch", "*.est_theta"]
  absolute: 20
  because: >-
    The data do not identify these, so any value in the range searched will do. J, the size of the
    shock, the t-statistics and the fitted moments are compared as usual.
- of: ["*.se_lambda_*", "*.se_rho_a", "*.se_gamma", "*.se_frisch", "*.se_theta", table01_estimates]
  absolute: 1.0e+5
  because: >-
    Standard errors of those estimates, most of them only lower bounds, and the table of both. What
    is identified in that table is compared among the results.
- of: ["*.mass_at_cap", extra_steady_state_summary]
  absolute: 1.0e-9
  because: The far tail of a distribution whose masses are found to 1e-9.
