"""Six neighbouring elements of a matrix's row, held in the processor's vector registers.

A household has six states of its own, so the blocks of `blocks` are made of rows of six. Numba
vectorizes only long loops, and leaves one of six to scalar arithmetic. A `Six` can be added to,
subtracted from or multiplied by another. Outside compiled code it is a NumPy array.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from hetmacro.numerics.arrays import Array

Six = Array
_IN_MEMORY = ir.VectorType(ir.DoubleType(), 6)
_VECTOR = ir.VectorType(ir.DoubleType(), 8)  # LLVM keeps only a power of two in vector registers
_INDEX = ir.IntType(32)


def six(M: Array, i: int, j: int) -> Six:
    """M[i, j : j + 6]. Compiled, it checks no bound and takes no negative index."""
    return M[i, j : j + 6].copy()


def put(M: Array, i: int, j: int, values: Six) -> None:
    """M[i, j : j + 6] = values, on the same terms."""
    M[i, j : j + 6] = values


class _SixType(types.Type):
    pass


_SIX, _MATRIX = _SixType("Six"), types.float64[:, ::1]
_READABLE = _MATRIX.copy(readonly=True)  # a constant will do too
register_model(_SixType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _address(context: Any, builder: Any, M: Any, i: Any, j: Any) -> Any:
    matrix = context.make_array(_MATRIX)(context, builder, M)
    first = cgutils.get_item_pointer(context, builder, _MATRIX, matrix, [i, j])
    return builder.bitcast(first, _IN_MEMORY.as_pointer())


@type_callable(six)
def _type_of_six(context: Any) -> Callable[..., Any]:
    return lambda M, i, j: _SIX(_READABLE, types.intp, types.intp)


@type_callable(put)
def _type_of_put(context: Any) -> Callable[..., Any]:
    return lambda M, i, j, values: types.void(_MATRIX, types.intp, types.intp, _SIX)


@lower_builtin(six, _READABLE, types.intp, types.intp)
def _load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    values = builder.load(_address(context, builder, *arguments), align=8)
    return _elements(builder, values, [0, 1, 2, 3, 4, 5, 6, 6])


@lower_builtin(put, _MATRIX, types.intp, types.intp, _SIX)
def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    *place, values = arguments
    values = _elements(builder, values, [0, 1, 2, 3, 4, 5])
    builder.store(values, _address(context, builder, *place), align=8)


def _define(operation: Callable[..., object], instruction: str) -> None:
    """Let a `Six` stand to the right of an operator, with a number or a `Six` to its left."""

    @type_callable(operation)
    def _type(context: Any) -> Callable[..., Any]:
        return lambda left, right: _SIX if right == _SIX and left in (_SIX, types.float64) else None

    @lower_builtin(operation, _SIX, _SIX)
    @lower_builtin(operation, types.float64, _SIX)
    def _apply(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left, right = arguments
        return getattr(builder, instruction)(_spread(builder, left), right, flags=["contract"])


def _spread(builder: Any, x: Any) -> Any:
    """A number six times over, or a `Six` as it is."""
    if x.type == _VECTOR:
        return x
    first = builder.insert_element(ir.Constant(_VECTOR, None), x, _INDEX(0))
    return _elements(builder, first, [0] * 8)


def _elements(builder: Any, vector: Any, indices: list[int]) -> Any:
    """A vector of these elements of another. An index past its end gives zero."""
    chosen = ir.Constant(ir.VectorType(_INDEX, len(indices)), indices)
    return builder.shuffle_vector(vector, ir.Constant(vector.type, None), chosen)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
