import os
import subprocess
import sys
import zipfile

import pytest

from hetmacro.workflow.cli import main
from hetmacro.workflow.dependencies import LIBRARY
from hetmacro.workflow.reproduce import lay_out


@pytest.mark.slow
def test_the_wheel_builds_a_notebook_with_no_checkout(root, tmp_path):
    wheel = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(wheel, cwd=root, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    (tmp_path / "site/hetmacro/compendium/README.md").write_text("from the wheel", encoding="utf-8")

    name, copy = "tables/hank/extra_static_portfolios.tex", tmp_path / "my copy"
    command = [sys.executable, "-m", "hetmacro", "reproduce", copy, name, "--cores", "1"]
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)
    assert (copy / "README.md").read_text(encoding="utf-8") == "from the wheel"
    assert (copy / name).read_text(encoding="utf-8") == (root / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["README.md", ".hidden", "figures/mine.png"])
def test_a_folder_with_other_files_is_refused(tmp_path, capsys, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine", encoding="utf-8")
    assert main(["reproduce", str(tmp_path)]) == 1
    assert main(["reproduce", str(tmp_path / name)]) == 1
    assert capsys.readouterr().err.count("name a new or empty folder") == 2
    assert [f.read_text(encoding="utf-8") for f in tmp_path.rglob("*") if f.is_file()] == ["mine"]


def test_an_earlier_copy_keeps_its_edits_and_regains_what_it_lacks(tmp_path):
    lay_out(tmp_path)
    (tmp_path / "config/config.yaml").write_text("mine", encoding="utf-8")
    (tmp_path / "Snakefile").unlink()
    lay_out(tmp_path)
    assert (tmp_path / "config/config.yaml").read_text(encoding="utf-8") == "mine"
    assert (tmp_path / "Snakefile").is_file()


def test_a_copy_made_by_the_first_release_gains_no_file_of_a_later_one(tmp_path, capsys):
    names = (LIBRARY / "workflow/first_release.txt").read_text(encoding="utf-8").splitlines()
    for name in set(names) - {"LICENSE"}:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    lay_out(str(tmp_path))
    files = {f.relative_to(tmp_path).as_posix() for f in tmp_path.rglob("*") if f.is_file()}
    assert files == set(names)
    assert "earlier release" in capsys.readouterr().err
