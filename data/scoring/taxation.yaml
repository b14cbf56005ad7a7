# How chapter 2's claims are scored. Ids leave out the study's prefix.
kinds:
  calibration target: [fit.capital_output, "*.capital_030", wedge.premium_030]
readings:
  - claims: [fit.capital_output, "*.capital_030", wedge.premium_030]
    reading: We set beta, the scale of goods or the shock to hit this, so the pass is no evidence
  - claims: [ramsey.lemma1]
    reading: With compensated demands, as in equation (2.2), and without its factor p_j
  - claims: [ramsey.lemma2]
    reading: The whole lemma, with theta as section 2.3 defines it
    result: ramsey.lemma2_whole
    other_reading: Equal portfolio shares alone, which is all that Proposition 1 needs
  - claims: [ramsey.proposition3]
    reading: All splits of wealth in our example, short sales included
    result: ramsey.proposition3_with_short_sales
    other_reading: Only splits at which nobody sells short
  - claims: [ramsey.return_tax_ratio_rises]
    reading: Table 11's returns are whole payoffs
  - claims: [ramsey.*]
    reading: As printed, in an example of ours
  - claims: [joint.leverage_amplifies]
    reading: Long-run welfare; both effects must grow by 0.01 points (Table 10 has 0.05 and 0.04)
    result: long_run.joint.leverage_amplifies_visibly
    other_reading: Any growth, however small
    other_result: long_run.{claim}
  - claims:
      [wedge.welfare_0*, joint.welfare_*, wedge.optim*, wedge.abolition_lowers_welfare]
    reading: Long-run welfare, as section 2.5.2 and Table 9 say; Table 10 repeats two of its numbers
    result: long_run.{claim}
    other_reading: Welfare with the transition, as in section 2.5.1
  - claims: [no_labor_tax.welfare_level_*]
    reading: Our mean value and Table 12's are in different units, so they are unlike things
  - claims: [no_labor_tax.all_quintiles_lose]
    reading: With the transition. Our poorest quintile loses 0.001%, so the pass is weak evidence
    other_reading: &literal Chapter 1's literal benefit (section 1.2.9), if both were computed alike
    other_result: literal.{claim}
  - claims: [wedge.welfare_*, wedge.poorest_lose_most, no_labor_tax.welfare_*]
    reading: Welfare with the transition (section 2.5.1)
    other_reading: *literal
    other_result: literal.{claim}
  - claims: [fit.*, no_labor_tax.*]
    reading: Benefit as a share of mean earnings (section 2.4.7); the shock as Table 3 prints it
    other_reading: *literal
    other_result: literal.{claim}
  - claims: ["*"]
    reading: Benefit as a share of mean earnings (section 2.4.7); a shock of 0.02, inferred
    other_reading: *literal
    other_result: literal.{claim}
tried: >-
  Two measures of welfare, two unemployment benefits and two sizes of the depreciation shock were
  tried. Each table is scored on the measure and the benefit that its text names, and on the shock
  that its premium implies.
conclusions:
  - statement: >-
      In two periods, more unequal wealth calls for a wider gap between the taxes on risky and safe
      assets (judged in appendix B's example, and in ours where nobody sells short).
    sign: [ramsey.return_tax_ratio_rises, ramsey.proposition3_without_short_sales]
    evidence: taxation/01_ramsey
  - statement: >-
      Abolishing the tax advantage of debt lowers welfare (by 0.3%), and the best advantage is
      larger than that of the US (0.6 against 0.3).
    sign: [wedge.abolition_lowers_welfare, wedge.optimum_above_benchmark]
    size: [wedge.welfare_abolition, wedge.optimal]
    evidence: taxation/02_wedge
