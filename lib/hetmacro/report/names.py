"""File names of exhibits: the paper's number and a topic, or `extra_` for our own."""

import re

from hetmacro.numerics.errors import ParameterError

KINDS = {"fig": "Figure", "table": "Table"}


def exhibit_label(name: str, kind: str) -> str | None:
    """The label in the paper: fig03_x is Figure 3 and tableA1_x is Table A.1; extra_x has none."""
    match = re.fullmatch(rf"(?:{kind}([A-Z]\d+|\d\d)|extra)_[a-z0-9_]+", name)
    if match is None:
        raise ParameterError(
            f"name the exhibit like {kind}03_topic, {kind}A1_topic or extra_topic, not {name!r}"
        )
    number = match[1]
    if number is None:
        return None
    return f"{KINDS[kind]} {int(number) if number.isdigit() else f'{number[0]}.{number[1:]}'}"
