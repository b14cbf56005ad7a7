"""Checks on committed outputs that nbval cannot make. Each returns the faults that it finds."""

from pathlib import Path

import nbformat
import numpy as np
import pandas as pd

from hetmacro.workflow.notebooks import Notebook, tags


def execution_faults(executed: Path) -> list[str]:
    """nbval passes a notebook without outputs, so require one clean run from top to bottom."""
    cells = [cell for cell in nbformat.read(executed, 4).cells if cell.cell_type == "code"]
    faults = []
    for number, cell in enumerate(cells, start=1):
        if cell.execution_count != number:
            faults.append(f"code cell {number} was not executed in its turn")
        if any(out.output_type == "error" or out.get("name") == "stderr" for out in cell.outputs):
            faults.append(f"code cell {number} shows an error or a warning")
    if not any(cell.outputs for cell in cells):
        faults.append("the notebook has no stored outputs")
    return faults


def pairing_faults(source: Path, executed: Path) -> list[str]:
    """The executed copy must have the cells of its source: same kind, text and tags."""
    ours, theirs = (
        [(cell.cell_type, cell.source, tags(cell)) for cell in Notebook(path).read().cells]
        for path in (source, executed)
    )
    if len(ours) != len(theirs):
        return [f"the source has {len(ours)} cells and its executed copy {len(theirs)}"]
    pairs = enumerate(zip(ours, theirs, strict=True), start=1)
    return [f"cell {number} differs from its source" for number, (a, b) in pairs if a != b]


def data_faults(
    committed: Path, regenerated: Path, *, relative: float = 1e-4, noise: float = 1e-10
) -> list[str]:
    """Compare two CSV files of plotted data, table cells or results, within a tolerance.

    A plotted point is measured against the largest value of its series, any other number against
    itself.
    """
    old, new = (pd.read_csv(f, dtype=str, keep_default_na=False) for f in (committed, regenerated))
    if old.shape != new.shape or list(old.columns) != list(new.columns):
        return [f"{committed.name} has other rows or columns"]
    is_figure = {"panel", "series", "x", "y"} <= set(old.columns)
    faults = []
    for column in old.columns:
        before, after = (pd.to_numeric(frame[column], errors="coerce") for frame in (old, new))
        scale = before.abs()
        if is_figure:
            scale = scale.groupby([old["panel"], old["series"]]).transform("max")
        close = (after - before).abs() <= relative * scale + noise
        for row in np.flatnonzero(~close & (old[column] != new[column]))[:1]:
            was, now = old[column][row], new[column][row]
            faults.append(f"{committed.name}, line {row + 2}: {column} was {was} and is now {now}")
    return faults
