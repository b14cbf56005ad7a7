"""Calling a user's equations, so that a slip in them is reported in the model's own terms."""

import traceback
from collections.abc import Callable
from typing import Any

from hetmacro.numerics.errors import HetmacroError, ParameterError

_SLIPS = (ArithmeticError, AttributeError, LookupError, NameError, TypeError, ValueError)


def called(
    name: str,
    function: Callable[..., Any],
    *arguments: Any,
    advice: str,
    error: type[ParameterError] = ParameterError,
) -> Any:
    """The function's value. If it fails, an `error` that quotes the user's line."""
    try:
        return function(*arguments)
    except HetmacroError:
        raise
    except _SLIPS as slip:
        file = getattr(getattr(function, "__code__", None), "co_filename", None)
        lines = [x.line for x in traceback.extract_tb(slip.__traceback__) if x.filename == file]
        where = f" at `{lines[-1]}`" if lines and lines[-1] else ""
        raise error(f"{name} fails{where} ({type(slip).__name__}: {slip}); {advice}") from None
