# How chapter 1's claims are scored. Ids leave out the study's prefix.
kinds:
  calibration target: [benchmark.capital_output_035, "*.capital_035"]
readings:
  - claims: [benchmark.capital_output_035, "*.capital_035"]
    reading: We set beta and the scale of goods to hit the benchmark's, so a pass is no evidence
  - claims: [benchmark.capital_output_048, "*.capital_048"]
    reading: The level is calibrated at leverage 0.35; only the change from there is a result
    other_reading: &literal The literal benefit, 4.2% of the wage per efficiency unit (section 1.2.9)
    other_result: literal.{claim}
  - claims: [effect.welfare_rises]
    reading: With the transition. The gain is 0.13%, and a loss if depreciation persists as TFP does
    other_reading: *literal
    other_result: literal.{claim}
  - claims: [effect.gini_falls, rebate.gini_falls]
    reading: The sign of a change of about 0.02 Gini points, so the pass is weak evidence
    other_reading: *literal
    other_result: literal.{claim}
  - claims: [bond_only.leverage_neutral, bond_only.premium_rises]
    reading: The low-skilled and the retired (54%) are barred from equity
    other_reading: *literal
    other_result: literal.{claim}
  - claims: [bond_only.*]
    reading: We bar the low-skilled and the retired, so our levels and Table 10's are unlike things
    other_reading: *literal
    other_result: literal.{claim}
  - claims: ["*"]
    reading: Benefit of 4.2% of mean earnings (section 1.2.7); capital share of 0.33, inferred
    other_reading: *literal
    other_result: literal.{claim}
tried: >-
  About twenty readings of the omitted and ambiguous inputs were tried. We score the benefit that
  the text and its tax formula describe. The literal benefit came closest to the thesis, meeting 91
  claims to our 65, but it leans on our floor on utility.
conclusions:
  - statement: >-
      Higher leverage raises capital (by 5.4%), and lowers wealth inequality (by a Gini point) and
      government revenue.
    sign: [effect.capital_rises, effect.gini_falls, effect.revenue_falls]
    size: [effect.capital_change, effect.gini_change, effect.revenue_change]
    evidence: leverage/02_leverage
  - statement: Without the tax on capital, leverage moves asset prices but hardly anything else.
    sign:
      [no_tax.premium_rises, no_tax.leverage_neutral, bond_only.leverage_neutral,
       equity_only.leverage_neutral]
    size: [no_tax.premium_035, no_tax.premium_048]
    evidence: leverage/03_extensions
