"""Copy finished outputs into place. The build calls `python -m hetmacro.workflow.publish`."""

import json
import sys
from collections.abc import Iterable
from pathlib import Path

from hetmacro.report.files import write_whole

TIMING = "nbval-ignore-output"  # the tag of a cell that prints seconds


def publish(stage: Path, destination: Path, files: Iterable[str]) -> None:
    """Replace each file in one step."""
    for name in files:
        write_whole(destination / name, (stage / name).read_bytes())


def changed(stage: Path, destination: Path, files: Iterable[str]) -> list[str]:
    """The files that differ from those in place by more than a notebook's timings."""
    return [name for name in files if _content(stage / name) != _content(destination / name)]


def _content(path: Path) -> object:
    if not path.is_file():
        return None
    if path.suffix != ".ipynb":
        return path.read_bytes()
    try:
        notebook = json.loads(path.read_bytes())
    except ValueError:  # a merge conflict, say: it is about to be replaced
        return None
    for cell in notebook.get("cells", []):
        if TIMING in cell["metadata"].get("tags", []):
            cell["outputs"] = bool(cell.get("outputs"))
    return notebook


if __name__ == "__main__":
    stage, here = Path(sys.argv[1]), Path()
    publish(stage, here, changed(stage, here, sys.argv[2:]))
