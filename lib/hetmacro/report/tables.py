"""Tables as Markdown and as LaTeX. Text between dollar signs is mathematics in both."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import TYPE_CHECKING

import numpy as np

from hetmacro.numerics.checks import require
from hetmacro.report.text import literal_dollars, outside_mathematics

if TYPE_CHECKING:
    import pandas as pd

Formats = str | Mapping[str, str]

_LATEX_ESCAPES = str.maketrans(
    {c: "\\" + c for c in "&%#_{}$"}
    | {"<": "$<$", ">": "$>$", "^": r"\^{}", "~": r"\~{}", "|": "$|$", "\\": r"\textbackslash{}"}
)


def flatten(table: pd.DataFrame) -> pd.DataFrame:
    """The table with one row of headers, and with its index, if it has one, as first columns."""
    import pandas as pd  # slow to import, and the Snakefile needs only `markdown`

    flat = table.set_axis(
        [", ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in table.columns], axis=1
    )
    if isinstance(table.index, pd.RangeIndex) and table.index.name is None:
        return flat
    names = [name or ("row" if k == 0 else f"row {k}") for k, name in enumerate(table.index.names)]
    return flat.rename_axis(names).reset_index()


def as_text(table: pd.DataFrame, formats: Formats = ".4g") -> list[list[str]]:
    """The header and the rows as strings. `formats` is one format, or one per column or row label.

    Write "" for a cell that has no value: NaN is taken for a failed computation and refused.
    """
    flat = flatten(table)
    specs = {} if isinstance(formats, str) else formats
    default = formats if isinstance(formats, str) else ".4g"
    rows = [["" if name == "row" else name for name in flat.columns]]
    for row in flat.itertuples(index=False):
        by_row = specs.get(row[0], default)
        cells = zip(flat.columns, row, strict=True)
        rows.append([_cell(value, specs.get(name, by_row), name) for name, value in cells])
    return rows


def _cell(value: object, spec: str, column: str) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, Real) and not isinstance(value, Integral):
        require(np.isfinite(float(value)), f"the table's column {column!r} holds {value}")
        # A value such as 0.125 would otherwise round up or down with its sixteenth digit.
        return format(float(f"{value:.11g}"), "z" + spec)
    return str(value)


def markdown(rows: Sequence[Sequence[str]]) -> str:
    """A pipe table whose first row is the header."""
    rule = ["--:" if numeric else ":--" for numeric in _numeric_columns(rows)]
    lines = (" | ".join(map(_markdown_cell, row)) for row in (rows[0], rule, *rows[1:]))
    return "\n".join(f"| {line} |" for line in lines)


def _markdown_cell(cell: str) -> str:
    return literal_dollars(cell).replace("|", r"\|").replace("\n", " ")


def latex(rows: Sequence[Sequence[str]], caption: str) -> str:
    """A booktabs `tabular`, to be put inside the reader's own `table`."""
    alignment = "".join("r" if numeric else "l" for numeric in _numeric_columns(rows))
    header, *body = (" & ".join(map(_latex_cell, row)) + r" \\" for row in rows)
    opening = [
        f"% {' '.join(caption.splitlines())}",
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\toprule",
    ]
    return "\n".join([*opening, header, r"\midrule", *body, r"\bottomrule", r"\end{tabular}", ""])


def _latex_cell(cell: str) -> str:
    if _is_number(cell):
        return "$" + re.sub(r"e\+?(-?)0*(\d+)$", r" \\times 10^{\1\2}", cell) + "$"
    text = outside_mathematics(_latex_text, cell.replace("`", ""))
    return "{}" + text if text.startswith(("[", "*")) else text  # else read as part of \\


def _latex_text(text: str) -> str:
    return text.replace(r"\$", "$").translate(_LATEX_ESCAPES)


def _is_number(cell: str) -> bool:
    return re.fullmatch(r"[-+]?\d+\.?\d*(e[-+]?\d+)?", cell) is not None


def _numeric_columns(rows: Sequence[Sequence[str]]) -> list[bool]:
    return [any(map(_is_number, column[1:])) for column in zip(*rows, strict=True)]
