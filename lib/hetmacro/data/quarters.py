"""Dates as FRED, statistics packages and spreadsheets write them, read as quarters."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache

import pandas as pd

from hetmacro.data.numbers import FLAG
from hetmacro.numerics.errors import ParameterError

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(r"[ t,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$")
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_SPREADSHEET_EPOCH = date(1899, 12, 30)


def quarter(text: str) -> pd.Period:
    """One quarter, written like 1947Q1."""
    match year_and_month(text):
        case (year, month) if year > 1000:
            return pd.Period(year=year, month=month, freq="Q")
    raise ParameterError(f"write the first and last quarter like 1947Q1, not {text!r}")


def year_and_month(text: str, day_first: bool = False) -> tuple[int, int] | None:
    """The year as written (perhaps in two digits) and the month, or None if this is no date."""
    text = _CLOCK.sub("", FLAG.sub("", text.lower().strip().lstrip("'")))
    if found := re.fullmatch(r"(\d{4})(?:[ ./:_-]*q ?0?|\.|:0?)([1-4])", text):
        return int(found[1]), 3 * int(found[2])
    if found := re.fullmatch(r"(\d{4}):(0?[5-9]|1[012])", text):
        return int(found[1]), int(found[2])
    if found := re.fullmatch(r"(?:q([1-4])|([1-4])q)[ ./'-]*(\d{4}|\d\d)", text):
        return int(found[3]), 3 * int(found[1] or found[2])
    if found := re.fullmatch(r"(\d{4})[ :-]+(i{1,3}|iv)", text):
        return int(found[1]), 3 * _ROMAN[found[2]]
    if found := re.fullmatch(r"(\d{4})[.,](00?|25|50?|75)", text):
        return int(found[1]), 1 + int(12 * float(f"0.{found[2]}"))
    if re.fullmatch(r"\d{5}(\.0+)?", text):
        day = _SPREADSHEET_EPOCH + timedelta(days=float(text))
        return day.year, day.month
    if found := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        text = "-".join(found.groups())
    return _calendar_date(text, day_first)


def _calendar_date(text: str, day_first: bool) -> tuple[int, int] | None:
    numbers = re.findall(r"\d+", text)
    words = [word for word in re.findall(r"[^\W\d]+", text) if word not in ("st", "th", "m")]
    if words:
        month = [i for i, name in enumerate(_MONTHS, start=1) if words[-1].startswith(name)]
        if not (month and len(words) <= 2 and 1 <= len(numbers) <= 2):
            return None
        return int(numbers[0] if len(numbers[0]) == 4 else numbers[-1]), month[0]
    if not re.fullmatch(r"\d{1,4}([-/.] ?\d{1,2}[-/.] ?\d{1,4}|[-/m]\d\d|/\d{4})", text):
        return None
    if len(numbers[0]) == 4:
        year, number = numbers[:2]
    else:
        year, number = numbers[-1], numbers[day_first and len(numbers) == 3]
    return (int(year), int(number)) if 1 <= int(number) <= 12 else None


@lru_cache(maxsize=4096)
def is_date(text: str) -> bool:
    """Whether the text is a date, with the day or the month first."""
    return bool(year_and_month(text) or year_and_month(text, day_first=True))


def quarters_of(dates: Sequence[str]) -> list[pd.Period]:
    """The quarter of each date in a column.

    Of month-first and day-first, only one reading puts quarterly dates in distinct quarters.
    """
    dates = _spelt_out(dates)
    readings = [[year_and_month(text, day_first) for text in dates] for day_first in (False, True)]
    whole = [_with_centuries([x for x in r if x]) for r in readings if all(r)]
    return max(whole, key=lambda periods: len(set(periods)), default=[])


def _spelt_out(dates: Sequence[str]) -> Sequence[str]:
    """Settle what only the whole column can: 1990:04 is April if 1990:07 follows it."""
    if any(re.fullmatch(r"\d{4}:(0?[5-9]|1[012])", text) for text in dates):
        return [re.sub(r"^(\d{4}):0?(\d\d?)$", r"\1-\2-01", text) for text in dates]
    if len(dates) > 3 and all(re.fullmatch(r"(19|20)\d\d[1-4]", text) for text in dates):
        return [f"{text[:4]}Q{text[4]}" for text in dates]  # as day numbers they would not run on
    return dates


def _with_centuries(dates: list[tuple[int, int]]) -> list[pd.Period]:
    """Two-digit years run on from their neighbours, and the latest falls in 1970 to 2069."""
    years = [year for year, _ in dates]
    if max(years) < 100:
        for i in range(1, len(years)):
            years[i] = years[i - 1] + (years[i] - years[i - 1] + 50) % 100 - 50
        years = [year + (2069 - max(years)) // 100 * 100 for year in years]
    pairs = zip(years, dates, strict=True)
    return [pd.Period(year=year, month=month, freq="Q") for year, (_, month) in pairs]
