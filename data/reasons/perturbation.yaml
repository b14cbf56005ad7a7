# Why a claim differs. Ids leave out the study's prefix.
- claims: [method.quadratic_growth]
  reason: >-
    We obtain 2, 4, 7, 12 and 19 coefficients at orders 1 to 5. The first two are the paper's, but
    these are sums of partition numbers, which outgrow any polynomial; quadratic growth would give
    11 and 16 at orders 4 and 5. The counts do stay small, which is the paper's point.
- gap: The length of the sample
  claims: [tree.stochastic_over_ten_times, tree.linear_r2_above_98]
  reason: >-
    Both statements depend on the sample, whose length the paper does not give. In the long run the
    mean price is 6.6 times the riskless one, and the R-squared is 0.976. Both statements hold in
    most samples of 200 periods; the first speaks of a range of prices, not of their mean.
  tried: >-
    100,000 periods, and stretches of 200. The price passes ten times the riskless one in 74% of the
    stretches, and the R-squared exceeds 0.98 in 68 of the first 100.
