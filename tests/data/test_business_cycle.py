import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.datasets import macrodata

from hetmacro.data.business_cycle import SERIES, TOTALS, business_cycle, locate
from hetmacro.numerics.errors import DataError, ParameterError

QUARTERS = pd.period_range("1997Q3", periods=12, freq="Q", name="quarter")
VALUES = (np.arange(12)[:, None] * 11.25 + [2034.45, 46.3, 1277.4, 218.09]).round(2)
HEADER = ("date", *SERIES)


def text(date=str, value=str, separator=",", header=HEADER):
    rows = [[date(q), *map(value, row)] for q, row in zip(QUARTERS, VALUES.tolist(), strict=True)]
    return "".join(separator.join(row) + "\n" for row in [header, *rows])


def day(pattern, end=False):
    return lambda q: (q.end_time if end else q.start_time).strftime(pattern)


def european(x):
    return f"{x:,}".translate(str.maketrans(",.", ".,"))


CLEAN = text()
LINES = CLEAN.splitlines(keepends=True)
DAYS = ("%Y-%m-%d", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y", "%m/%d/%y", "%d-%b-%y", "%b %Y", "%Y%m%d")
FORMS = {
    **{pattern: text(day(pattern)) for pattern in (*DAYS, "%Y-%m-%d %H:%M:%S", "%Y-%m")},
    **{p: text(lambda q, p=p: q.strftime(p)) for p in ("%Y-Q%q", "Q%q %Y", "%Y:%q", "%Y.%q")},
    "ends of quarters": text(day("%d/%m/%Y", end=True)),
    "serial dates": text(lambda q: str((q.start_time - pd.Timestamp("1899-12-30")).days)),
    "decimal years": text(lambda q: f"{q.year + (q.quarter - 1) / 4:.2f}"),
    "decimal commas": "sep=;\n" + text(value=european, separator=";"),
    "thousands": text(value=lambda x: f'"{x:,}"'),
    "tabs": text(separator="\t"),
    "title and notes": f"US data, real\n,,,,\n{CLEAN}\nSource: BEA, 2022\n",
    "units": "".join([LINES[0], ",bn $,index,bn $,bn $\n", *LINES[1:]]),
    "blank rows": CLEAN.replace("\n", "\r\n\r\n"),
    "newest first": "".join([LINES[0], *LINES[:0:-1]]),
    "row numbers": "".join(f"{i or ''},{line}" for i, line in enumerate(LINES)),
    "short names": text(header=("DATE", " y", "L ", "C", "I")),
    "ragged ends": "".join([LINES[0], "1997Q2,.,1,2,#N/A\n", *LINES[1:], "2000Q3,5,,,\n"]),
}
FILES = {name: form.encode() for name, form in FORMS.items()} | {
    code: f"Données\n{CLEAN}".encode(code) for code in ("utf-8-sig", "utf-16", "cp1252")
}
FAULTS = {
    "no column of dates": "a,b\n1,2\n",
    "no header": "".join(LINES[1:]),
    "name four of them": CLEAN.replace("hours", "time"),
    "2 columns named hours": CLEAN.replace("investment", "investment,hours"),
    "line 2: '46.3x' in the column hours": CLEAN.replace("46.3", "46.3x"),
    "line 4: '1998Q9' is not a date": CLEAN.replace("1998Q1", "1998Q9"),
    "line 2 has more cells": CLEAN.replace("2034.45", "2,034.45"),
    "lines 4 and 5.*both in 1998Q1": CLEAN.replace("1998Q2", "1998-02-01"),
    "no output for 1998Q1": "".join(LINES[:3] + LINES[4:]),
    "hours is -46.3 in 1997Q3": CLEAN.replace("46.3", "-46.3"),
    "decimal mark or a mark for thousands": text(value=lambda x: f"{int(x):,}", separator=";"),
    "no values of output": text(value=lambda x: "" if x > 2000 else str(x)),
    "no quarter from 1947Q1 to 2017Q4": text(lambda q: str(q + 100)),
}


@pytest.mark.parametrize("form", FILES)
def test_a_file_as_people_save_it_reads_as_the_clean_one(form, tmp_path):
    (tmp_path / "mine.csv").write_bytes(FILES[form])
    expected = pd.DataFrame(VALUES, QUARTERS, list(SERIES))
    pd.testing.assert_frame_equal(business_cycle(tmp_path / "mine.csv"), expected)


@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_is_named(message, tmp_path):
    (tmp_path / "mine.csv").write_text(FAULTS[message], encoding="utf-8")
    with pytest.raises(DataError, match=message):
        business_cycle(tmp_path / "mine.csv")


def test_columns_and_quarters_can_be_chosen(tmp_path):
    (path := tmp_path / "mine.csv").write_text(CLEAN, encoding="utf-8")
    chosen = business_cycle(path, SERIES[::-1], first="1998Q1", last="1998-12-31")
    assert_allclose(chosen, VALUES[2:6, ::-1])
    with pytest.raises(ParameterError, match="like 1947Q1"):
        business_cycle(path, first="spring")


def test_a_path_is_tried_from_the_project_and_then_from_here(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.csv").touch()
    assert locate("data/us_quarterly.csv") == root / "data" / "us_quarterly.csv"
    assert locate("mine.csv") == tmp_path / "mine.csv"
    with pytest.raises(DataError, match="there is no file"):
        locate("yours.csv")


def test_the_us_series_grow_as_those_of_another_source(root):
    path, other = root / "data" / "us_quarterly.csv", macrodata.load_pandas().data
    ours = business_cycle(path, TOTALS, first="1959Q1", last="2009Q3")
    for name, theirs in {"output": "realgdp", "consumption": "realcons"}.items():
        growth = np.diff(np.log([ours[name], other[theirs]]))
        assert np.corrcoef(growth)[0, 1] > 0.97
    described = business_cycle(path)
    assert (len(described), str(described.index[0])) == (280, "1948Q1")
    share = (described["consumption"] + described["investment"]) / described["output"]
    assert share.between(0.7, 0.9).all()
