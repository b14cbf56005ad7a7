# Why a claim differs. Ids leave out the study's prefix.
- claims: [laws.premium_slope_bad]
  reason: >-
    On our finest grid the premium's elasticity to capital is about -0.83 in both states; the paper
    reports -0.63 and -0.41. The premium is only 0.005% a quarter, and its law depends on the size
    of the TFP shock, which the thesis omits. Otherwise unexplained.
- claims: [laws.r2_premium, algorithms.r2_premium_classical, algorithms.r2_premium_proposed]
  reason: >-
    We obtain 0.99994 to 0.99995; the paper reports 0.99999 or more. A straight line fits our
    premium less closely, with all three algorithms alike. Unexplained.
- claims: [algorithms.excess_before_classical, algorithms.excess_before_proposed]
  reason: >-
    We obtain 0.23% of capital with each algorithm; the paper reports 0.095%. This is the misfit of
    the linear law for the premium, which more iterations cannot reduce. That the two algorithms
    leave the same excess does reproduce.
- claims: [algorithms.iterations_classical]
  reason: >-
    We obtain 6.6, with a tighter stopping rule than the thesis's. Stopping when the laws change by
    less than 0.001 takes 3.9.
- claims:
    [algorithms.time_saving, algorithms.time_saving_known_jacobian, algorithms.iteration_speedup]
  reason: >-
    We count household solves, since seconds depend on the machine, and Bakota's algorithm saves 97%
    of them. The thesis measures the time of its own code, in which other steps weigh more. Its
    conclusion holds, and by a wider margin.
