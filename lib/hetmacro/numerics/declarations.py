"""A parameter's default, valid range and meaning, declared once as a field of a dataclass.

The checks and the docstring's list of parameters both follow from the declarations, and a test
holds each notebook's `parameters` cell to them.
"""

import inspect
from collections.abc import Mapping
from dataclasses import Field, field
from types import NoneType
from typing import Any, ClassVar, NamedTuple, Self, get_args, get_origin

import numpy as np

from hetmacro.numerics.checks import (
    interval_ends,
    require,
    require_count,
    require_in,
    require_one_of,
)

ANY = "(-inf, inf)"
POSITIVE = "(0, inf)"
FLAG = (True, False)


class Declaration(NamedTuple):
    """`allowed` is an interval, such as "[0, 1)", or options. It applies to each item of a list."""

    kind: Any
    allowed: str | tuple[Any, ...]
    meaning: str

    @property
    def ends(self) -> tuple[float, float]:
        """Those of its interval."""
        return interval_ends(str(self.allowed))


def parameter(default: Any, allowed: str | tuple[Any, ...], meaning: str) -> Any:
    """A field of a `Declared` dataclass. The meaning names the unit."""
    return field(default=default, metadata={"allowed": allowed, "meaning": meaning})


class Declared:
    """The base of a dataclass whose fields are made by `parameter`."""

    declarations: ClassVar[dict[str, Declaration]] = {}

    def __init_subclass__(cls) -> None:
        cls.declarations = cls.declarations | {
            name: Declaration(kind, **declared.metadata)
            for name, kind in inspect.get_annotations(cls).items()
            if isinstance(declared := vars(cls).get(name), Field) and declared.metadata
        }
        entries = (f"{name}\n    {_sentence(x)}" for name, x in cls.declarations.items())
        summary = inspect.cleandoc(cls.__doc__ or "")
        cls.__doc__ = "\n".join([summary, "", "Parameters", "----------", *entries])

    def __post_init__(self) -> None:
        for name, (kind, allowed, _) in self.declarations.items():
            _check(name, getattr(self, name), kind, allowed)

    @classmethod
    def from_names(cls, names: Mapping[str, Any], prefix: str = "", **others: Any) -> Self:
        """An instance from `others`, and from those `names` that are its parameters after `prefix`.

        A notebook passes `globals()`, which holds its `parameters` cell.
        """
        found = {x: names[prefix + x] for x in cls.declarations if prefix + x in names}
        return cls(**found | others)


def _sentence(declared: Declaration) -> str:
    meaning, allowed = declared.meaning, declared.allowed
    limits = f" In {allowed}." if isinstance(allowed, str) and allowed != ANY else ""
    return f"{meaning[0].upper()}{meaning[1:]}.{limits}"


def _check(name: str, value: Any, kind: Any, allowed: str | tuple[Any, ...]) -> None:
    if NoneType in get_args(kind):
        if value is not None:
            _check(name, value, get_args(kind)[0], allowed)
    elif get_origin(kind) is tuple:
        require(np.iterable(value), f"{name} must be a list, not {value}")
        for item in value:
            _check(name, item, get_args(kind)[0], allowed)
    elif isinstance(allowed, tuple):
        require_one_of(allowed, **{name: value})
    elif kind is int:
        least, most = map(int, interval_ends(allowed))
        require_count(least, most, **{name: value})
    else:
        require_in(allowed, **{name: value})
