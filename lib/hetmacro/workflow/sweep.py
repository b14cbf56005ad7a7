"""One notebook at every combination of some values. The rules are in rules/sweep.smk."""

import csv
import difflib
import hashlib
import io
import itertools
import math
import sys
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import HetmacroError, ParameterError
from hetmacro.numerics.writing import write_whole
from hetmacro.report.files import compendium_root, read_text, tell
from hetmacro.report.results import read_results
from hetmacro.report.text import csv_cell
from hetmacro.workflow.notebooks import Notebook, find_notebook
from hetmacro.workflow.parameters import read_parameters, validated
from hetmacro.workflow.seal import seal

MAX_POINTS = 10_000
MAX_PANELS = 60
_SUCCESS = "ok"
_NO_BRACES = str.maketrans("{}", "()")  # Snakemake would read them as a wildcard


@dataclass(frozen=True)
class Sweep:
    """A notebook, and the parameters of each point under a name that depends on them alone."""

    folder: Path
    notebook: Notebook
    points: dict[str, dict[str, Any]]
    plot: tuple[str, ...] = ()  # the ids of the results to draw

    @property
    def table(self) -> Path:
        """The file that gathers all results."""
        return self.folder / "results.csv"

    def pictures(self, result: str) -> list[Path]:
        """The files of a result's figure."""
        return [self.folder / f"{result}.{suffix}" for suffix in ("png", "pdf")]

    @property
    def layout(self) -> tuple[str, list[str], list[str]]:
        """The parameter along the axis, the one in colours if any, and those that make panels."""
        points = list(self.points.values())
        varied = [name for name in points[0] if any(p[name] != points[0][name] for p in points)]
        numeric = [name for name in varied if all(is_number(p[name]) for p in points)]
        along = [*numeric, *varied, *points[0]][0]
        others = [name for name in varied if name != along]
        return along, others[:1], others[1:]

    def outcome(self, point: str) -> Path:
        """The file that says whether a point succeeded, and if not, why."""
        return self.folder / point / "outcome.txt"

    def error(self, point: str) -> str:
        """Why a point failed; empty if it did not."""
        outcome = read_text(self.outcome(point)).strip()
        return "" if outcome == _SUCCESS else outcome

    def results(self, point: str) -> dict[str, float]:
        """What a point recorded; nothing if it failed."""
        file = self.folder / point / self.notebook.results_file
        return {} if self.error(point) else read_results(file)


def is_number(value: object) -> bool:
    """Whether a parameter's value has a place on a numeric axis."""
    return isinstance(value, int | float) and not isinstance(value, bool)


def read_sweep(path: Path | str) -> Sweep:
    """The sweep that a YAML file describes, with its names and types checked."""
    file = read_parameters(path)
    require(
        set(file) - {"plot"} == {"notebook", "values"}
        and isinstance(file["values"], dict)
        and file["values"],
        f"{path} should hold `notebook: study/NN_topic`, under `values:` a list for each "
        f"parameter, and perhaps `plot:`; it has {', '.join(file) or 'nothing'}. "
        "See config/sweep.yaml",
    )
    notebook = find_notebook(str(file["notebook"]))
    axes = {}
    for name, values in file["values"].items():
        axes[name] = [validated(notebook, {name: value})[name] for value in _listed(values)]
        require(axes[name], f"{path} lists no values for {name}")
    count = math.prod(map(len, axes.values()))
    require(count <= MAX_POINTS, f"{path} has {count:,} points; the limit is {MAX_POINTS:,}")
    points = (dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values()))
    sweep = Sweep(
        folder=Path("build/sweeps", Path(path).stem.translate(_NO_BRACES)),
        notebook=notebook,
        points={_name(notebook, point): point for point in points},
        plot=_result_ids(notebook, file.get("plot") or []),
    )
    panels = math.prod(len(set(axes[name])) for name in sweep.layout[2])
    require(
        not sweep.plot or panels <= MAX_PANELS,
        f"{path} would plot {panels} panels; the limit is {MAX_PANELS}, so leave out `plot:`",
    )
    return sweep


def _listed(values: Any) -> list[Any]:
    return values if isinstance(values, list) else [values]


def _name(notebook: Notebook, values: dict[str, Any]) -> str:
    return hashlib.sha256(repr((notebook.key, sorted(values.items()))).encode()).hexdigest()[:10]


def _result_ids(notebook: Notebook, names: Any) -> tuple[str, ...]:
    """The ids with their study's prefix, checked now if this very source has been built."""
    prefix = f"{notebook.study}."
    ids = tuple(dict.fromkeys(prefix + str(name).removeprefix(prefix) for name in _listed(names)))
    root = compendium_root(notebook.path)
    executed, results = root / notebook.executed_file, root / notebook.results_file
    is_built = ids and executed.is_file() and results.is_file()
    if is_built and seal(Notebook(executed).read()) == seal(notebook.read()):
        _require_recorded(notebook, ids, read_results(results))
    return ids


def _require_recorded(notebook: Notebook, ids: Collection[str], recorded: Collection[str]) -> None:
    for name in (name for name in ids if name not in recorded):
        close = difflib.get_close_matches(name, recorded, n=1)
        hint = f"Did you mean {close[0]}?" if close else f"See {notebook.results_file}."
        raise ParameterError(f"{notebook.key} records no result {name} to plot. {hint}")


def run_point(sweep: Sweep, point: str, *configured: str) -> None:
    """Run one point. Its failure is an outcome like any other, so that the rest are gathered.

    `configured` holds a `name=value` for each parameter that the build's configuration sets.
    """
    from hetmacro.workflow.runner import run  # papermill is slow to import

    values = dict(setting.partition("=")[::2] for setting in configured) | sweep.points[point]
    try:
        run(sweep.notebook, values, sweep.folder / point)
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
        where = [point, *(csv_cell(str(value)) for value in values.values())]
        if error := sweep.error(point):
            writer.writerow([*where, "", "", csv_cell(error)])
        writer.writerows([*where, *result, ""] for result in sweep.results(point).items())
    write_whole(sweep.table, text.getvalue())


def plot(sweep: Sweep) -> None:
    """Draw the results that the sweep asks for."""
    from hetmacro.workflow.sweep_plot import draw  # seaborn is slow to import

    if recorded := {name for point in sweep.points for name in sweep.results(point)}:
        _require_recorded(sweep.notebook, sweep.plot, recorded)
    draw(sweep)


def conclude(sweep: Sweep) -> None:
    """Print each failure with its cause, and fail if no point succeeded."""
    errors = {point: error for point in sweep.points if (error := sweep.error(point))}
    for point, error in errors.items():
        values = ", ".join(f"{name}={value}" for name, value in sweep.points[point].items())
        tell(f"Failed at {values}: {error}", sys.stdout)
    succeeded = len(sweep.points) - len(errors)
    count = f"{succeeded} of {len(sweep.points)} points succeeded"
    tell(f"{count}. The results are in {sweep.table}", sys.stdout)
    for result in sweep.plot:
        tell(f"Drew {sweep.pictures(result)[0]}", sys.stdout)
    sys.exit(0 if succeeded else 1)


if __name__ == "__main__":
    step, file, *rest = sys.argv[1:]
    steps: dict[str, Any] = {"run": run_point, "gather": gather, "plot": plot, "conclude": conclude}
    try:
        steps[step](read_sweep(file), *rest)
    except HetmacroError as error:
        sys.exit(f"hetmacro: {error}")
