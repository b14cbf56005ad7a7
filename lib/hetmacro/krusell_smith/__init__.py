"""A Krusell-Smith economy with equity and bonds (Bakota 2020), and its two-period Ramsey model.

Describe an economy with `economy`, `calibrations` and `settings`, and call `equilibrium.solve`.
Read the answer with `moments`, `policies`, `welfare` and `accuracy`. `readings` has the thesis's
other unemployment benefit.

The solver from the bottom up: `shocks`, `population`, `prices`, `preferences` and `laws`, which
`model` gathers; the household in `outlook`, `future`, `portfolio`, `household`, `bellman` and
`value_iteration`; the economy over time in `market`, `histogram` and `simulation`; the search for
beliefs in `starts`, `beliefs` and `broyden`; the checks in `diagnosis` and `refinement`.
`compiling` and `powers` are there for speed. `ramsey` stands alone.
"""
