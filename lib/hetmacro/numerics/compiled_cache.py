"""Where compiled code is kept, so that it cannot go stale.

Numba checks only the file that defines a cached function, so after an edit to a function that it
calls from another file it would run the old machine code. Here the folder is named by a hash of
every source that a function can reach: its own package and `numerics`.
"""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import InTreeCacheLocator
from platformdirs import user_cache_path

from hetmacro.numerics.locks import acquired

_NUMERICS = Path(__file__).resolve().parent
_SECONDS_TO_WAIT = 10


def enable_cache(compiled: Any) -> None:
    """Keep a compiled function on disk, if it is the library's and some folder can be written."""
    folder = cache_folder(Path(compiled.py_func.__code__.co_filename).resolve().parent)
    if folder is None or not hasattr(numba.config, "CACHE_LOCATOR_CLASSES"):
        return
    users_locators = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.Locator"
    try:
        compiled.enable_caching()
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = users_locators
    with suppress(AttributeError):  # `_cache` is private to numba
        compiled._cache.save_overload = _one_at_a_time(compiled._cache.save_overload, folder)


class Locator(InTreeCacheLocator):
    """Sends numba to `cache_folder`. Its own choice would also be too long a path for Windows."""

    def __init__(self, function: Callable[..., object], file: str) -> None:
        super().__init__(function, file)
        self.folder = cache_folder(Path(file).resolve().parent)

    def get_cache_path(self) -> str:
        """The folder, as numba asks for it."""
        return str(self.folder)


@cache
def cache_folder(package: Path) -> Path | None:
    """A writable folder for the package's present sources. Those of older sources are removed."""
    if package.parent != _NUMERICS.parent:  # we cannot tell what a user's function calls
        return None
    sources = sorted({*package.rglob("*.py"), *_NUMERICS.rglob("*.py")})
    name = f"numba-{_digest(b''.join(source.read_bytes() for source in sources))}"
    for parent in _places(package):
        with suppress(OSError):
            (parent / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=parent / name).close()
            for outdated in set(parent.glob("numba-*")) - {parent / name}:
                shutil.rmtree(outdated, ignore_errors=True)
            return parent / name
    return None


def _places(package: Path) -> Iterator[Path]:
    this_install = f"{package.name}-{_digest(os.fsencode(package))[:6]}"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, this_install)
    yield package / "__pycache__"
    yield user_cache_path("hetmacro", appauthor=False) / this_install


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def _one_at_a_time(save: Callable[..., None], folder: Path) -> Callable[..., None]:
    """Numba numbers its files without a lock, so two processors could both take one number."""

    def locked(*arguments: Any) -> None:
        with suppress(OSError):  # a full disk or a lock that stays taken only costs compiling again
            lock = acquired(folder / "lock", wait=_SECONDS_TO_WAIT)
            try:
                save(*arguments)
            finally:
                lock.release()

    return locked
