"""Numerical tools that belong to no one paper. Those that notebooks use most are exported here."""

from typing import TYPE_CHECKING

from hetmacro.numerics._on_demand import on_demand

if TYPE_CHECKING:
    from hetmacro.numerics.arrays import Array
    from hetmacro.numerics.checks import (
        require,
        require_count,
        require_finite,
        require_in,
        require_one_of,
    )
    from hetmacro.numerics.errors import HetmacroError, SolverError
    from hetmacro.numerics.grids import asset_grid
    from hetmacro.numerics.markov import income_process
    from hetmacro.numerics.roots import bracketed_root
    from hetmacro.numerics.sequences import decaying, present_values
    from hetmacro.numerics.variants import solve_each

__all__ = ["Array", "HetmacroError", "SolverError", "solve_each"]
__all__ += ["require", "require_count", "require_finite", "require_in", "require_one_of"]
__all__ += ["asset_grid", "income_process", "bracketed_root", "decaying", "present_values"]
__getattr__ = on_demand(__name__, "errors arrays checks variants grids sequences roots markov")
