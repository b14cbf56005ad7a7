import pytest

from hetmacro.report.results import read_results
from hetmacro.workflow.cli import main


def contents(folder, pattern="**/*"):
    return {file: file.read_bytes() for file in folder.glob(pattern) if file.is_file()}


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


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["hank/03_shocks", "-p", "rho_ee=0.9"], "no parameter rho_ee. Did you mean rho_e?"),
        (["hank/03_shocks", "-p", "n_a=many"], "n_a must be a whole number"),
        (["hank/03_shocks", "-p", "rho_e=1.5"], "rho_e must lie in (-1, 1), not 1.5"),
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


def test_flags_beat_the_file_and_a_failure_keeps_earlier_outputs(toy, tmp_path, capsys):
    out, file = tmp_path / "out", tmp_path / "p.yaml"
    file.write_text("slope: 13\noffsets: [1, 2]")  # 13 divides by zero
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
