"""Numba compilation with a cache that cannot go stale.

Numba checks only the file that defines a cached function, so after an edit to a function that it
calls from another file it would run the old machine code. Here the cache folder is named by a
hash of every source that a function can reach: its own package and `numerics`.
"""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., object])

_NUMERICS = Path(__file__).parent


@cache
def _cache_folder(package: Path) -> Path:
    digest = hashlib.sha256()
    for source in sorted({*package.rglob("*.py"), *_NUMERICS.rglob("*.py")}):
        digest.update(source.read_bytes())
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or package / "__pycache__")
    return root / f"numba-{digest.hexdigest()[:16]}"


def jit(function: Function) -> Function:
    """Compile a function of this library in nopython mode, and cache it on disk.

    Division by zero gives inf or nan as in NumPy. Sums may be reordered and fused, which lets
    loops vectorize, but inf and nan keep their meaning.
    """
    return _compiled(function)


def inlined(function: Function) -> Function:
    """As `jit`, for a helper of a hot loop that takes arrays but creates and returns none.

    It is merged into its callers, and spared the counting of references to its arguments.
    """
    return _compiled(function, forceinline=True, _nrt=False)


def _compiled(function: Function, **options: bool) -> Function:
    package = _NUMERICS.parent / function.__module__.split(".")[1]
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_cache_folder(package))  # read once, when decorating
    try:
        fastmath = {"contract", "reassoc"}
        compile_ = numba.njit(cache=True, error_model="numpy", fastmath=fastmath, **options)
        return cast(Function, compile_(function))
    finally:
        numba.config.CACHE_DIR = users_folder
