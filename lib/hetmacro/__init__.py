"""Heterogeneous-agent macroeconomics with aggregate risk and portfolio choice.

Each method has a package, whose docstring is a map with an example: `hank`, `krusell_smith`,
`markups`, `perturbation` and `longrun`. In each, a `Calibration` holds a paper's parameters and
`solve` finds an equilibrium. `numerics` holds the common tools, `report` saves what the notebooks
show, and `workflow` runs them.
"""

__version__ = "0.1.0"
