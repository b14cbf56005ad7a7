# ./reproduce.sh markups --configfile config/full.yaml
# makes the bands of Figures 7 and 8 from the paper's 5,000 draws, and rewrites them in this copy.
parameters:
  markups/06_impulse_responses:
    n_draws: 5000
