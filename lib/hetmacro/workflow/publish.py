"""Copy finished outputs into place. The build calls `python -m hetmacro.workflow.publish`."""

import json
import re
import sys
import zlib
from collections.abc import Iterable
from pathlib import Path

from hetmacro.report.files import write_whole

TIMING = "nbval-ignore-output"  # the tag of a cell that prints seconds
_NUMBER = re.compile(rb"-?\d+\.?\d*")


def publish(stage: Path, destination: Path, files: Iterable[str]) -> None:
    """Replace each file in one step."""
    for name in files:
        write_whole(destination / name, (stage / name).read_bytes())


def changed(stage: Path, destination: Path, files: Iterable[str]) -> list[str]:
    """The files that differ from those in place by more than timings or rounding."""
    return [name for name in files if not _same(destination / name, stage / name)]


def _same(old: Path, new: Path) -> bool:
    if _content(old) == _content(new):
        return True
    if old.suffix != ".csv" or old.parent.name == "tables":  # the scorecard is copied exactly
        return False
    from hetmacro.workflow.guards import data_faults  # pandas is slow to import

    try:
        return not data_faults(old, new, relative=1e-6, noise=1e-13)
    except (OSError, ValueError):
        return False


def _content(path: Path) -> object:
    if not path.is_file():
        return None
    essence = {".ipynb": _without_timings, ".pdf": _drawing}.get(path.suffix, bytes)
    try:
        return essence(path.read_bytes())
    except (ValueError, zlib.error):  # a merge conflict, say: it is about to be replaced
        return None


def _drawing(pdf: bytes) -> object:
    """A PDF's streams, to a hundredth of a point. Its last digits differ between processors."""
    streams = map(zlib.decompress, re.findall(rb"\nstream\n(x.*?)\nendstream", pdf, re.DOTALL))
    rounded = [_NUMBER.sub(lambda x: b"%d" % round(100 * float(x[0])), s) for s in streams]
    return rounded, pdf.endswith(b"%%EOF\n")


def _without_timings(ipynb: bytes) -> object:
    notebook = json.loads(ipynb)
    for cell in notebook.get("cells", []):
        if TIMING in cell["metadata"].get("tags", []):
            cell["outputs"] = bool(cell.get("outputs"))
    return notebook


if __name__ == "__main__":
    stage, here = Path(sys.argv[1]), Path()
    publish(stage, here, changed(stage, here, sys.argv[2:]))
