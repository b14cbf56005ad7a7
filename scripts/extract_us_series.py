"""Write data/us_quarterly.csv from the FRED extract in Debian's gretl-data. See docs/data.md."""

import argparse
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd

SERIES = (
    *("GDPC1", "GDP", "PCND", "PCESV", "PCDG", "FPI", "PCECC96", "GPDIC1"),  # BEA
    *("HOANBS", "PRS85006023", "CNP16OV", "CE16OV"),  # BLS
)
QUARTERS = pd.period_range("1947Q1", "2019Q4", freq="Q", name="quarter")
# An entry of the index: a line that starts with the name, then "Q  1947.1 - 2022.3  n = 303".
ENTRY = re.compile(r"^(\S+) .*\n([A-Z]) +(\d+)\D?(\d*).* n = (\d+) *$", re.MULTILINE)


def read_database(folder: Path) -> dict[str, pd.Series]:
    """Our series. The binary file holds all, in the index's order, as little-endian float32."""
    entries = ENTRY.findall((folder / "fedstl.idx").read_text(encoding="latin-1"))
    values = np.fromfile(folder / "fedstl.bin", dtype="<f4")
    ends = np.cumsum([int(entry[-1]) for entry in entries])
    if not entries or ends[-1] != len(values):
        sys.exit(f"the index in {folder} does not describe the {len(values):,} values beside it")
    return {
        name.upper(): quarterly(x.astype(float), frequency, int(year), int(period))
        for (name, frequency, year, period, _), x in zip(
            entries, np.split(values, ends[:-1]), strict=True
        )
        if name.upper() in SERIES
    }


def quarterly(values: np.ndarray, frequency: str, year: int, period: int) -> pd.Series:
    """A quarterly series as it is, and a monthly one as the mean of each quarter's months."""
    start = pd.Period(year=year, month=period * {"Q": 3, "M": 1}[frequency], freq=frequency)
    dates = pd.period_range(start, periods=len(values))
    return pd.Series(values, dates.asfreq("Q")).groupby(level=0).mean()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder of fedstl.idx and fedstl.bin")
    parser.add_argument("out", type=Path, help="the CSV file to write")
    options = parser.parse_args()
    try:
        series = read_database(options.folder)
    except OSError as error:
        sys.exit(f"{error}: install or unpack gretl-data, and name its folder share/gretl/db")
    if missing := [name for name in SERIES if name not in series]:
        sys.exit(f"the database in {options.folder} lacks {', '.join(missing)}")
    table = pd.DataFrame({name: series[name].reindex(QUARTERS) for name in SERIES})
    table.to_csv(options.out, float_format="%.7g", lineterminator="\n")
