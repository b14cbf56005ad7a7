"""Notebooks saved so that the same content gives the same bytes."""

from pathlib import Path

import nbformat
from nbformat import NotebookNode

from hetmacro.report.files import write_whole
from hetmacro.workflow.notebooks import tags

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def stable(notebook: NotebookNode) -> NotebookNode:
    """Drop all that varies between runs: times, versions, random ids, the chunking of prints."""
    notebook.metadata = nbformat.from_dict(_METADATA)
    notebook.nbformat_minor = 5
    for position, cell in enumerate(notebook.cells):
        cell.id = f"cell-{position}"
        cell.metadata = nbformat.from_dict({"tags": tags(cell)} if tags(cell) else {})
        if cell.cell_type == "code":
            cell.outputs = _merged_streams(cell.outputs)
    return notebook


def write_notebook(path: Path, notebook: NotebookNode) -> None:
    """Save the notebook as .ipynb."""
    write_whole(path, nbformat.writes(stable(notebook)) + "\n")


def _merged_streams(outputs: list[NotebookNode]) -> list[NotebookNode]:
    merged: list[NotebookNode] = []
    for output in outputs:
        if merged and output.output_type == "stream" and merged[-1].get("name") == output.name:
            merged[-1].text += output.text
        else:
            merged.append(output)
    return merged
