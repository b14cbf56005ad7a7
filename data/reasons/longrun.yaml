# Why a claim differs. Ids leave out the study's prefix; "unexplained" is the default.
- claims: [claims.omega_closed_form]
  reason: >-
    The printed formula raises beta, as well as growth, to the power 1 - psi. It gives 556.52; we
    obtain 128.68, as does the Dynare steady state stored beside the paper. The correct formula is
    Omega = 1 / (1 - beta exp((1 - psi) mu_y)).
- claims: [claims.transfers_balance]
  reason: >-
    Eqs. (25) and (26) sum wealth per head without the population weights. The line above (25) has
    them, and with them both rules balance. As printed, (26) balances only if the types are equally
    numerous, and (25) does not even then.
- claims: [claims.strips_improve_accuracy]
  reason: >-
    We obtain a price-dividend ratio of 513.45 with one strip and 513.43 with forty, against 513.94
    globally. Forty monthly strips hold only 7% of the tree's value, and the last strip, which holds
    the rest, is as log-linear as before. The paper has no calibration; this is at ours.
- claims: [claims.system_determinate]
  reason: >-
    As listed the system has more equations than jumps. Once it is square, its pencil is singular
    to rounding error. With a constant Lambda, today's portfolio enters no entropy term, so the two
    types' stock equations restrict the same expected return and nothing fixes who holds the tree.
    The paper is an unfinished draft and reports no solution.
