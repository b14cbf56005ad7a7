"""Files that read well, but whose columns are not what their names suggest."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro.data.business_cycle import TOTALS, business_cycle
from hetmacro.markups.sample import sample_statistics
from hetmacro.numerics.errors import DataError


@pytest.fixture(scope="module")
def us(root):
    return business_cycle(str(root / "data" / "us_quarterly.csv"), TOTALS)


def read(frame, folder, *columns):
    frame.to_csv(folder / "mine.csv", encoding="utf-8")
    return business_cycle(str(folder / "mine.csv"), columns)


@pytest.mark.parametrize("scale", [1, 100])
def test_logs_are_not_logged_again(us, scale, tmp_path):
    with pytest.raises(DataError, match="column output looks as if it is already in logs"):
        read(scale * np.log(us), tmp_path)
    with pytest.raises(DataError, match="column consumption looks"):
        read(us.assign(consumption=scale * np.log(us["consumption"])), tmp_path)


@pytest.mark.parametrize("unit", [1e-3, 0.1, 1])
def test_levels_in_calm_years_are_not_taken_for_logs(us, unit, tmp_path):
    calm = unit * us["1992Q1":"1999Q4"]
    assert_allclose(read(calm, tmp_path), calm)


def test_a_column_called_investment_comes_before_one_called_i(us, tmp_path):
    letters = us.set_axis(["y", "l", "c", "investment"], axis=1)
    assert_allclose(read(letters.assign(i=5.0), tmp_path), us)


def test_an_interest_rate_called_i_is_taken_for_investment_only_on_request(us, tmp_path):
    frame = us.set_axis(list("ylci"), axis=1).assign(i=5 + np.sin(np.arange(len(us))))
    with pytest.raises(DataError, match="column I .* may be an interest rate"):
        read(frame, tmp_path)
    assert_allclose(read(frame, tmp_path, *"ylci"), frame)


@pytest.mark.parametrize("first", ["2007Q3", "2008Q1", "2008Q2", "2009Q1"])
def test_statistics_stay_in_range_when_the_sample_starts_in_a_slump(root, first):
    levels = business_cycle(root / "data" / "us_quarterly.csv", first=first).to_numpy()
    found = sample_statistics(levels)
    assert len(found) == 11 and max(map(abs, found.values())) < 1


def test_output_is_calmer_from_1984_on(root):
    levels = business_cycle(root / "data" / "us_quarterly.csv", first="1984Q2").to_numpy()
    assert sample_statistics(levels)["sd_y"] == pytest.approx(0.01018, abs=5e-6)
