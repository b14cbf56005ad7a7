# Why a claim differs. Ids leave out the study's prefix.
- claims: [claims.omega_closed_form]
  reason: >-
    The printed formula raises beta, as well as growth, to the power 1 - psi. It gives 556.52; we
    obtain 128.68, as does the Dynare steady state stored beside the paper. The correct formula is
    Omega = 1 / (1 - beta exp((1 - psi) mu_y)).
- claims: [claims.transfers_balance]
  reason: >-
    A slip of the pen. Eqs. (25) and (26) sum wealth per head without the population weights. The
    line above (25) has them, and with them both rules balance.
- claims: [claims.system_determinate]
  reason: >-
    Once the system is square, its pencil is singular to rounding error: with a constant Lambda,
    nothing says how holdings move with the state. An assumption on that completes it. Type 1's
    weight on stock is then 1.419, 1.362 or 1.804 under three such assumptions, against 1.420 in a
    global solution. The paper is an unfinished draft and reports no solution.
