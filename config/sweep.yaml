# ./reproduce.sh sweep --config sweep=config/sweep.yaml
# runs the notebook at every combination, and writes build/sweeps/sweep/results.csv.
notebook: hank/03_shocks
values:
  rho_e: [0.9, 0.96]
  eis: [0.5, 1.0]
  n_a: 500  # a single value is held fixed
