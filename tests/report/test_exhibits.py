import numpy as np
import pandas as pd
import pytest

from hetmacro.numerics.errors import AccuracyError, DataError, ParameterError, SolverError
from hetmacro.report import Report, check, panels, zero_line
from hetmacro.report.files import read_text
from hetmacro.report.names import exhibit_label
from hetmacro.report.plotted import plotted_data
from hetmacro.report.results import read_results
from hetmacro.report.tables import as_text, latex, markdown


@pytest.fixture
def report(toy, monkeypatch):
    monkeypatch.delenv("HETMACRO_OUT", raising=False)
    monkeypatch.chdir(toy / "notebooks" / "toy")
    return Report("toy/01_line")


def test_by_hand_a_notebook_writes_only_to_build(report, toy):
    report.record({"slope": np.float64(2), "rises": np.True_})
    results = read_results(toy / "build/interactive/tables/toy/01_line.results.csv")
    assert results == {"toy.slope": 2, "toy.rises": 1}
    assert not (toy / "tables").exists()


def test_no_nan_reaches_an_exhibit(report):
    fig, ax = panels()
    ax.plot([1, np.nan], label="output")
    with pytest.raises(ParameterError, match=r"\(output\) in panel 1 holds NaN"):
        report.figure(fig, "extra_bad", "")
    with pytest.raises(ParameterError, match="'x' holds nan"):
        report.table(pd.DataFrame({"x": [np.nan]}), "extra_bad", "")
    with pytest.raises(SolverError, match="slope is inf"):
        report.record({"slope": np.inf})


def test_plotted_data_cover_every_kind_of_drawing():
    fig, (left, right) = panels(1, 2)
    left.bar([1, 2], [5, 6], label="bars")
    left.plot([1, 2, 3], np.ma.masked_invalid([7, np.nan, 8]), label="line")
    left.scatter([1], [9], label="dots")
    left.fill_between([1, 2], 10, 11, label="band")
    zero_line(left)
    fig.colorbar(right.pcolormesh([[12, 13]], label="map"))
    drawn = plotted_data(fig).groupby("label")["y"].agg(set).to_dict()
    assert drawn == {"bars": {5, 6}, "line": {7, 8}, "dots": {9}, "band": {10, 11}, "map": {12, 13}}


def test_tables_escape_text_and_keep_mathematics():
    table = pd.DataFrame({"top 5% & a_b": [3.86e-8, -1e-9]}, index=[r"$\rho_e$", "[a|b]"])
    rows = as_text(table, {"[a|b]": ".2f"})
    assert r"$\rho_e$ & $3.86 \times 10^{-8}$ \\" in latex(rows, "caption")
    assert r"top 5\% \& a\_b" in latex(rows, "caption")
    assert markdown(rows).endswith(r"| [a\|b] | 0.00 |")


def test_exhibit_names():
    assert exhibit_label("fig03_deficit", "fig") == "Figure 3"
    assert exhibit_label("tableA1_inputs", "table") == "Table A.1"
    with pytest.raises(ParameterError, match="fig03_topic"):
        exhibit_label("../fig3", "fig")


@pytest.mark.parametrize("error", [[0, -2e-8], np.nan])
def test_a_check_can_fail(error):
    with pytest.raises(AccuracyError, match="Gap is .* below 1e-08: raise n_a"):
        check("Gap", error, below=1e-8, advice="raise n_a")


@pytest.mark.parametrize("text", ["a,1", "id,value\na,one", "id,value\na,1\na,2", "id,value\na"])
def test_a_damaged_results_file_is_refused(tmp_path, text):
    (tmp_path / "r.csv").write_text(text, encoding="utf-8")
    with pytest.raises(DataError, match="r.csv"):
        read_results(tmp_path / "r.csv")


def test_users_text_stays_text(report):
    names = ["=1+1", "US$_a to C$", "GDP ($) and C ($)", r"$\beta_1$"]
    report.table(pd.DataFrame([[-1.5, "@x", "-2", "a_b"]], columns=names), "extra_names", "")
    table = report.folder / "tables/toy/extra_names.csv"
    assert read_text(table).splitlines()[0].startswith("'=1+1,")
    assert read_text(table).splitlines()[1] == "-1.5,'@x,-2,a_b"
    assert r"GDP (\$) and C (\$) & $\beta_1$" in read_text(table.with_suffix(".tex"))
    assert r"GDP (\$) and C (\$) | $\beta_1$" in markdown([names])

    fig, ax = panels()
    ax.plot([1, 2], label="=1+1")
    ax.set(title="From $5_ to $6", xlabel=names[1], ylabel=names[3])
    report.figure(fig, "extra_names", "")
    assert ax.get_title() == r"From \$5_ to \$6"
    assert ax.get_ylabel() == names[3]
    assert ",'=1+1," in read_text(report.folder / "figures/toy/extra_names.csv")


def test_a_tie_is_shown_alike_whichever_way_it_was_rounded():
    assert as_text(pd.DataFrame([[0.125 - 1e-16, 0.125 + 1e-16]]), ".2f")[1] == ["0.12", "0.12"]
