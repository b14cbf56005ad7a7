"""Writing a file whole."""

import os
from pathlib import Path


def write_whole(path: Path | str, content: str | bytes) -> None:
    """Replace a file in one step, so that an interruption leaves either the old or the new."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
