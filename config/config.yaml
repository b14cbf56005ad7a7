# Values that replace the notebooks' defaults in the build, by study or by notebook:
#
# parameters:
#   hank:
#     rho_e: 0.95
#   hank/03_shocks:
#     sigma_b: 0.02
#
# The build then rewrites the exhibits in this copy. To leave them alone, use `hetmacro run`.
parameters: {}
