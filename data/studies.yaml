# The studies in course order. `claims` names a file in published/. `smaller_is_better` lists the
# claims that are errors, for which a value below the printed one counts as reproduced.
hank:
  title: Optimal portfolios in HANK
  paper: >-
    Adrien Auclert, Matthew Rognlie, Ludwig Straub and Tomáš Tápák (July 2024), "When do Endogenous
    Portfolios Matter for HANK?", preliminary working paper.
  claims: hank.csv
leverage:
  title: Firm leverage and wealth inequality
  paper: >-
    Ivo Bakota (2020), "Essays in Macroeconomics with Heterogeneous Agents and Portfolio Choice",
    dissertation, CERGE-EI, chapter 1.
  claims: bakota.csv
  smaller_is_better: ["*_error_*"]
taxation:
  title: Capital taxation with portfolio choice
  paper: >-
    Ivo Bakota (2020), "Essays in Macroeconomics with Heterogeneous Agents and Portfolio Choice",
    dissertation, CERGE-EI, chapter 2.
  claims: bakota.csv
clearing:
  title: Clearing the bond market without root-finding
  paper: >-
    Ivo Bakota (2020), "Essays in Macroeconomics with Heterogeneous Agents and Portfolio Choice",
    dissertation, CERGE-EI, chapter 3.
  claims: bakota.csv
  smaller_is_better: ["*_error_*", "*.excess_*"]
