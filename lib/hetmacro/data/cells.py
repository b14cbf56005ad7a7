"""A CSV file or a workbook as rows of text, before anything is known of its layout."""

import csv
import io
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from hetmacro.numerics.errors import DataError
from hetmacro.report.files import read_text

SEPARATORS = (",", ";", "\t", "|")
_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class Row(NamedTuple):
    """A line's number in the file, and its trimmed cells."""

    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        """A cell, or nothing if the row stops short of it."""
        return self.cells[column] if column < len(self.cells) else ""


class Table(NamedTuple):
    """One way to cut a file into cells."""

    rows: list[Row]
    separator: str = ","
    line_word: str = "line"  # what `Row.line` counts

    @property
    def width(self) -> int:
        """The number of cells in its longest row."""
        return max((len(row.cells) for row in self.rows), default=0)

    def column(self, j: int) -> list[str]:
        """The cells of one column."""
        return [row.cell(j) for row in self.rows]


def sheets(path: Path) -> dict[str, list[Table]]:
    """The ways to read each sheet, by its name. A CSV file is one sheet, with no name."""
    try:
        with path.open("rb") as stream:
            start = stream.read(4)
    except OSError as error:
        raise DataError(f"cannot read {path}: {error.strerror}") from None
    if start == _OLD_EXCEL:
        raise DataError(f"{path} is an old or encrypted Excel file: save it as .xlsx or as CSV")
    if start == _ZIP:
        return _workbook(path)
    text = read_text(path).replace("\x1a", "")
    return {"": [Table(_split(text, separator, path), separator) for separator in SEPARATORS]}


def _split(text: str, separator: str, path: Path) -> list[Row]:
    reader = csv.reader(io.StringIO(_normal(text)), delimiter=separator, skipinitialspace=True)
    try:
        return _rows((reader.line_num, cells) for cells in reader)
    except csv.Error as error:
        raise DataError(f"{path}, line {reader.line_num}: {error}; is a quote left open?") from None


def _workbook(path: Path) -> dict[str, list[Table]]:
    import openpyxl  # slow to import

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which we do not read
            values = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(path.read_bytes()))
    except (OSError, KeyError, ValueError, SyntaxError, zipfile.BadZipFile):
        raise DataError(f"{path} is no whole .xlsx workbook: save it as .xlsx or as CSV") from None
    tables = {}
    for sheet in values.worksheets:
        pairs = zip(sheet.iter_rows(), formulas[sheet.title].iter_rows(), strict=True)
        lines = (map(_spreadsheet_text, cells, written) for cells, written in pairs)
        tables[sheet.title] = [Table(_rows(enumerate(lines, start=1)), line_word="row")]
    return tables


def _spreadsheet_text(cell: Any, written: Any) -> str:
    if cell.value is None:
        is_uncalculated = written.data_type == "f" and cell.data_type not in ("s", "str")
        return "a formula with no stored value" if is_uncalculated else ""
    if isinstance(cell.value, date):
        return cell.value.isoformat()[:10]
    return str(cell.value)


def _rows(lines: Iterable[tuple[int, Iterable[str]]]) -> list[Row]:
    rows = (Row(line, [trimmed(cell) for cell in cells]) for line, cells in lines)
    return [row for row in rows if any(row.cells)]


def _normal(text: str) -> str:
    return unicodedata.normalize("NFKC", text)


def trimmed(cell: str) -> str:
    """A cell less invisible characters, and less the wrapping of a spreadsheet's ="text"."""
    visible = "".join(c for c in _normal(cell) if unicodedata.category(c) != "Cf").strip()
    is_wrapped = visible.startswith('="')
    return " ".join(visible[is_wrapped:].strip('"').split())
