"""What a notebook shows and saves: figures, tables, results and the scorecard."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hetmacro.report.display import check, say, show_table
    from hetmacro.report.exhibits import Report
    from hetmacro.report.style import BLACK, GREY, LINES, panels, zero_line

__all__ = ["BLACK", "GREY", "LINES", "Report", "check", "panels", "say", "show_table", "zero_line"]


def __getattr__(name: str) -> Any:
    """Import on first use, so that the build's many small jobs do not each load matplotlib."""
    if name in __all__:
        for module in ("display", "style", "exhibits"):
            if name in (names := vars(import_module(f"{__name__}.{module}"))):
                return names[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
