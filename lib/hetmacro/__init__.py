"""Heterogeneous-agent macroeconomics with aggregate risk and portfolio choice.

`numerics` holds the common tools, each paper has a package of its own, `report` saves what the
notebooks show, and `workflow` runs them.
"""

__version__ = "0.1.0"
