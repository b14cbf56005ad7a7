"""Output, hours, consumption and investment, from the US file or from a user's own."""

import re
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from hetmacro.data.plausible import require_investment, require_levels, require_one_unit
from hetmacro.data.quarterly import QuarterlyFile, read_sheets
from hetmacro.data.quarters import quarter
from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import DataError
from hetmacro.report.files import compendium_root

SERIES = ("output", "hours", "consumption", "investment")
INITIALS = ("Y", "L", "C", "I")
DESCRIBED = ("GDPC1", "GDP", "HOANBS", "PCND", "PCESV", "PCDG", "FPI", "CNP16OV")
TOTALS = ("GDPC1", "HOANBS", "PCECC96", "GPDIC1")


def locate(name: str | Path) -> Path:
    """A file by its path from the project's root or, failing that, from the working folder."""
    path = Path(name).expanduser()
    places = list(dict.fromkeys([compendium_root() / path, path.resolve()]))
    for place in places:
        if place.is_file():
            return place
    raise DataError(f"there is no file {' or '.join(map(str, places))}")


def business_cycle(
    path: Path | str, columns: Sequence[str] = (), *, first: str = "1947Q1", last: str = "2017Q4"
) -> pd.DataFrame:
    """The four series in levels, over those quarters from `first` to `last` that have them all.

    `columns` names them in the file. Without it we look for the names in `SERIES` or else
    `INITIALS`, then for the FRED series that the paper describes, then for `TOTALS`.
    """
    require(len(set(columns)) == len(columns), f"data_columns names a column twice: {columns}")
    require(len(columns) in (0, 4), f"data_columns must name four columns: {', '.join(SERIES)}")
    start, end = quarter(first), quarter(last)
    require(start < end, f"the first quarter, {start}, must come before the last, {end}")
    file = _sheet(read_sheets(path), columns)
    names = tuple(columns) or _known_columns(file)
    if not names:
        raise DataError(
            f"{file.source} has the columns {', '.join(filter(None, file.header))}: name four of "
            f"them {', '.join(SERIES)}, or list them in that order in data_columns"
        )
    raw = _complete(file.series(names).loc[start:end], file.source, f"{start} to {end}")
    require_one_unit(raw, file.source)
    if names == DESCRIBED:
        require_levels(raw[["GDPC1", "HOANBS", "PCND", "FPI"]], file.source)
        return _as_described(raw)
    require_levels(raw, file.source)
    if not columns and names[-1] == INITIALS[-1]:
        require_investment(raw, file.source)
    return raw.set_axis(list(SERIES), axis=1)


def _sheet(found: list[QuarterlyFile], columns: Sequence[str]) -> QuarterlyFile:
    fitting = [file for file in found if (file.has(columns) if columns else _known_columns(file))]
    if len(fitting) > 1:
        names = ", ".join(file.sheet for file in fitting)
        raise DataError(f"{found[0].path} has the series in each of the sheets {names}: keep one")
    return (fitting or found)[0]


def _known_columns(file: QuarterlyFile) -> tuple[str, ...]:
    """A full name goes before an initial, which may stand for something else: i for interest."""
    pairs = zip(SERIES, INITIALS, strict=True)
    plain = tuple(name if file.has([name]) else initial for name, initial in pairs)
    rivals = [title for title in file.header if re.match(r"inv($|est)", title.lower())]
    if file.has(plain) and plain[-1] == INITIALS[-1] and rivals:
        raise DataError(
            f"{file.source}: investment may be the column i or {rivals[0]}: "
            "list output, hours, consumption and investment in data_columns"
        )
    return next(filter(file.has, (plain, DESCRIBED, TOTALS)), ())


def _complete(raw: pd.DataFrame, path: str, window: str) -> pd.DataFrame:
    """Trim the ends, where series may start late or stop early; refuse a gap in between."""
    whole = raw.dropna().index
    if len(raw) and (empty := [name for name in raw if raw[name].isna().all()]):
        raise DataError(f"{path} has no values of {', '.join(empty)} from {window}")
    if whole.empty:
        raise DataError(
            f"{path} has no quarter from {window} with all of {', '.join(raw.columns)}: "
            "check first_quarter and last_quarter"
        )
    sample = raw.reindex(pd.period_range(whole[0], whole[-1], name="quarter"))
    for period, row in sample.iterrows():
        for name, value in row.items():
            if pd.isna(value):
                raise DataError(f"{path} has no {name} for {period}: the sample cannot have gaps")
            if not 0 < value < float("inf"):
                raise DataError(
                    f"{path}: {name} is {value:g} in {period}, but we take logs: give levels, not "
                    "growth rates or deviations"
                )
    return sample


def _as_described(x: pd.DataFrame) -> pd.DataFrame:
    """Section 5's series: real and per head, with durable goods counted as investment."""
    real = x["GDPC1"] / x["GDP"]
    totals = [
        x["GDPC1"],
        x["HOANBS"],
        real * (x["PCND"] + x["PCESV"]),
        real * (x["FPI"] + x["PCDG"]),
    ]
    return pd.concat(totals, axis=1, keys=SERIES).div(x["CNP16OV"], axis=0)
