"""Risk-adjusted linearization, and long-run risk with Epstein-Zin types (Chen 2021).

The method, for any model: `model`, `conditions`, `solvers` and `dynamics`, with two small models in
`examples`. The paper's economy: `economy`, `closed_forms` and `representative`; `population`,
`portfolio_form`, `wealth` and `equilibrium` for several types; `as_written` for the paper's own
system. The global solution: `euler` and `collocation`.
"""
