"""One build at a time. Unlike Snakemake's lock, this one is freed when a build is killed."""

import atexit
from pathlib import Path

from hetmacro.numerics.errors import HetmacroError
from hetmacro.numerics.locks import acquired
from hetmacro.report.files import takes_paths


@takes_paths
def hold_lock(path: Path) -> None:
    """Lock the file until this process ends, or say that another process has it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        atexit.register(acquired(path, wait=0).release)
    except TimeoutError:
        raise HetmacroError("another build is running in this folder: wait for it") from None
