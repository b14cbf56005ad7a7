"""The comparison of outputs is tight enough to matter, and loose enough for another processor."""

import re
from fnmatch import fnmatchcase
from pathlib import Path

import pandas as pd
import pytest
import yaml

from hetmacro.report.results import read_results, write_results
from hetmacro.report.scorecard import scores
from hetmacro.workflow.guards import data_faults
from hetmacro.workflow.notebooks import all_notebooks, find_notebook
from hetmacro.workflow.nudge import fragile, nudged
from hetmacro.workflow.runner import run
from hetmacro.workflow.tolerances import NEAR_ZERO, moves

ROOT = Path(__file__).parents[2]
FIGURES = sorted(ROOT.glob("figures/*/*.csv"))
UNIDENTIFIED = re.compile(r"^markups\..*\.(est|se)_(?!sigma_a)")  # see data/tolerances

# The notebooks whose solvers could magnify rounding, at sizes that keep the test short.
SENSITIVE = {
    "markups/05_estimation": {"n_k": 30, "n_a": 3, "max_steps": 4, "n_bootstrap": 50},
    "comparison/01_local_and_global": {
        **{"tfp_shocks": (0.01, 0.1), "n_a": 1000, "horizon": 300},
        **{"n_wealth": 160, "n_histogram": 400, "periods": 1000, "burn_in": 3000},
    },
}


def test_a_change_of_a_tenth_of_a_percent_in_any_scored_result_is_caught(tmp_path):
    scored = {s.claim.result for rows in scores(ROOT).values() for s in rows}
    scored = {name for name in scored if not UNIDENTIFIED.search(name)}
    caught = set()
    for notebook in all_notebooks(ROOT):
        results = read_results(ROOT / notebook.results_file)
        write_results(tmp_path / "moved.csv", {name: 1.001 * x for name, x in results.items()})
        moved = moves(ROOT / notebook.results_file, tmp_path / "moved.csv")
        caught |= {move.place.rpartition("(")[2][:-1] for move in moved if move.size > 1}
        sizeable = {name for name in scored & set(results) if abs(results[name]) > NEAR_ZERO}
        assert {name.partition(".")[2] for name in sizeable} - caught == set()
        caught.clear()


@pytest.mark.parametrize("study", sorted({file.parent.name for file in FIGURES}))
def test_any_line_with_its_sign_flipped_is_caught(study, tmp_path):
    for file in (file for file in FIGURES if file.parent.name == study):
        data = pd.read_csv(file, keep_default_na=False, dtype={"title": str, "label": str})
        data.assign(y=-data.y).to_csv(tmp_path / file.name, index=False)
        moved = [move for move in moves(file, tmp_path / file.name) if move.column == "y"]
        lines = [int(move.place.rpartition(" ")[2]) for move in moved if move.size > 1]
        caught = data.iloc[[line - 2 for line in lines]]
        visible = data[data.y.abs() > 1e-3 * data.y.abs().groupby(data.panel).transform("max")]
        visible = visible[visible.y.abs() > NEAR_ZERO]
        series = [set(zip(rows.panel, rows.series, strict=True)) for rows in (visible, caught)]
        assert series[0] <= series[1], file.name


def test_every_absolute_tolerance_has_a_reason_and_a_use():
    for file in ROOT.glob("data/tolerances/*.yaml"):
        notebooks = [notebook for notebook in all_notebooks(ROOT) if notebook.study == file.stem]
        ids = [name for n in notebooks for name in read_results(ROOT / n.results_file)]
        names = [name.partition(".")[2] for name in ids]
        names += [exhibit.name for notebook in notebooks for exhibit in notebook.exhibits]
        for entry in yaml.safe_load(file.read_bytes()):
            assert entry["because"]
            for pattern in entry["of"]:
                assert any(fnmatchcase(name, pattern) for name in names), pattern


def test_an_absolute_tolerance_covers_only_what_it_names(toy):
    (toy / "data/tolerances").mkdir()
    entry = "- {of: [gap.*], absolute: 1e-5, because: A difference.}"
    (toy / "data/tolerances/toy.yaml").write_text(entry, encoding="utf-8")
    old, new = (toy / "tables/toy" / name for name in ("old.csv", "new.csv"))
    write_results(old, {"toy.gap.a": 1e-4, "toy.level": 1e-4, "toy.zero": 1e-14})
    write_results(new, {"toy.gap.a": 1.09e-4, "toy.level": 1e-4, "toy.zero": -1e-12})
    assert data_faults(old, new) == []
    write_results(new, {"toy.gap.a": 1e-4, "toy.level": 1.09e-4, "toy.zero": 1e-14})
    assert "(level): value was 0.0001 and is now 0.000109" in data_faults(old, new)[0]


@pytest.mark.slow
@pytest.mark.parametrize("name", SENSITIVE)
def test_a_nudge_to_the_inputs_moves_no_result(name, tmp_path, warm):
    notebook = find_notebook(name)
    before = ROOT
    if SENSITIVE[name]:
        before = tmp_path / "before"
        run(notebook, SENSITIVE[name], before)
    run(notebook, nudged(notebook, SENSITIVE[name]), tmp_path / "after")
    assert fragile(notebook, before, tmp_path / "after") == []


@pytest.mark.slow
def test_the_nudge_finds_a_fragile_result(toy, tmp_path, warm):
    source = toy / "notebooks/toy/01_line.py"
    with source.open("a", encoding="utf-8") as file:
        file.write('report.record({"gap": 1e8 * (beta - 0.9)})\nprint(beta >= 0.9)\n')
    notebook = find_notebook(source)
    run(notebook, {}, tmp_path / "before")
    run(notebook, nudged(notebook, {}), tmp_path / "after")
    number, *text = fragile(notebook, tmp_path / "before", tmp_path / "after")
    assert "(gap)" in number
    assert text == ["- True", "+ False"]
