"""Notebooks saved so that the same content gives the same bytes."""

from collections import Counter
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from hetmacro.numerics.writing import write_whole
from hetmacro.report.files import takes_paths
from hetmacro.workflow.notebooks import tags
from hetmacro.workflow.seal import SEAL, digest, seal

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def stable(notebook: NotebookNode) -> NotebookNode:
    """Drop all that varies between runs: times, versions, random ids, the chunking of prints."""
    notebook.metadata = nbformat.from_dict(_METADATA)
    notebook.metadata[SEAL] = seal(notebook)
    notebook.nbformat_minor = 5
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        name = digest(cell.source)  # not its position, which an inserted cell would shift
        seen[name] += 1
        cell.id = name if seen[name] == 1 else f"{name}-{seen[name]}"
        cell.metadata = nbformat.from_dict({"tags": tags(cell)} if tags(cell) else {})
        if cell.cell_type == "code":
            cell.outputs = _merged_streams(cell.outputs)
    return notebook


@takes_paths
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
