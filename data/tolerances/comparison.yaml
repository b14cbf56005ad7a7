- of: [smallest.portfolios, smallest.mean_premium, smallest.mean_capital, extra_gaps]
  absolute: 5.0e-4
  because: >-
    Gaps between two solutions, in percent. At the smallest shock the premium is 1e-8, and another
    processor moves the gaps by up to 4e-6; this is about a hundred times that.
- of: [extra_global_accuracy]
  absolute: 1.0e-4
  because: >-
    The forecast rule's error is a small difference of two paths of capital, which another
    processor moves by 1e-6 percent at the smallest shock.
