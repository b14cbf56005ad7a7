"""Side experiments, which need not have a solution at every calibration."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from hetmacro.numerics.errors import HetmacroError

Name = TypeVar("Name")
Case = TypeVar("Case")
Answer = TypeVar("Answer")


def solve_each(
    solve: Callable[[Case], Answer], cases: Mapping[Name, Case], *, tell: Callable[[str], None]
) -> dict[Name, Answer]:
    """The answer to each case that has one. For each other case, `tell` gets the reason."""
    answers = {}
    for name, case in cases.items():
        try:
            answers[name] = solve(case)
        except HetmacroError as error:
            tell(f'The case "{name}" does not apply at these parameters: {error}.')
    return answers
