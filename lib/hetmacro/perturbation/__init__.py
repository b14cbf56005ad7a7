"""Perturbation of any order for many symmetric agents (Mertens and Judd 2012).

The method, from the bottom up: `rings`, `series` and `substitution` do truncated polynomial
arithmetic; `shocks` and `expectations` integrate over next period; `model` says how to pose an
economy; `first_order` and `solver` solve it; `derivatives`, `evaluation` and `long_run` read the
answer. The paper's examples are `economy` with `accuracy`, and `tree` with `tree_expansion` and
`perceived_laws`.
"""
