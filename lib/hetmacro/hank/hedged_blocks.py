"""The block that takes a household block's place in a model of the sequence-jacobian package.

Passing corrected Jacobians as `Js` is not enough: the package would use them in some steps, and
find the uncorrected ones again in others.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NoReturn

import numpy as np
from sequence_jacobian import ImpulseDict, JacobianDict, combine
from sequence_jacobian.blocks.block import Block
from sequence_jacobian.blocks.combined_block import CombinedBlock
from sequence_jacobian.blocks.solved_block import SolvedBlock
from sequence_jacobian.utilities.ordered_set import OrderedSet

from hetmacro.hank.hedged import Jacobians
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import ParameterError


class HedgedBlock(Block):
    """A household block whose Jacobians allow for optimal portfolios."""

    def __init__(self, block: Any, ss: Any, J: Jacobians, moving: list[str], T: int) -> None:
        super().__init__()
        self.name = block.name
        self.inputs = block.inputs | OrderedSet(moving)
        self.outputs = block.outputs
        self._block = block
        self._at_rest = {x: ss[x] for x in self.inputs if x in ss and np.ndim(ss[x]) == 0}
        self._J = J
        self._moving = moving
        self._T = T

    def __repr__(self) -> str:
        return f"<HedgedBlock '{self.name}'>"

    def steady_state(self, *arguments: Any, **options: Any) -> Any:
        """That of the original block: without aggregate risk portfolios do not matter."""
        return self._block.steady_state(*arguments, **options)

    def jacobian(
        self, ss: Any, inputs: Any, outputs: Any = None, T: Any = None, *_: Any, **__: Any
    ) -> Any:
        """The corrected Jacobians, whatever others are offered."""
        T = T or self._T
        require(T <= self._T, f"the portfolios were solved for T = {self._T}, not {T}: raise T")
        for x, value in self._at_rest.items():
            require(
                x not in ss or ss[x] == value,
                f"the portfolios were solved at another steady state, where {x} = {value}",
            )
        inputs, outputs = OrderedSet(inputs), self.outputs & OrderedSet(outputs or self.outputs)
        blocks = {
            o: {
                x: self._J[o][x][:T, :T] if x in self._moving else _LeftOut(x, self.name)
                for x in inputs
            }
            for o in outputs
        }
        return JacobianDict(blocks, outputs, inputs, name=self.name, T=T)

    def partial_jacobians(self, *_: Any, **__: Any) -> dict[str, Any]:
        """There is nothing to work out in advance."""
        return {}

    def _impulse_linear(self, ss: Any, inputs: Any, outputs: Any, Js: Any) -> Any:
        taken = [x for x in inputs if x in self.inputs]
        return ImpulseDict(self.jacobian(ss, taken, outputs, inputs.T).apply(inputs))

    def impulse_nonlinear(self, *_: Any, **__: Any) -> NoReturn:
        """Refused."""
        raise ParameterError(
            f"the portfolios of {self.name} are right only to first order, so the hedged model has "
            "no nonlinear solution: use solve_impulse_linear or solve_jacobian"
        )


class _LeftOut:
    """The Jacobian in an input that was not listed. It can be applied only to zeros."""

    def __init__(self, name: str, block: str) -> None:
        self._message = f"{name} moves, and the block {block} takes it: add it to `inputs`"

    def __matmul__(self, change: Any) -> Array:
        require(isinstance(change, np.ndarray) and not change.any(), self._message)
        return np.zeros_like(change)


def leaves(model: Any, is_remapped: bool = False) -> Iterator[tuple[Any, bool]]:
    """Each of a model's innermost blocks, and whether a block around it has renamed variables."""
    if not isinstance(model, CombinedBlock | SolvedBlock):
        yield model, is_remapped
        return
    for inner in model.kids.values():
        yield from leaves(inner, is_remapped or bool(model.M))


def with_blocks(model: Any, new: Mapping[str, HedgedBlock]) -> Any:
    """A copy of the model with these blocks in the place of their namesakes."""
    if not any(block.name in new for block, _ in leaves(model)):
        return model
    if isinstance(model, CombinedBlock):
        return combine([with_blocks(inner, new) for inner in model.blocks], name=model.name)
    if isinstance(model, SolvedBlock):
        inner = with_blocks(model.block, new)
        return inner.solved(
            model.unknowns, model.targets, model.name, model.solver, model.solver_kwargs
        )
    return new[model.name]
