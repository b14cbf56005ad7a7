"""A Krusell-Smith economy with equity and bonds (Bakota 2020), and its two-period Ramsey model.

Describe an economy with `economy`, `calibrations` and `settings`, and call `equilibrium.solve`.
Read the answer with `moments`, `policies`, `welfare` and `accuracy`.

The solver from the bottom up: `shocks`, `population`, `prices`, `preferences` and `laws`, which
`model` gathers; the household in `portfolio`, `household` and `bellman`; the economy over time in
`market` and `simulation`; the update of beliefs in `beliefs` and `broyden`. `ramsey` stands alone.
"""
