# ./reproduce.sh sweep --config sweep=config/sweep.yaml
# runs the notebook at every combination, and writes build/sweeps/sweep/results.csv and a figure.
notebook: hank/03_shocks
values:
  rho_e: [0.9, 0.96]
  eis: [0.5, 1.0]
  n_a: 500  # a single value is held fixed
plot:  # ids from tables/hank/03_shocks.results.csv
  - hank.deficit.impact_multiplier_endogenous
  - hank.deficit.impact_multiplier_exogenous
