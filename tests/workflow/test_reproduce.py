import os
import subprocess
import sys
import zipfile

import pytest

from hetmacro.workflow.cli import main
from hetmacro.workflow.reproduce import lay_out


def test_the_wheel_builds_a_notebook_with_no_checkout(root, tmp_path):
    wheel = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(wheel, cwd=root, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    (tmp_path / "site/hetmacro/compendium/README.md").write_text("from the wheel")

    name, copy = "tables/hank/extra_static_portfolios.tex", tmp_path / "my copy"
    command = [sys.executable, "-m", "hetmacro", "reproduce", copy, name, "--cores", "1"]
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)
    assert (copy / "README.md").read_text() == "from the wheel"
    assert (copy / name).read_text() == (root / name).read_text()


@pytest.mark.parametrize("name", ["README.md", ".hidden", "figures/mine.png"])
def test_a_folder_with_other_files_is_refused(tmp_path, capsys, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    assert main(["reproduce", str(tmp_path)]) == 1
    assert main(["reproduce", str(tmp_path / name)]) == 1
    assert capsys.readouterr().err.count("name a new or empty folder") == 2
    assert [f.read_text() for f in tmp_path.rglob("*") if f.is_file()] == ["mine"]


def test_an_earlier_copy_keeps_its_edits_and_regains_what_it_lacks(tmp_path):
    lay_out(tmp_path)
    (tmp_path / "config/config.yaml").write_text("mine")
    (tmp_path / "Snakefile").unlink()
    lay_out(tmp_path)
    assert (tmp_path / "config/config.yaml").read_text() == "mine"
    assert (tmp_path / "Snakefile").is_file()
