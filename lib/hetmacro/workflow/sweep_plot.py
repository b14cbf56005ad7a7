"""A result against the swept parameters: one on the axis, one in colours, the rest in panels."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib
import matplotlib.pyplot as plt
import pandas as pd
import seaborn
from matplotlib.figure import Figure

from hetmacro.numerics.writing import write_whole
from hetmacro.report.style import LINES, use_style
from hetmacro.workflow.sweep import Sweep, is_number

_PANELS_ACROSS = 3


def draw(sweep: Sweep) -> None:
    """Save a figure for each result that the sweep plots."""
    matplotlib.use("agg")
    use_style()
    results = {point: sweep.results(point) for point in sweep.points}
    for name in sweep.plot:
        values = {point: found[name] for point, found in results.items() if name in found}
        with plt.rc_context({"text.parse_math": False, "axes.formatter.use_mathtext": False}):
            figure = picture(sweep, name, values)
            for path in sweep.pictures(name):
                buffer = io.BytesIO()
                figure.savefig(buffer, format=path.suffix[1:], bbox_inches="tight")
                write_whole(path, buffer.getvalue())
        plt.close(figure)


def picture(sweep: Sweep, name: str, values: Mapping[str, float]) -> Figure:
    """The figure of one result, from its value at each point that succeeded."""
    if not values:
        empty = plt.figure(figsize=(5.6, 1))
        empty.suptitle(f"{name}\nNo point has a result")
        return empty
    along, colours, panels = sweep.layout
    is_numeric = all(is_number(point[along]) for point in sweep.points.values())
    rows = [
        {
            "x": sweep.points[point][along] if is_numeric else str(sweep.points[point][along]),
            "y": value,
            "line": _label(sweep.points[point], colours),
            "panel": _label(sweep.points[point], panels),
        }
        for point, value in values.items()
    ]
    table = pd.DataFrame(rows)
    lines = table["line"].nunique()
    with plt.rc_context({"figure.constrained_layout.use": False}):  # seaborn lays out by itself
        grid = seaborn.relplot(
            table,
            kind="line",
            x="x",
            y="y",
            hue="line",
            style="line",
            col="panel",
            col_wrap=min(_PANELS_ACROSS, table["panel"].nunique()),
            palette=[line["color"] for line in LINES[:lines]] if lines <= len(LINES) else "viridis",
            markers=True,
            markersize=6,
            estimator=None,
            sort=is_numeric,
            legend="full" if colours else False,
            height=3.2,
            aspect=1.3,
        )
    grid.tight_layout(rect=(0, 0, 0.9, 1))
    grid.set_axis_labels(along, "").set_titles("{col_name}").set(xmargin=0.05)
    if grid.legend:
        seaborn.move_legend(grid, "center left", bbox_to_anchor=(0.9, 0.5), title="")
    failed = len(sweep.points) - len(values)
    gaps = f"\n{failed} of {len(sweep.points)} points have no result" if failed else ""
    grid.figure.suptitle(name + gaps, y=1, va="bottom")
    return grid.figure


def _label(point: Mapping[str, Any], names: Sequence[str]) -> str:
    return ", ".join(f"{name} = {point[name]}" for name in names)
