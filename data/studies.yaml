# The studies in course order. `claims` names a file in published/. `smaller_is_better` lists the
# claims that are errors, for which a value below the printed one counts as reproduced.
hank:
  title: Optimal portfolios in HANK
  paper: >-
    Adrien Auclert, Matthew Rognlie, Ludwig Straub and Tomáš Tápák (July 2024), "When do Endogenous
    Portfolios Matter for HANK?", preliminary working paper.
  claims: hank.csv
markups:
  title: Variable markups in continuous time
  paper: >-
    Lilia Cavallari, Stefano D'Addona and Paolo Porchia, "A Heterogeneous-Agents RBC Model with
    Monopolistic Competition", working paper.
  claims: markups.csv
