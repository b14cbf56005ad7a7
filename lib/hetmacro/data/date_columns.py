"""Several columns of dates: the same dates twice, release dates, or one for each series."""

import re
from itertools import pairwise

from hetmacro.data.cells import Row
from hetmacro.data.numbers import is_number
from hetmacro.data.quarters import is_date, quarters_of
from hetmacro.numerics.errors import DataError

_PERIOD = re.compile(r"(observation.?|time.?)?(date|quarter|period|time)s?([._ ]?\d)?")
_DATED = re.compile("date|quarter|period|time")
_RELEASE = re.compile("releas|vintage|revis|publi|updat|real.?time|retriev|download")


def date_columns(header: Row, rows: list[Row], surest: int, source: str) -> list[int]:
    """The columns that date the observations: one, or one to the left of each group of series."""
    names = [header.cell(j).lower() for j in range(len(header.cells))]
    found = sorted({surest, *(j for j, name in enumerate(names) if _are_dates(rows, j, name))})
    found = [j for j in found if not _RELEASE.search(names[j])] or found
    if all(_agree(rows, found[0], j) for j in found[1:]):
        return [max(found, key=lambda j: sum(is_date(row.cell(j)) for row in rows))]
    if all(end - start > 1 for start, end in pairwise([*found, len(names)])):
        return found
    if len(named := [j for j in found if _PERIOD.fullmatch(names[j])]) == 1:
        return named
    raise DataError(
        f"{source} has other quarters in each of the columns "
        f"{', '.join(header.cell(j) or str(j + 1) for j in found)}: "
        "name the one that dates the observations `date`, or delete the others"
    )


def _are_dates(rows: list[Row], column: int, name: str) -> bool:
    dates = [row.cell(column) for row in rows if is_date(row.cell(column))]
    if len(dates) < 4 or (all(map(is_number, dates)) and name and not _DATED.search(name)):
        return False
    quarters = sorted(period.ordinal for period in quarters_of(dates))
    return sum(later - earlier == 1 for earlier, later in pairwise(quarters)) > len(dates) / 2


def _agree(rows: list[Row], first: int, second: int) -> bool:
    both = [row for row in rows if is_date(row.cell(first)) and is_date(row.cell(second))]
    dates = ([row.cell(j) for row in both] for j in (first, second))
    return bool(both) and quarters_of(next(dates)) == quarters_of(next(dates))
