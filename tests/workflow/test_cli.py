import json

import nbformat
import pytest

from hetmacro.report.results import read_results
from hetmacro.workflow import runner
from hetmacro.workflow.cli import main


def contents(folder, pattern="**/*"):
    return {file: file.read_bytes() for file in folder.glob(pattern) if file.is_file()}


@pytest.mark.slow
@pytest.mark.usefixtures("warm")
def test_another_calibration_changes_results_and_leaves_the_exhibits_alone(root, tmp_path):
    before = [
        contents(root / folder / "hank", "*") for folder in ("figures", "tables", "notebooks")
    ]
    assert main(["run", "hank/03_shocks", "-p", "rho_e=0.9", "--out", str(tmp_path)]) == 0
    after = [contents(root / folder / "hank", "*") for folder in ("figures", "tables", "notebooks")]
    assert after == before

    ours, committed = (
        read_results(folder / "tables/hank/03_shocks.results.csv") for folder in (tmp_path, root)
    )
    name = "hank.deficit.cumulative_multiplier_exogenous"
    assert ours.keys() == committed.keys()
    assert abs(ours[name] - committed[name]) > 0.1
    assert (tmp_path / "figures/hank/fig03_deficit.pdf").is_file()

    executed = next(tmp_path.rglob("03_shocks.ipynb"))
    assert "`rho_e = 0.9`" in nbformat.read(executed, as_version=4).cells[0].source
    assert "unexplained" not in executed.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["hank/03_shocks", "-p", "rho_ee=0.9"], "no parameter rho_ee. Did you mean rho_e?"),
        (["hank/03_shocks", "-p", "n_a=many"], "n_a must be a whole number"),
        pytest.param(
            ["hank/03_shocks", "-p", "rho_e=1.5"],
            "rho_e must lie in (-1, 1), not 1.5",
            marks=pytest.mark.slow,
        ),
        (["hank/03_shocks", "-p", "rho_e"], "name=value"),
        (["hank/03_shocks", "--params", "missing.yaml"], "cannot read missing.yaml"),
        (["hank/03_shock"], "Did you mean hank/03_shocks?"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(tmp_path, capsys, arguments, message):
    assert main(["run", *arguments, "--out", str(tmp_path / "out")]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not (tmp_path / "out").exists()


def test_the_compendium_itself_is_no_output_folder(toy, capsys):
    assert main(["run", str(toy / "notebooks/toy/01_line.py"), "--out", str(toy)]) == 1
    assert "own exhibits" in capsys.readouterr().err


@pytest.mark.slow
@pytest.mark.usefixtures("warm")
def test_flags_beat_the_file_and_a_failure_keeps_earlier_outputs(toy, tmp_path, capsys):
    out, file = tmp_path / "out", tmp_path / "p.yaml"
    file.write_text("slope: 13\noffsets: [1, 2]", encoding="utf-8")  # 13 divides by zero
    command = ["run", str(toy / "notebooks/toy/01_line.py"), f"--params={file}", f"--out={out}"]
    assert main([*command, "-p", "slope=4"]) == 0
    assert read_results(out / "tables/toy/01_line.results.csv") == {"toy.slope": 4}

    before = contents(out)
    assert main(command) == 1
    assert "ZeroDivisionError" in capsys.readouterr().err
    (out / "notebooks/toy/01_line.failed.ipynb").unlink()
    assert contents(out) == before


def test_list_shows_notebooks_and_parameters(capsys):
    assert main(["list"]) == 0
    assert "hank/02_method" in capsys.readouterr().out
    assert main(["list", "hank/02_method"]) == 0
    assert "rho_e = 0.96" in capsys.readouterr().out


@pytest.mark.parametrize("out", ["a file/out", "taken", "x" * 300])
def test_an_output_folder_that_cannot_be_written_is_refused_before_computing(
    toy, tmp_path, capsys, monkeypatch, out
):
    (tmp_path / "a file").touch()
    (tmp_path / "taken/figures/toy/fig01_line.pdf").mkdir(parents=True)
    monkeypatch.setattr(runner, "_execute", lambda *_: pytest.fail("it computed"))
    assert main(["run", str(toy / "notebooks/toy/01_line.py"), "--out", str(tmp_path / out)]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("hetmacro: cannot write")


@pytest.mark.slow
@pytest.mark.usefixtures("warm")
def test_an_exercise_may_not_apply_at_other_parameters_but_must_at_the_defaults(
    toy, tmp_path, capsys
):
    source = toy / "notebooks/toy/01_line.py"
    with source.open("a", encoding="utf-8") as file:
        file.write('assert doubled == 5, "not five"\nlater = 1\n\n# %% tags=["aside"]\nlater\n')
    command = ["run", str(source), "--out", str(tmp_path / "out")]
    assert main(command) == 1
    assert "AssertionError: not five" in capsys.readouterr().err

    assert main([*command, "-p", "slope=3"]) == 0
    assert "This exercise does not apply at these parameters: not five" in capsys.readouterr().err
    *_, solution, aside = nbformat.read(tmp_path / "out/notebooks/toy/01_line.ipynb", 4).cells
    assert "not five" in solution.outputs[0].text
    assert solution.metadata.tags == ["solution"]
    assert "needs the result of an earlier one" in aside.outputs[0].text
    assert (tmp_path / "out/figures/toy/fig01_line.png").is_file()


@pytest.mark.slow
def test_personal_settings_change_nothing(toy, tmp_path, monkeypatch):
    def outputs(name):
        assert main(["run", str(toy / "notebooks/toy/01_line.py"), "--out", name]) == 0
        return list(contents(tmp_path / name).values())

    monkeypatch.chdir(tmp_path)
    plain = outputs("plain")
    impostor = {"argv": ["no-such-python", "{connection_file}"], "display_name": "", "language": ""}
    files = {
        "matplotlibrc": "text.usetex: True\nsavefig.bbox: tight\naxes.grid: True\nfigure.dpi: 50",
        "jupyter/kernels/python3/kernel.json": json.dumps(impostor),
        "ipython/profile_default/startup/mine.py": "print = None",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.setenv("MPLBACKEND", "no such backend")
    assert sorted(outputs("personal")) == sorted(plain)


@pytest.mark.slow
@pytest.mark.usefixtures("warm")
def test_a_notebooks_warning_reaches_the_terminal_without_a_path(toy, tmp_path, capsys):
    source = toy / "notebooks/toy/01_line.py"
    with source.open("a", encoding="utf-8") as file:
        file.write('import warnings\nwarnings.warn("raise n_wealth")\n')
    assert main(["run", str(source), "--out", str(tmp_path / "out")]) == 0
    assert "UserWarning: raise n_wealth\n" in capsys.readouterr().err
    last = nbformat.read(tmp_path / "out/notebooks/toy/01_line.ipynb", 4).cells[-1]
    assert last.outputs[-1].text == "UserWarning: raise n_wealth\n"
