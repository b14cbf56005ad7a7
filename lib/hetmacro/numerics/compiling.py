"""How a large solver is compiled, so that its first run does not take long.

Numba compiles each function together with all that it calls, and spends much of its time on code
that unpacks Python objects and counts references to arrays. So there are few kernels, Python calls
them side by side, and they write into arrays that NumPy has made: they create and return none.
"""

from collections.abc import Callable
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
import numpy as np

from hetmacro.numerics.jit import compiled

Function = TypeVar("Function", bound=Callable[..., object])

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
    return compiled(function, _nrt=False, **flags)


def _with_compiled_twin(function: Function, twin: Any) -> Function:
    """Numba asks an object for its `_numba_type_`, and so finds the twin."""
    if twin is not function:
        vars(function).update(compiled=twin, _numba_type_=numba.typeof(twin))
    return function
