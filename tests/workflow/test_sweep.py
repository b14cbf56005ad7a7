import matplotlib.pyplot as plt
import pytest

from hetmacro.numerics.errors import HetmacroError
from hetmacro.workflow.sweep import read_sweep
from hetmacro.workflow.sweep_plot import picture

NOTEBOOK = "notebook: hank/01_static_portfolios\n"


def read(tmp_path, text):
    (tmp_path / "sweep.yaml").write_text(text, encoding="utf-8")
    return read_sweep(tmp_path / "sweep.yaml")


def test_points_are_all_combinations_and_keep_their_names(tmp_path):
    first = read(tmp_path, NOTEBOOK + "values: {eis: [1, 2, 2.0], wealth: [[0, 1, 2], [1, 1, 1]]}")
    assert len(first.points) == 4
    assert {"eis": 2.0, "wealth": (1.0, 1.0, 1.0)} in first.points.values()
    second = read(tmp_path, NOTEBOOK + "values: {wealth: [[1, 1, 1]], eis: 2}")
    assert second.points.keys() < first.points.keys()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (NOTEBOOK, "under `values:`"),
        (NOTEBOOK + "value: {eis: [1]}", "under `values:`"),
        (NOTEBOOK + "values: {eis: []}", "no values for eis"),
        (NOTEBOOK + "values: {eiss: [1]}", "Did you mean eis?"),
        (NOTEBOOK + "values: {eis: [1, high]}", "eis must be a finite number"),
        (NOTEBOOK + f"values: {{eis: {[*range(200)]}, r: {[*range(200)]}}}", "the limit is 10,000"),
        (NOTEBOOK + "values: {eis: [1]}\nplots: [x]", "it has notebook, values, plots"),
        (NOTEBOOK + "values: {eis: [1]}\nplot: [nothing]", "records no result hank.nothing"),
        ("notebook: hank/03_shock\nvalues: {eis: [1]}", "Did you mean hank/03_shocks?"),
    ],
)
def test_a_bad_file_is_refused_before_anything_runs(tmp_path, text, cause):
    with pytest.raises(HetmacroError, match=cause):
        read(tmp_path, text)


def test_the_example_is_valid(root):
    assert len(read_sweep(root / "config/sweep.yaml").points) == 4


def test_a_picture_has_a_number_on_its_axis_then_colours_then_panels(toy, tmp_path):
    values = "{label: [_a, b], slope: [1, 2, 3], flipped: [true, false], points: 5}"
    sweep = read(tmp_path, f"notebook: {toy / 'notebooks/toy/01_line.py'}\nvalues: {values}")
    assert sweep.layout == ("slope", ["label"], ["flipped"])
    results = {
        name: p["slope"] * (10 if p["label"] == "b" else 1) * (-1 if p["flipped"] else 1)
        for name, p in list(sweep.points.items())[:-1]
    }
    plt.switch_backend("agg")
    figure = picture(sweep, "toy.slope", results)
    drawn = {
        ax.get_title(): [line.get_ydata().tolist() for line in ax.lines if len(line.get_ydata())]
        for ax in figure.axes
    }
    assert drawn == {
        "flipped = True": [[-1, -2, -3], [-10, -20, -30]],
        "flipped = False": [[1, 2, 3], [10, 20]],
    }
    assert [text.get_text() for text in figure.legends[0].texts] == ["label = _a", "label = b"]
    assert "1 of 12 points have no result" in figure.get_suptitle()
    plt.close(figure)
