# Why a claim differs. Ids leave out the study's prefix.
- gap: The law for the premium
  claims:
    [laws.premium_slope_bad, laws.r2_premium, algorithms.r2_premium_classical,
     algorithms.r2_premium_proposed, algorithms.excess_before_classical,
     algorithms.excess_before_proposed]
  reason: >-
    Our premium is higher in good times (0.0066% a quarter against 0.0038%), and the paper's in bad
    (about 0.015% against 0.005%). Its elasticity to capital is about -0.83 in both states (paper:
    -0.63 and -0.41). A line also fits it less closely, which leaves an excess demand of 0.23% of
    capital (0.095%), the same under each algorithm, as in the paper. Unexplained: so small a premium
    depends on the TFP shock and on how job prospects change with it, which the thesis omits.
  tried: >-
    Grids of 50, 200 and 400 nodes in wealth, a calibrated beta, and all three algorithms. The slope
    in good times moves from -0.95 to -0.84 with the grid; the order of the states does not.
- claims: [algorithms.iterations_classical]
  reason: >-
    We obtain 6.0, with a stopping rule of our own. Stopping when the laws change by less than 0.001
    takes 3.4.
- claims:
    [algorithms.time_saving, algorithms.time_saving_known_jacobian, algorithms.iteration_speedup]
  reason: >-
    We count household solves, since seconds depend on the machine, and Bakota's algorithm saves 97%
    of them. The thesis measures the time of its own code, and calls its figure conservative. Its
    conclusion holds, and by a wider margin.
