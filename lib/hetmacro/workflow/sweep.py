"""One notebook at every combination of some values. The rules are in rules/sweep.smk."""

import csv
import hashlib
import io
import itertools
import math
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import HetmacroError
from hetmacro.report.files import read_text, write_whole
from hetmacro.report.results import read_results
from hetmacro.workflow.notebooks import Notebook, find_notebook
from hetmacro.workflow.parameters import read_parameters, validated

MAX_POINTS = 10_000
_SUCCESS = "ok"


@dataclass(frozen=True)
class Sweep:
    """A notebook, and the parameters of each point under a name that depends on them alone."""

    folder: Path
    notebook: Notebook
    points: dict[str, dict[str, Any]]

    @property
    def table(self) -> Path:
        """The file that gathers all results."""
        return self.folder / "results.csv"

    def outcome(self, point: str) -> Path:
        """The file that says whether a point succeeded, and if not, why."""
        return self.folder / point / "outcome.txt"

    def error(self, point: str) -> str:
        """Why a point failed; empty if it did not."""
        outcome = read_text(self.outcome(point)).strip()
        return "" if outcome == _SUCCESS else outcome


def read_sweep(path: Path) -> Sweep:
    """The sweep that a YAML file describes, with its names and types checked."""
    file = read_parameters(path)
    require(
        set(file) == {"notebook", "values"} and isinstance(file["values"], dict) and file["values"],
        f"{path} should hold `notebook: study/NN_topic` and, under `values:`, a list for each "
        "parameter; see config/sweep.yaml",
    )
    notebook, axes = find_notebook(str(file["notebook"])), {}
    for name, values in file["values"].items():
        listed = values if isinstance(values, list) else [values]
        axes[name] = [validated(notebook, {name: value})[name] for value in listed]
        require(listed, f"{path} lists no values for {name}")
    count = math.prod(map(len, axes.values()))
    require(count <= MAX_POINTS, f"{path} has {count:,} points; the limit is {MAX_POINTS:,}")
    points = (dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values()))
    return Sweep(Path("build/sweeps", path.stem), notebook, {_name(notebook, p): p for p in points})


def _name(notebook: Notebook, values: dict[str, Any]) -> str:
    return hashlib.sha256(repr((notebook.key, sorted(values.items()))).encode()).hexdigest()[:10]


def run_point(sweep: Sweep, point: str) -> None:
    """Run one point. Its failure is an outcome like any other, so that the rest are gathered."""
    from hetmacro.workflow.runner import run  # papermill is slow to import

    try:
        run(sweep.notebook, sweep.points[point], sweep.folder / point)
        outcome = _SUCCESS
    except HetmacroError as error:
        outcome = str(error).splitlines()[0]
    write_whole(sweep.outcome(point), outcome + "\n")


def gather(sweep: Sweep) -> None:
    """Write a row for each result of each point, and one for each point that failed."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["point", *next(iter(sweep.points.values())), "id", "value", "error"])
    for point, values in sweep.points.items():
        where = [point, *map(str, values.values())]
        if error := sweep.error(point):
            writer.writerow([*where, "", "", error])
        else:
            results = read_results(sweep.folder / point / sweep.notebook.results_file)
            writer.writerows([*where, name, value, ""] for name, value in results.items())
    write_whole(sweep.table, text.getvalue())


def conclude(sweep: Sweep) -> None:
    """Print each failure with its cause, and fail if no point succeeded."""
    errors = {point: error for point in sweep.points if (error := sweep.error(point))}
    for point, error in errors.items():
        values = ", ".join(f"{name}={value}" for name, value in sweep.points[point].items())
        print(f"Failed at {values}: {error}")
    succeeded = len(sweep.points) - len(errors)
    print(f"{succeeded} of {len(sweep.points)} points succeeded. The results are in {sweep.table}")
    sys.exit(0 if succeeded else 1)


if __name__ == "__main__":
    step, file, *point = sys.argv[1:]
    steps: dict[str, Any] = {"run": run_point, "gather": gather, "conclude": conclude}
    steps[step](read_sweep(Path(file)), *point)
