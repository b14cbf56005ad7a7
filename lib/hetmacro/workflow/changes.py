"""Which of a job's outputs really differ from the files in place.

Numbers are judged as the tests judge them, so that a rebuild changes a file when the tests would
fail on it, and leaves it alone when another processor has only rounded differently.
"""

import base64
import json
from collections.abc import Iterable
from pathlib import Path

from hetmacro.numerics.errors import DataError
from hetmacro.report.files import read_text, takes_paths
from hetmacro.workflow.pictures import is_whole_pdf, same_drawing, same_pixels
from hetmacro.workflow.tolerances import moves

TIMING = "nbval-ignore-output"  # the tag of a cell that prints seconds


@takes_paths
def changed(stage: Path, destination: Path, files: Iterable[str]) -> list[str]:
    """The files that differ from those in place by more than timings, line ends or rounding."""
    files = list(files)
    found = {name for name in files if not _same(destination / name, stage / name)}
    for data in (name for name in files if name.startswith("figures/") and name.endswith(".csv")):
        png, pdf = (data.removesuffix("csv") + suffix for suffix in ("png", "pdf"))
        if data in found:
            continue
        # Rounding can snap a line to the next pixel, or drop a vertex of a path, but in one
        # format at a time. A new label or colour shows in both.
        if png in found and pdf in files and pdf not in found:
            pair = _bytes(destination / png), _bytes(stage / png)
            found -= {png} if same_pixels(*pair, but_for_snapping=True) else set()
        elif png in files and png not in found and is_whole_pdf(_bytes(destination / pdf)):
            found -= {pdf}
    if any(name.endswith(".png") for name in found):  # the notebook shows a copy of the figure
        notebooks = (name for name in files if name.endswith(".ipynb"))
        found |= {name for name in notebooks if _bytes(destination / name) != _bytes(stage / name)}
    return [name for name in files if name in found]


def _bytes(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def _same(old: Path, new: Path) -> bool:
    if not old.is_file():
        return False
    try:
        match old.suffix:
            case _ if old.read_bytes() == new.read_bytes():
                return True
            case ".png":
                return same_pixels(old.read_bytes(), new.read_bytes())
            case ".pdf":
                return same_drawing(old.read_bytes(), new.read_bytes())
            case ".ipynb":
                return _same_notebook(old, new)
            case ".csv" if old.parent.name != "tables":  # the scorecard is copied exactly
                return all(move.size <= 1 for move in moves(old, new))
        return read_text(old) == read_text(new)
    except (DataError, ValueError, KeyError):  # a merge conflict, say
        return False


def _same_notebook(old: Path, new: Path) -> bool:
    (before, old_images), (after, new_images) = _text_and_images(old), _text_and_images(new)
    pairs = zip(old_images, new_images, strict=False)
    return before == after and all(same_pixels(*pair, but_for_snapping=True) for pair in pairs)


def _text_and_images(path: Path) -> tuple[object, list[bytes]]:
    notebook = json.loads(read_text(path))
    images = []
    for cell in notebook["cells"]:
        if TIMING in cell["metadata"].get("tags", []):
            cell["outputs"] = bool(cell.get("outputs"))
            continue
        for data in (output.get("data", {}) for output in cell.get("outputs", [])):
            if "image/png" in data:
                images.append(base64.b64decode("".join(data["image/png"])))
                data["image/png"] = ""
    return notebook, images
