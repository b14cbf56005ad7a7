"""A CSV file of quarterly series, as FRED or a spreadsheet saves it. See docs/data.md."""

import csv
import io
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from hetmacro.data.numbers import number
from hetmacro.data.quarters import is_date, quarters_of
from hetmacro.numerics.errors import DataError
from hetmacro.report.files import read_text

SEPARATORS = (",", ";", "\t", "|")


class Row(NamedTuple):
    """A line's number in the file, and its trimmed cells."""

    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        """A cell, or nothing if the row stops short of it."""
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class QuarterlyFile:
    """The header and the dated rows of a file, still as text."""

    path: Path
    separator: str
    header: list[str]
    rows: list[Row]
    quarters: list[pd.Period]

    def has(self, names: Sequence[str]) -> bool:
        """Whether it has all these columns, in any case."""
        return {name.casefold() for name in names} <= {name.casefold() for name in self.header}

    def series(self, names: Sequence[str]) -> pd.DataFrame:
        """These columns as numbers, in order of time; a missing value is NaN."""
        columns = [self._column(name) for name in names]
        decimal = self._decimal_mark(columns)
        values = [[number(row.cell(j), decimal) for j in columns] for row in self.rows]
        index = pd.PeriodIndex(self.quarters, name="quarter")
        return pd.DataFrame(values, index, list(names), dtype=float).sort_index()

    def _column(self, name: str) -> int:
        found = [j for j, title in enumerate(self.header) if title.casefold() == name.casefold()]
        if len(found) != 1:
            raise DataError(
                f"{self.path} has {len(found) or 'no'} columns named {name}; "
                f"its columns are {', '.join(filter(None, self.header))}"
            )
        return found[0]

    def _decimal_mark(self, columns: list[int]) -> str:
        """The one mark under which every cell is a number."""
        cells = [(row.line, self.header[j], row.cell(j)) for row in self.rows for j in columns]
        unread = {mark: [c for c in cells if number(c[2], mark) is None] for mark in ".,"}
        if all(unread.values()):
            line, name, text = min(unread.values(), key=len)[0]
            raise DataError(
                f"{self.path}, line {line}: {text!r} in the column {name} is not a number written "
                "like the others; correct it, or leave the cell empty"
            )
        if any(unread.values()) or self.separator == ",":
            return "," if unread["."] else "."
        for line, name, text in cells:
            if str(number(text, ".")) != str(number(text, ",")):
                raise DataError(
                    f"{self.path}, line {line}: {text!r} in the column {name} may have a decimal "
                    "mark or a mark for thousands; save the file with commas between the columns"
                )
        return "."


def read_quarterly(path: Path) -> QuarterlyFile:
    """Find the separator, the column of dates and the header; pass over titles and notes."""
    text = unicodedata.normalize("NFKC", read_text(path)).replace("\x1a", "")
    tables = {separator: _rows(text, separator, path) for separator in SEPARATORS}
    separator, column = max(
        ((s, j) for s, rows in tables.items() for j in range(_width(rows))),
        key=lambda choice: _dated(tables[choice[0]], choice[1]),
        default=(",", 0),
    )
    rows = tables[separator]
    dated = [i for i, row in enumerate(rows) if _is_observation(row, column)]
    if not dated:
        raise DataError(
            f"{path} has no column of dates such as 1947Q1 or 1947-01-01 beside numbers"
        )
    header = _header(rows[: dated[0]], path)
    for row in rows[rows.index(header) + 1 :]:
        _check_row(row, header, column, path)
    observations = [rows[i] for i in dated]
    quarters = _distinct_quarters(observations, column, path)
    return QuarterlyFile(path, separator, header.cells, observations, quarters)


def _rows(text: str, separator: str, path: Path) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        rows = [Row(reader.line_num, [_trimmed(cell) for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise DataError(f"{path}, line {reader.line_num}: {error}; is a quote left open?") from None
    return [row for row in rows if any(row.cells)]


def _trimmed(cell: str) -> str:
    visible = "".join(c for c in cell if unicodedata.category(c) != "Cf")
    return visible.strip().removeprefix("=").strip('"').strip()


def _width(rows: list[Row]) -> int:
    return min(50, max((len(row.cells) for row in rows), default=0))


def _dated(rows: list[Row], column: int) -> tuple[int, int]:
    """How much a column looks like the dates. Some values pass for dates, but not in a run."""
    dates = [row.cell(column) for row in rows[:60] if _is_observation(row, column)]
    ordinals = sorted(period.ordinal for period in quarters_of(dates)) if dates else []
    return sum(b - a <= 1 for a, b in zip(ordinals, ordinals[1:], strict=False)), len(dates)


def _is_observation(row: Row, column: int) -> bool:
    others = row.cells[:column] + row.cells[column + 1 :]
    return is_date(row.cell(column)) and any(_readable(cell) for cell in others)


def _readable(cell: str) -> bool:
    return any(number(cell, mark) is not None for mark in ".,")


def _numbers(row: Row) -> int:
    return sum(_readable(cell) and any(map(str.isdigit, cell)) for cell in row.cells)


def _header(above: list[Row], path: Path) -> Row:
    """The first of the rows above the data that has the most names; units may follow it."""
    if not above:
        raise DataError(f"{path} has no header: name the columns in a row above the data")
    return max(above, key=lambda row: sum(not _readable(cell) for cell in row.cells))


def _check_row(row: Row, header: Row, column: int, path: Path) -> None:
    if not _is_observation(row, column):
        is_summary = row.cell(column).isalpha()  # such as Total or Mean
        if _numbers(row) > 1 and not is_summary:
            raise DataError(
                f"{path}, line {row.line}: {row.cell(column)!r} is not a date such as 1947Q1"
            )
    elif any(row.cells[len(header.cells) :]):
        raise DataError(
            f"{path}, line {row.line} has more cells than the header in line {header.line}: "
            "name every column, and put quotes around numbers that hold the separator"
        )


def _distinct_quarters(rows: list[Row], column: int, path: Path) -> list[pd.Period]:
    quarters = quarters_of([row.cell(column) for row in rows])
    if not quarters:
        raise DataError(f"{path} mixes dates with the day first and the month first")
    seen: dict[pd.Period, Row] = {}
    for row, period in zip(rows, quarters, strict=True):
        if (first := seen.setdefault(period, row)) is not row:
            raise DataError(
                f"{path}, lines {first.line} and {row.line}: {first.cell(column)!r} and "
                f"{row.cell(column)!r} are both in {period}; give one row for each quarter"
            )
    return quarters
