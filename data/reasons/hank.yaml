# Why a claim differs. Ids leave out the study's prefix; "unexplained" is the default.
- claims: [calibration.mpc_income_weighted]
  reason: >-
    We obtain 0.181; the paper reports 0.17 for both the baseline and the economy of section 7.
    The printed figure fits the second (0.173), but the two economies do not have the same MPC at
    the printed inputs.
- claims: [risk_premium.deficit_text]
  reason: >-
    The paper prints this premium twice, as 3.86e-8 in Table 2 and as 3.6e-8 in the text, and both
    cannot hold. We obtain 3.90e-8, close to the table.
