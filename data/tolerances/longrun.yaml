- of: [extra_euler_errors]
  absolute: 1.0e-4
  because: >-
    Residuals in basis points, some of them zero in truth. The open economy's are taken around a
    steady state that a change of 1e-12 in the discount factor moves enough to shift them by 5e-7.
