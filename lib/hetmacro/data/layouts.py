"""Finding the dates in a table: down one column, split into year and quarter, or across the top."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from hetmacro.data.cells import Row, Table
from hetmacro.data.numbers import is_number, looks_numeric
from hetmacro.data.quarters import is_date, quarters_of

_LOOK_AT = 60  # rows, and columns, that suffice to tell a layout
_YEAR = re.compile(r"(1[6-9]|2[01])\d\d")
_QUARTER = re.compile(r"(?:q|t|quarter|qtr)? ?0?([1-4])(?:q|st|nd|rd|th)?(?: quarter)?")
_ROMAN = ("i", "ii", "iii", "iv")
_DECIMAL_YEAR = re.compile(r"\d{4}[.,](25|75)")


def best_layout(tables: list[Table]) -> tuple[Table, int]:
    """Of all ways to read a sheet, the table and the column that look most like quarterly dates."""
    choices = [
        (layout, column)
        for table in tables
        for layout in _layouts(table)
        for column in range(min(layout.width, _LOOK_AT))
    ]
    return max(choices, key=lambda choice: _likeness(*choice), default=(Table([]), 0))


def is_observation(row: Row, column: int) -> bool:
    """Whether the row has a date in the column, and values beside it."""
    others = row.cells[:column] + row.cells[column + 1 :]
    has_values = any(map(is_number, others)) or sum(map(looks_numeric, others)) > 1
    return has_values and is_date(row.cell(column))


def _likeness(table: Table, column: int) -> tuple[int, int, bool]:
    """Some values pass for dates, but not in a run; and dates in words are the surest."""
    dates = [row.cell(column) for row in table.rows[:_LOOK_AT] if is_observation(row, column)]
    ordinals = sorted(period.ordinal for period in quarters_of(dates)) if dates else []
    steps = sum(later - earlier <= 1 for earlier, later in pairwise(ordinals))
    return steps, len(dates), not all(map(is_number, dates))


def _layouts(table: Table) -> Iterator[Table]:
    for oriented in (table, _transposed(table)):
        yield _with_decimal_years(oriented)
        yield from _with_year_and_quarter_joined(oriented)


def _transposed(table: Table) -> Table:
    body = [row for row in table.rows if sum(map(bool, row.cells)) > 2]  # no titles or notes
    columns = (Row(j + 1, [row.cell(j) for row in body]) for j in range(table.width))
    return Table([column for column in columns if any(column.cells)], table.separator, "column")


def _with_decimal_years(table: Table) -> Table:
    """A column of 1990, 1990.25, 1990.5 and 1990.75 has its first quarters as bare years."""
    rows = [Row(row.line, list(row.cells)) for row in table.rows]
    for j in range(min(table.width, _LOOK_AT)):
        for first, second in pairwise(rows):
            for row, neighbour in ((first, second.cell(j)), (second, first.cell(j))):
                if _YEAR.fullmatch(row.cell(j)) and _DECIMAL_YEAR.fullmatch(neighbour):
                    is_adjacent = abs(float(neighbour.replace(",", ".")) - int(row.cell(j))) == 0.25
                    row.cells[j] += f"{neighbour[4]}0" * is_adjacent
    return table._replace(rows=rows)


def _with_year_and_quarter_joined(table: Table) -> Iterator[Table]:
    """The table with whole dates in place of quarters. A year may stand only in its first row."""
    columns = [
        [x.removesuffix(".0") for x in table.column(j)] for j in range(table.width)[:_LOOK_AT]
    ]
    years = [j for j, cells in enumerate(columns) if _mostly(_YEAR.fullmatch, cells)]
    quarters = [j for j, cells in enumerate(columns) if _mostly(_quarter_number, cells)]
    for year_column, quarter_column in ((y, q) for y in years for q in quarters):
        rows = []
        year = ""
        for k, row in enumerate(table.rows):
            cells = list(row.cells)
            year = columns[year_column][k] or year
            if _YEAR.fullmatch(year) and (quarter := _quarter_number(columns[quarter_column][k])):
                cells[quarter_column] = f"{year}Q{quarter}"
            rows.append(Row(row.line, cells))
        yield table._replace(rows=rows)


def _quarter_number(cell: str) -> int | None:
    text = cell.lower()
    if text in _ROMAN:
        return _ROMAN.index(text) + 1
    found = _QUARTER.fullmatch(text)
    return int(found[1]) if found else None


def _mostly(test: Callable[[str], object], cells: list[str]) -> bool:
    filled = list(filter(None, cells))
    return sum(bool(test(cell)) for cell in filled) >= max(2, len(filled) / 2)
