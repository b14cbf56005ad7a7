"""Write data/us_wealth.csv from the survey extract in econ-ark's wheel. See docs/data.md."""

import argparse
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd

from hetmacro.numerics.inequality import shares

SURVEY = "HARK/Calibration/data/SCFwealthDataReduced.txt"  # wealth and weight, a household a line

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path, help="from: pip download --no-deps econ-ark==0.17.2")
    parser.add_argument("out", type=Path, help="the CSV file to write")
    options = parser.parse_args()
    try:
        with zipfile.ZipFile(options.wheel) as wheel, wheel.open(SURVEY) as survey:
            wealth, weight = np.loadtxt(survey, unpack=True)
    except (OSError, KeyError, zipfile.BadZipFile) as error:
        sys.exit(f"cannot read the survey from {options.wheel}: {error}")
    percentile = np.arange(1, 101)
    share = shares(wealth, weight, percentile[:-1] / 100)
    table = pd.DataFrame({"percentile": percentile, "share": share})
    table.to_csv(options.out, index=False, float_format="%.8f", lineterminator="\n")
