"""The project's own series, laid out as agencies and spreadsheets lay them out."""

import csv
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from hetmacro.data.business_cycle import SERIES, TOTALS, business_cycle
from hetmacro.numerics.errors import DataError

US = Path(__file__).parents[2] / "data" / "us_quarterly.csv"
TRUTH = business_cycle(str(US), TOTALS, first="1990Q1", last="1999Q4")
QUARTERS = TRUTH.index
Y, L, C, INVESTMENT = (TRUTH[name].to_numpy() for name in SERIES)
DATA = list(TRUTH.items())
RATE = 5 + np.sin(np.arange(40) / 5)
DAYS = QUARTERS.start_time.strftime("%Y-%m-%d")


def rows(*columns):
    length = max(len(values) for _, values in columns)
    padded = ([name, *values, *[""] * (length - len(values))] for name, values in columns)
    return [list(row) for row in zip(*padded, strict=True)]


def dated(*columns):
    return rows(("date", QUARTERS), *columns)


def across(table):
    return [["Table 1.1.6"], *(["Line", *row] for row in zip(*table, strict=True))]


def last_row(table, *cells):
    return [*table[:-1], list(cells)]


def marked(values, thousands, decimal):
    return [f"{x:,}".translate(str.maketrans(",.", thousands + decimal)) for x in values]


YEAR = ("year", QUARTERS.year)
FIRST_QUARTERS_ONLY = ("", [q.year if q.quarter == 1 else "" for q in QUARTERS])
Q = ("", QUARTERS.strftime("Q%q"))
LAYOUTS = {
    "year and quarter": rows(YEAR, ("quarter", QUARTERS.quarter), *DATA),
    "with decimals and a total": [
        *rows(("year", 1.0 * QUARTERS.year), ("quarter", 1.0 * QUARTERS.quarter), *DATA),
        ["Total", 100, *TRUTH.sum()],
    ],
    "quarter, then year": rows(Q, *DATA, YEAR),
    "merged years": rows(FIRST_QUARTERS_ONLY, ("", ["I", "II", "III", "IV"] * 10), *DATA),
    "1990:01": rows(("date", QUARTERS.strftime("%Y:0%q")), *DATA),
    "1990:04 for April": rows(("date", QUARTERS.start_time.strftime("%Y:%m")), *DATA),
    "19901": rows(("date", QUARTERS.strftime("%Y%q")), *DATA),
    "bare first quarters": rows(("t", [f"{1990 + k / 4:g}" for k in range(40)]), *DATA),
    "across": across(dated(*DATA)),
    "across, in two rows": across(rows(FIRST_QUARTERS_ONLY, Q, *DATA)),
    "colons": [*dated(*DATA), ["2000Q1", ":", ":", 1, ": p"], [":", "not available"]],
    "flags": last_row(dated(*DATA), "1999Q4*", *(f"{x} p" for x in TRUTH.iloc[-1])),
    "the same dates twice": dated(("day", DAYS), *DATA),
    "release dates first": rows(("released", DAYS[1:].append(DAYS[:1])), ("t", QUARTERS), *DATA),
    "dates for each series": rows(
        ("date", ["1989Q4", *QUARTERS]),
        ("output", [9000, *Y]),
        *(column for series in DATA[1:] for column in (("date", DAYS), series)),
    ),
    "both marks for thousands": dated(
        ("output", marked(Y, ",", ".")), *DATA[1:3], ("investment", marked(INVESTMENT, ".", ","))
    ),
    "i is the interest rate": dated(("y", Y), ("l", L), ("c", C), DATA[3], ("i", RATE)),
    "I and i": dated(("Y", Y), ("L", L), ("C", C), ("i", RATE), ("I", INVESTMENT)),
}
FAULTS = {
    "column output seems to be in logs": dated(*np.log(TRUTH).items()),
    "column output seems to be in logs already": dated(*(100 * np.log(TRUTH)).items()),
    "column hours seems to be in logs": dated(DATA[0], ("hours", np.log(L)), *DATA[2:]),
    "column investment seems": dated(*DATA[:3], ("investment", np.log(INVESTMENT))),
    "column I looks like an interest rate": dated(*DATA[:3], ("i", RATE)),
    "may be the column i or inv": dated(*DATA[:3], ("i", RATE), ("inv", INVESTMENT)),
    "output jumps .* in 1995Q1": dated(("output", [*Y[:20], *Y[20:] / 1000]), *DATA[1:]),
    "'1 x' in the column output for 1999Q4": last_row(dated(*DATA), "1999Q4", *["1 x"] * 4),
    "other quarters in each of the columns a, b": rows(("a", QUARTERS), ("b", QUARTERS + 1), *DATA),
}


def save(table, path):
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(table)
        return path
    book = openpyxl.Workbook()
    book.active.append(["Downloaded", "2024-05-01", 1])
    sheet = book.create_sheet("Quarterly")
    for row in table:
        sheet.append([cell if isinstance(cell, int | float) else str(cell) for cell in row])
    book.save(path)
    return path


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_download_reads_as_the_clean_series(layout, suffix, tmp_path):
    path = save(LAYOUTS[layout], tmp_path / f"mine{suffix}")
    pd.testing.assert_frame_equal(business_cycle(str(path)), TRUTH)


@pytest.mark.parametrize("message", FAULTS)
def test_what_would_be_misread_is_named(message, tmp_path):
    with pytest.raises(DataError, match=message):
        business_cycle(save(FAULTS[message], tmp_path / "mine.csv"))


@pytest.mark.parametrize("scale", [1e-6, 1e-3, 1e-2, 0.1, 1e6])
def test_no_six_years_of_true_levels_are_taken_for_logs(scale, tmp_path):
    levels = business_cycle(US, TOTALS, last="2019Q4")
    for start in range(0, len(levels) - 24, 12):
        sample = scale * levels.iloc[start : start + 24]
        path = save(rows(("date", sample.index), *sample.items()), tmp_path / "mine.csv")
        assert len(business_cycle(path, last="2019Q4")) == 24


def test_columns_may_have_any_name(tmp_path):
    names = ("GDP (real)", "=1+1", "c_$", "i")
    path = save(dated(*zip(names, TRUTH.T.to_numpy(), strict=True)), tmp_path / "{é} $1.csv")
    pd.testing.assert_frame_equal(business_cycle(path, names), TRUTH)


def test_a_workbook_with_real_dates_is_read_unless_two_sheets_compete(tmp_path):
    path = tmp_path / "mine.xlsx"
    with pd.ExcelWriter(path) as book:
        TRUTH.to_timestamp().to_excel(book, sheet_name="old")
    pd.testing.assert_frame_equal(business_cycle(path), TRUTH)
    with pd.ExcelWriter(path, mode="a") as book:
        TRUTH.to_timestamp().to_excel(book, sheet_name="new")
    with pytest.raises(DataError, match="each of the sheets old, new"):
        business_cycle(path)


def test_a_workbook_that_cannot_be_read_whole_says_why(tmp_path):
    path = save(last_row(dated(*DATA), "1999Q4", "=B40*1.01", 1, 1, 1), tmp_path / "mine.xlsx")
    with pytest.raises(DataError, match="row 41: 'a formula with no stored value'"):
        business_cycle(path)
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(DataError, match="no whole .xlsx"):
        business_cycle(path)
