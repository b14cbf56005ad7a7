import pytest

from hetmacro.numerics.errors import HetmacroError
from hetmacro.workflow.sweep import read_sweep

NOTEBOOK = "notebook: hank/01_static_portfolios\n"


def read(tmp_path, text):
    (tmp_path / "sweep.yaml").write_text(text)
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
        ("notebook: hank/03_shock\nvalues: {eis: [1]}", "Did you mean hank/03_shocks?"),
    ],
)
def test_a_bad_file_is_refused_before_anything_runs(tmp_path, text, cause):
    with pytest.raises(HetmacroError, match=cause):
        read(tmp_path, text)


def test_the_example_is_valid(root):
    assert len(read_sweep(root / "config/sweep.yaml").points) == 4
