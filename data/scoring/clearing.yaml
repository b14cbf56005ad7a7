# How chapter 3's claims are scored. Ids leave out the study's prefix.
readings:
  - claims: [algorithms.excess_after_proposed]
    reading: Cleared with stored policies. Zero by construction, so the pass is no evidence
    other_reading: Households solved afresh at the premium that was found
    other_result: algorithms.excess_afresh_proposed
  - claims: [algorithms.excess_after_classical]
    reading: This only reflects our root-finder's tolerance, so the pass is no evidence
  - claims: [algorithms.iterations_classical]
    reading: &starts Five starts, not twenty, until the laws change by less than 0.00002
    other_reading: &rough Until they change by less than 0.001; the thesis gives no such tolerance
    other_result: algorithms.rough_iterations_classical
  - claims: [algorithms.iterations_proposed]
    reading: *starts
    other_reading: *rough
    other_result: algorithms.rough_iterations_proposed
  - claims: [algorithms.time_saving*, algorithms.iteration_speedup, algorithms.proposed_faster]
    reading: Work is counted in household solves, since seconds depend on the machine
  - claims: [laws.premium_intercept_*, moments.premium]
    reading: >-
      A wide tolerance hides a reversal: our premium is 0.0066% in good times and 0.0038% in bad,
      and the thesis's laws give about 0.005% and 0.015%
  - claims: [moments.*]
    reading: Beta as printed. The capital share of 0.33 is inferred from this table
  - claims: ["*"]
    reading: Beta as printed; capital share of 0.33, inferred; no fee or subsistence
tried: >-
  The chapter prints no capital share, fee or subsistence. We tried shares of 0.33 and 0.4, two
  fees and chapter 1's subsistence, and kept the share that Table 2 implies, with neither of the
  others.
conclusions:
  - statement: >-
      The bond market need not be cleared at every simulated date: Broyden's method on excess demand
      finds the same equilibrium.
    sign: [algorithms.same_solution]
    evidence: clearing/01_algorithms
  - statement: Doing so saves work, by 32% on a conservative measure.
    sign: [algorithms.proposed_faster]
    size: [algorithms.saves_as_much]
    evidence: clearing/01_algorithms
