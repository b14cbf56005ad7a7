"""Locks between processes, on any system. The death of a process frees its lock."""

import warnings
from pathlib import Path

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # filelock warns where it falls back on a marker file
    from filelock import BaseFileLock, FileLock, SoftFileLock


def acquired(path: Path, *, wait: float) -> BaseFileLock:
    """A lock on the file, or `TimeoutError` if another process has it for `wait` seconds."""
    lock: BaseFileLock = FileLock(path)
    try:
        lock.acquire(timeout=wait)
    except TimeoutError:
        raise
    except OSError:  # some network file systems have no locks
        lock = SoftFileLock(path.with_suffix(".held"))
        lock.acquire(timeout=wait)
    return lock
