"""Numba compilation, with the library's options and a cache that cannot go stale."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
from numba.core import options

from hetmacro.numerics.compiled_cache import enable_cache

Function = TypeVar("Function", bound=Callable[..., object])

# A private option, worth a quarter of the two-asset solver's time. Results do not depend on it.
_NO_COUNTING = {"_nrt": False} if hasattr(getattr(options, "DefaultOptions", None), "_nrt") else {}


def jit(function: Function) -> Function:
    """Compile a function in nopython mode. The library's own are also cached on disk.

    Division by zero gives inf or nan as in NumPy. Sums may be reordered and fused, which lets
    loops vectorize, but inf and nan keep their meaning.
    """
    return _compiled(function)


def inlined(function: Function) -> Function:
    """As `jit`, for a helper of a hot loop that takes arrays but creates and returns none.

    It is merged into its callers, and spared the counting of references to its arguments.
    """
    return _compiled(function, forceinline=True, **_NO_COUNTING)


def _compiled(function: Function, **flags: bool) -> Function:
    compiled = numba.njit(error_model="numpy", fastmath={"contract", "reassoc"}, **flags)(function)
    if not numba.config.DISABLE_JIT:
        enable_cache(compiled)
    return cast(Function, compiled)
