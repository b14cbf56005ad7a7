"""A mark in each notebook that we write, which shows whether someone has edited it since."""

import hashlib
import json
from pathlib import Path
from typing import Any

from hetmacro.report.files import read_text

SEAL = "hetmacro_seal"


def digest(text: str) -> str:
    """A short hash."""
    return hashlib.sha256(text.encode("utf-8")).hexdigest()[:10]


def seal(notebook: Any) -> str:
    """A hash of the kind, text and tags of every cell."""
    cells = [
        (cell["cell_type"], "".join(cell["source"]), cell["metadata"].get("tags", []))
        for cell in notebook["cells"]
    ]
    return digest(json.dumps(cells))


def is_edited(notebook: Path, replacement: Path) -> bool:
    """Whether the notebook holds cells that we did not write and that its replacement lacks."""
    try:
        old, new = (json.loads(read_text(path)) for path in (notebook, replacement))
        return seal(old) not in (old["metadata"].get(SEAL), seal(new))
    except (ValueError, KeyError, TypeError):  # damaged, but perhaps someone's work
        return True
