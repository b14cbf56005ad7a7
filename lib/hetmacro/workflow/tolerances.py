"""How far a saved number may move and still count as the same, for the tests and for the build."""

import csv
import io
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

import yaml

from hetmacro.numerics.errors import DataError
from hetmacro.report.files import compendium_root, read_text

RELATIVE = 1e-4
NEAR_ZERO = 1e-9  # a smaller number may be all rounding error, and may move by NOISE
NOISE = 1e-10

Row = dict[str, str]


@dataclass(frozen=True)
class Move:
    """A cell of a CSV file that differs between two runs."""

    place: str
    column: str
    was: str
    now: str
    size: float  # in units of its tolerance; infinite for text

    def __str__(self) -> str:
        return f"{self.place}: {self.column} was {self.was} and is now {self.now}"


def moves(
    old: Path, new: Path, *, relative: float = RELATIVE, noise: float | None = None
) -> Iterator[Move]:
    """Every difference between two files of plotted data, table cells or results.

    A plotted point is measured against the largest value of its series, any other number against
    itself. `noise` is an absolute tolerance for all numbers, in place of that for those near zero.
    """
    (header, before), (new_header, after) = _read(old), _read(new)
    if header != new_header or len(before) != len(after):
        raise DataError(f"{old.name} has other rows or columns")
    scale_of = _scales(header, before)
    declared = _declared(old)
    for line, (was, now) in enumerate(zip(before, after, strict=True), start=2):
        for column in (column for column in header if was[column] != now[column]):
            name = was["id"].partition(".")[2] if header == ["id", "value"] else old.stem
            scale = scale_of(was, column)
            floor = NOISE * (scale < NEAR_ZERO) if noise is None else noise
            tolerance = relative * scale + max(floor, declared(name))
            gap = abs(_number(now[column]) - _number(was[column]))
            size = gap / tolerance if tolerance > 0 and math.isfinite(gap) else math.inf
            place = f"{old.name}, line {line}" + (f" ({name})" if name != old.stem else "")
            yield Move(place, column, was[column], now[column], size if gap else 0.0)


def _read(path: Path) -> tuple[list[str], list[Row]]:
    header, *rows = [*filter(None, csv.reader(io.StringIO(read_text(path))))] or [[]]
    if any(len(row) != len(header) for row in rows):
        raise DataError(f"{path.name} has rows of unequal length")
    names = [f"{name} ({k + 1})" if name in header[:k] else name for k, name in enumerate(header)]
    return names, [dict(zip(names, row, strict=True)) for row in rows]


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def _scales(header: list[str], rows: list[Row]) -> Callable[[Row, str], float]:
    largest: dict[tuple[str, str, str], float] = defaultdict(float)
    axes = ("x", "y") if {"panel", "series", "x", "y"} <= set(header) else ()
    for row in rows:
        for axis in axes:
            series = row["panel"], row["series"], axis
            largest[series] = max(largest[series], abs(_number(row[axis])))

    def scale(row: Row, column: str) -> float:
        if column in axes:
            return largest[row["panel"], row["series"], column]
        return abs(_number(row[column]))

    return scale


def _declared(output: Path) -> Callable[[str], float]:
    """The absolute tolerance that data/tolerances gives each result or exhibit of a study."""
    file = compendium_root(output) / "data" / "tolerances" / f"{output.parent.name}.yaml"
    entries = yaml.safe_load(read_text(file)) or [] if file.is_file() else []
    patterns = [(pattern, float(entry["absolute"])) for entry in entries for pattern in entry["of"]]
    return lambda name: next((size for p, size in patterns if fnmatchcase(name, p)), 0.0)
