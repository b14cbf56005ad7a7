"""Each guard passes an honest copy and fails a broken one."""

import os
import shutil
import subprocess
import sys

import nbformat
import pytest

from hetmacro.workflow.guards import data_faults, execution_faults, pairing_faults
from hetmacro.workflow.notebooks import Notebook
from hetmacro.workflow.publish import TIMING, changed
from hetmacro.workflow.runner import kernel_environment, run

pytestmark = pytest.mark.slow
EXECUTED, DATA = "notebooks/toy/01_line.ipynb", "figures/toy/fig01_line.csv"


@pytest.fixture(scope="module")
def source(module_toy):
    return module_toy / "notebooks/toy/01_line.py"


@pytest.fixture(scope="module")
def honest(source, module_toy):
    run(Notebook(source), {}, module_toy / "out")
    return module_toy / "out"


@pytest.fixture
def copy(honest, tmp_path):
    return shutil.copytree(honest, tmp_path / "copy")


def edit(file, old, new):
    assert old in file.read_text(encoding="utf-8")
    file.write_text(file.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def nbval(folder):
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", EXECUTED]
    environment = os.environ | kernel_environment(folder / "nbval")
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, encoding="utf-8"
    )


def test_a_changed_printed_number_fails_nbval(copy):
    assert nbval(copy).returncode == 0
    assert data_faults(copy / DATA, copy / "nbval" / DATA) == []
    edit(copy / EXECUTED, "Slope 2.000", "Slope 2.001")
    assert "1 failed" in nbval(copy).stdout


def test_a_flipped_series_passes_nbval_but_not_the_plotted_data(copy):
    edit(copy / EXECUTED, "ax.plot(y,", "ax.plot(-y,")
    assert nbval(copy).returncode == 0
    (fault,) = data_faults(copy / DATA, copy / "nbval" / DATA)
    assert "y was 2 and is now -2" in fault


@pytest.mark.parametrize(("new", "faults"), [("4.00001", 0), ("4.01", 1), ("", 1), ("nan", 1)])
def test_plotted_data_have_a_tolerance(honest, copy, new, faults):
    edit(copy / DATA, ",4\n", f",{new}\n")
    assert len(data_faults(honest / DATA, copy / DATA)) == faults


def test_an_unexecuted_notebook_is_caught(source, copy):
    assert execution_faults(copy / EXECUTED) == []
    nbformat.write(Notebook(source).read(), copy / EXECUTED)
    assert "the notebook has no stored outputs" in execution_faults(copy / EXECUTED)


@pytest.mark.parametrize(
    ("old", "new"),
    [("slope = 2.0", "slope = 2.5"), ("A toy", "A game"), ("# %%\nfig", '# %% tags=["x"]\nfig')],
)
def test_a_source_out_of_step_is_caught(source, honest, tmp_path, old, new):
    edited = shutil.copy(source, tmp_path / "01_line.py")
    assert pairing_faults(edited, honest / EXECUTED) == []
    edit(edited, old, new)
    assert len(pairing_faults(edited, honest / EXECUTED)) == 1


def test_timings_alone_are_not_republished(copy, tmp_path):
    notebook = nbformat.read(copy / EXECUTED, 4)
    notebook.cells[2].metadata.tags = [TIMING]
    nbformat.write(notebook, copy / EXECUTED)
    rerun = shutil.copytree(copy, tmp_path / "rerun")
    edit(rerun / EXECUTED, "Slope 2.000", "Slope 9.999")
    assert changed(rerun, copy, [EXECUTED]) == []
    edit(rerun / EXECUTED, "**Table 1.**", "**Table 2.**")
    assert changed(rerun, copy, [EXECUTED]) == [EXECUTED]
