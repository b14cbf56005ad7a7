"""Checks on committed outputs that nbval cannot make. Each returns the faults that it finds."""

from pathlib import Path

import nbformat

from hetmacro.numerics.errors import DataError
from hetmacro.report.files import takes_paths
from hetmacro.workflow.notebooks import Notebook, tags
from hetmacro.workflow.tolerances import RELATIVE, moves


@takes_paths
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


@takes_paths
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


@takes_paths
def data_faults(
    committed: Path, regenerated: Path, *, relative: float = RELATIVE, noise: float | None = None
) -> list[str]:
    """The first number in each column of a CSV file that has moved by more than its tolerance."""
    first: dict[str, str] = {}
    try:
        for move in moves(committed, regenerated, relative=relative, noise=noise):
            if move.size > 1:
                first.setdefault(move.column, str(move))
    except DataError as error:
        return [str(error)]
    return list(first.values())
