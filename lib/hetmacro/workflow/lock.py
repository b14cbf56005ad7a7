"""One build at a time. Unlike Snakemake's lock, this one is freed when a build is killed."""

import fcntl
import os
from contextlib import suppress
from pathlib import Path

from hetmacro.numerics.errors import HetmacroError


def hold_lock(path: Path) -> None:
    """Lock the file until this process ends, or say that another process has it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(path, os.O_CREAT | os.O_WRONLY, 0o666)
    with suppress(OSError):  # some network file systems have no locks
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise HetmacroError("another build is running in this folder: wait for it") from None
