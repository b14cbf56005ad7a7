"""A notebook with its solutions removed, for students, or folded, for the book.

The build calls `python -m hetmacro.workflow.solutions NOTEBOOK STUDENT_COPY`.
"""

import sys
import tempfile
from collections.abc import Callable
from itertools import groupby
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from hetmacro.workflow.notebooks import Notebook, tags
from hetmacro.workflow.publish import publish
from hetmacro.workflow.stable import write_notebook

Cells = list[NotebookNode]


def without_solutions(notebook: NotebookNode) -> NotebookNode:
    """Each solution gives way to an empty cell."""
    return _replace_solutions(notebook, lambda cells: [new_code_cell("# Your answer")])


def with_folded_solutions(notebook: NotebookNode) -> NotebookNode:
    """Each solution is closed in an HTML element that opens on a click."""

    def fold(cells: Cells) -> Cells:
        opening = new_markdown_cell('<details class="solution"><summary>Solution</summary>')
        return [opening, *cells, new_markdown_cell("</details>")]

    return _replace_solutions(notebook, fold)


def _replace_solutions(notebook: NotebookNode, replace: Callable[[Cells], Cells]) -> NotebookNode:
    cells: Cells = []
    for is_solution, run in groupby(notebook.cells, key=lambda cell: "solution" in tags(cell)):
        adjacent = list(run)
        cells += replace(adjacent) if is_solution else adjacent
    return NotebookNode(notebook | {"cells": cells})


if __name__ == "__main__":
    source, copy = map(Path, sys.argv[1:])
    with tempfile.TemporaryDirectory() as stage:
        write_notebook(Path(stage, copy.name), without_solutions(Notebook(source).read()))
        publish(Path(stage), copy.parent, [copy.name])
