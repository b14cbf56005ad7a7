"""A file of quarterly series, as an agency or a spreadsheet saves it. See docs/data.md."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import pandas as pd

from hetmacro.data.cells import SEPARATORS, Row, Table, sheets, trimmed
from hetmacro.data.date_columns import date_columns
from hetmacro.data.layouts import best_layout, is_observation
from hetmacro.data.numbers import is_number, looks_numeric, number
from hetmacro.data.quarters import is_date, quarters_of
from hetmacro.numerics.errors import DataError

__all__ = ["SEPARATORS", "QuarterlyFile", "Row", "read_quarterly", "read_sheets"]

_FEWEST_QUARTERS = 4
_SUMMARIES = ("total", "sum", "mean", "average")


@dataclass(frozen=True)
class QuarterlyFile:
    """The header and the dated rows of a file or of one sheet, still as text."""

    path: Path
    separator: str
    header: list[str]
    rows: list[Row]
    quarters: list[pd.Period]
    sheet: str = ""
    line_word: str = "line"

    @property
    def source(self) -> str:
        """The file, and the sheet if it has any, for a message."""
        return _source(self.path, self.sheet)

    def has(self, names: Sequence[str]) -> bool:
        """Whether it has all these columns, in any case."""
        return all(map(self._columns, names))

    def series(self, names: Sequence[str]) -> pd.DataFrame:
        """These columns as numbers, in order of time; a missing value is NaN."""
        columns = [self._column(name) for name in names]
        marks = self._decimal_marks(columns)
        values = [[number(row.cell(j), marks[j]) for j in columns] for row in self.rows]
        index = pd.PeriodIndex(self.quarters, name="quarter")
        return pd.DataFrame(values, index, list(names), dtype=float).sort_index()

    def _columns(self, name: str) -> list[int]:
        name = trimmed(name)
        exact = [j for j, title in enumerate(self.header) if title == name]
        return exact or [j for j, x in enumerate(self.header) if x.casefold() == name.casefold()]

    def _column(self, name: str) -> int:
        found = self._columns(name)
        if len(found) != 1:
            raise DataError(
                f"{self.source} has {len(found) or 'no'} columns named {name}; "
                f"its columns are {', '.join(filter(None, self.header))}"
            )
        return found[0]

    def _decimal_marks(self, columns: list[int]) -> dict[int, str]:
        """Each column's own mark or, where it could be either, that of the others."""
        possible = {j: self._possible_marks(j) for j in columns}
        certain = {marks for marks in possible.values() if len(marks) == 1}
        usual = min(certain) if len(certain) == 1 else "." * (not certain and self.separator == ",")
        for j in (j for j in columns if len(possible[j]) == 2 and not usual):
            for k, row in enumerate(self.rows):
                if str(number(row.cell(j), ".")) != str(number(row.cell(j), ",")):
                    raise DataError(
                        f"{self._place(k, j)} may have a decimal mark or a mark for thousands; "
                        "save the file with commas between the columns"
                    )
        return {j: marks if len(marks) == 1 else usual or "." for j, marks in possible.items()}

    def _possible_marks(self, j: int) -> str:
        unread = {
            mark: [k for k, row in enumerate(self.rows) if number(row.cell(j), mark) is None]
            for mark in ".,"
        }
        if all(unread.values()):
            raise DataError(
                f"{self._place(min(unread.values(), key=len)[0], j)} is not a number written like "
                "the others; correct it, or leave the cell empty"
            )
        return "".join(mark for mark, rows in unread.items() if not rows)

    def _place(self, k: int, j: int) -> str:
        cell = f"{self.rows[k].cell(j)!r} in the column {self.header[j]} for {self.quarters[k]}"
        return f"{self.source}, {self.line_word} {self.rows[k].line}: {cell}"


def read_quarterly(path: Path | str) -> QuarterlyFile:
    """Find the separator, the dates and the header; pass over titles and notes."""
    found = read_sheets(path)
    if len(found) > 1:
        names = ", ".join(file.sheet for file in found)
        raise DataError(f"{path} has quarterly series in the sheets {names}: keep one")
    return found[0]


def read_sheets(path: Path | str) -> list[QuarterlyFile]:
    """Every sheet of a workbook that holds quarterly series, or the one table of a CSV file."""
    path = Path(path)
    found = []
    faults = {}
    for sheet, tables in sheets(path).items():
        table, column = best_layout(tables)
        if any(is_observation(row, column) for row in table.rows):
            try:
                found.append(_read(table, column, path, sheet))
            except DataError as error:
                faults[len(table.rows)] = error
    # Sheets of notes or of monthly series are passed over, but only beside one that can be read.
    if series := [file for file in found if len(file.rows) >= _FEWEST_QUARTERS]:
        return series
    if faults:
        raise faults[max(faults)]
    if not found:
        raise DataError(
            f"{path} has no column of dates such as 1947Q1 or 1947-01-01 beside numbers"
        )
    return found


def _source(path: Path, sheet: str) -> str:
    return f"{path} (sheet {sheet})" if sheet else str(path)


def _read(table: Table, surest: int, path: Path, sheet: str) -> QuarterlyFile:
    source = _source(path, sheet)
    first = next(i for i, row in enumerate(table.rows) if is_observation(row, surest))
    header = _header(table.rows[:first], source)
    body = table._replace(rows=table.rows[table.rows.index(header) + 1 :])
    columns = date_columns(header, body.rows, surest, source)
    for row in body.rows:
        _check_row(row, header, columns, f"{source}, {table.line_word}")
    by_quarter: dict[pd.Period, Row] = {}
    for column, (start, end) in zip(columns, pairwise([0, *columns[1:], None]), strict=True):
        for quarter, row in _dated_rows(body, column, source).items():
            joined = by_quarter.setdefault(quarter, Row(row.line, [""] * len(header.cells)))
            for j in range(len(header.cells))[start:end]:
                joined.cells[j] = row.cell(j)
    rows, quarters = list(by_quarter.values()), list(by_quarter)
    return QuarterlyFile(
        path, table.separator, header.cells, rows, quarters, sheet, table.line_word
    )


def _header(above: list[Row], source: str) -> Row:
    """The first of the rows above the data that has the most names; units may follow it."""
    if not above:
        raise DataError(f"{source} has no header: name the columns in a row above the data")
    return max(above, key=lambda row: len({cell for cell in row.cells if not is_number(cell)}))


def _check_row(row: Row, header: Row, columns: list[int], where: str) -> None:
    """No row with values may be passed over, except for a summary such as Total or Mean."""
    for column, (start, end) in zip(columns, pairwise([0, *columns[1:], None]), strict=True):
        date = row.cell(column)
        values = sum(looks_numeric(cell) for cell in row.cells[start:end] if cell != date)
        is_summary = date.isalpha() or row.cell(0).lower() in _SUMMARIES
        if not is_date(date) and not is_summary and values > (len(columns) == 1):
            raise DataError(f"{where} {row.line}: {date!r} is not a date such as 1947Q1")
    if any(is_observation(row, j) for j in columns) and any(row.cells[len(header.cells) :]):
        raise DataError(
            f"{where} {row.line} has more cells than the header: "
            "name every column, and put quotes around numbers that hold the separator"
        )


def _dated_rows(table: Table, column: int, source: str) -> dict[pd.Period, Row]:
    rows = [row for row in table.rows if is_observation(row, column)]
    quarters = quarters_of([row.cell(column) for row in rows])
    if not quarters:
        raise DataError(f"{source} mixes dates with the day first and the month first")
    seen: dict[pd.Period, Row] = {}
    for row, period in zip(rows, quarters, strict=True):
        if (first := seen.setdefault(period, row)) is not row:
            raise DataError(
                f"{source}, {table.line_word}s {first.line} and {row.line}: "
                f"{first.cell(column)!r} and {row.cell(column)!r} are both in {period}; "
                "give one row for each quarter"
            )
    return seen
