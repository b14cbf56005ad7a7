"""How the solver is compiled, so that its first run does not take long.

Numba compiles each function together with all that it calls, and spends much of its time on code
that unpacks Python objects and counts references to arrays. So there are few kernels, Python calls
them side by side, and they write into arrays that NumPy has made: they create and return none.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import options

from hetmacro.numerics.compiled_cache import enable_cache

Function = TypeVar("Function", bound=Callable[..., object])

_ARITHMETIC = {"error_model": "numpy", "fastmath": {"contract", "reassoc"}}  # as in `numerics.jit`
_KNOWN = getattr(options, "DefaultOptions", None)

# For `int`, which numba must compile, and for constants, on which it would specialize a helper.
integer = cast(Callable[[float], int], np.int64)


def kernel(function: Function) -> Function:
    """Compile a function, which may be a `helper`, for Python and other kernels to call."""
    plain: Any = function
    renamed = FunctionType(plain.__code__, plain.__globals__)
    renamed.__qualname__ += "_kernel"  # numba's cache would take a helper's code for the kernel's
    renamed.__doc__ = plain.__doc__
    return cast(Function, _compiled(renamed))


def helper(function: Function) -> Function:
    """Compile a function for kernels to call. Called from Python, it runs as it is written."""
    return _with_compiled_twin(function, _compiled(function, no_cpython_wrapper=True))


def inlined(function: Function) -> Function:
    """As `helper`, for a step of a hot loop, into which it is merged."""
    twin = _compiled(function, no_cpython_wrapper=True, forceinline=True)
    return _with_compiled_twin(function, twin)


def _compiled(function: Callable[..., object], **flags: bool) -> Any:
    if numba.config.DISABLE_JIT:
        return function
    flags |= {"_nrt": False, "no_cfunc_wrapper": True}
    known = {name: flag for name, flag in flags.items() if hasattr(_KNOWN, name)}  # only for speed
    compiled = numba.njit(**_ARITHMETIC, **known)(function)
    enable_cache(compiled)
    compiled.compile = _collector_paused()(compiled.compile)
    return compiled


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


def _with_compiled_twin(function: Function, twin: Any) -> Function:
    """Numba asks an object for its `_numba_type_`, and so finds the twin."""
    if twin is not function:
        vars(function).update(compiled=twin, _numba_type_=numba.typeof(twin))
    return function
