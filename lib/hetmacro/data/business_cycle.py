"""Output, hours, consumption and investment, from the US file or from a user's own."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from hetmacro.data.quarterly import QuarterlyFile, read_quarterly
from hetmacro.data.quarters import quarter
from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import DataError
from hetmacro.report.files import compendium_root

SERIES = ("output", "hours", "consumption", "investment")
DESCRIBED = ("GDPC1", "GDP", "HOANBS", "PCND", "PCESV", "PCDG", "FPI", "CNP16OV")
TOTALS = ("GDPC1", "HOANBS", "PCECC96", "GPDIC1")
LETTERS = ("Y", "L", "C", "I")
CALMEST = 0.002  # a standard deviation of quarterly growth below that of any of the four series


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

    `columns` names them in the file. Without it we look for each name in `SERIES` or else for its
    letter, then for the FRED series from which to build what the paper describes, then `TOTALS`.
    """
    require(len(columns) in (0, 4), f"data_columns must name four columns: {', '.join(SERIES)}")
    start, end = quarter(first), quarter(last)
    require(start < end, f"the first quarter, {start}, must come before the last, {end}")
    file = read_quarterly(Path(path))
    names = tuple(columns) or _known_columns(file)
    raw = _complete(file.series(names).loc[start:end], file.path, f"{start} to {end}")
    if names == DESCRIBED:
        return _as_described(raw)
    for name, values in raw.items():
        _refuse_logs(values, f"{path}: the column {name}")
    if not columns and names[3] == "I":
        _refuse_a_rate(raw, file.path)
    return raw.set_axis(list(SERIES), axis=1)


def _known_columns(file: QuarterlyFile) -> tuple[str, ...]:
    plain = tuple(name if file.has([name]) else x for name, x in zip(SERIES, LETTERS, strict=True))
    for names in (plain, DESCRIBED, TOTALS):
        if file.has(names):
            return names
    raise DataError(
        f"{file.path} has the columns {', '.join(filter(None, file.header))}: name four of them "
        f"{', '.join(SERIES)}, or list them in that order in data_columns"
    )


def _complete(raw: pd.DataFrame, path: Path, window: str) -> pd.DataFrame:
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


def _refuse_logs(values: pd.Series, place: str) -> None:
    """Refuse a series that is too calm to be a level, but moves as a log (or 100 logs) would."""
    is_too_calm = np.log(values).diff().std() < CALMEST
    for scale, undo in ((1, "exp(x)"), (100, "exp(x / 100)")):
        x = values / scale
        if is_too_calm and x.between(1, 40).all() and x.diff().std() > CALMEST:
            raise DataError(
                f"{place} looks as if it is already in logs, and we would take logs again: give "
                f"{undo} in its place. If it is a level after all, multiply it by 10,000"
            )


def _refuse_a_rate(raw: pd.DataFrame, path: Path) -> None:
    """The letter I is as often the interest rate, which keeps no steady ratio to output."""
    ratio = raw.iloc[:, 3] / raw.iloc[:, 0]
    if ratio.median() < 0.02 or ratio.max() > 4 * ratio.min():
        raise DataError(
            f"{path}: the column I is {ratio.min():.2g} to {ratio.max():.2g} times output, so it "
            "may be an interest rate and not investment: name the four columns in data_columns"
        )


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
