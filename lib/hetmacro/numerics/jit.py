"""Numba compilation, with the library's options and a cache that cannot go stale."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar, cast

import numba
from numba.core import options

from hetmacro.numerics.compiled_cache import enable_cache

Function = TypeVar("Function", bound=Callable[..., object])


def jit(function: Function) -> Function:
    """Compile a function in nopython mode. The library's own are also cached on disk.

    Division by zero gives inf or nan as in NumPy. Sums may be reordered and fused, which lets
    loops vectorize, but inf and nan keep their meaning.
    """
    return compiled(function)


def inlined(function: Function) -> Function:
    """As `jit`, for a helper of a hot loop that takes arrays but creates and returns none.

    It is merged into its callers, and spared the counting of references to its arguments.
    """
    return compiled(function, forceinline=True, _nrt=False)


def compiled(function: Function, **flags: bool) -> Function:
    """As `jit`, with further options of numba's. They are only for speed, and some are private."""
    if numba.config.DISABLE_JIT:
        return function
    known = getattr(options, "DefaultOptions", None)
    flags = {x: on for x, on in (flags | {"no_cfunc_wrapper": True}).items() if hasattr(known, x)}
    arithmetic = {"error_model": "numpy", "fastmath": {"contract", "reassoc"}}
    dispatcher = numba.njit(**arithmetic, **flags)(function)
    enable_cache(dispatcher)
    dispatcher.compile = _collector_paused()(dispatcher.compile)
    return cast(Function, dispatcher)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Compiling makes so many objects that searching them for garbage adds a tenth to its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
