"""The real Snakefile, on the toy compendium."""

import os
import re
import shutil
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest

from hetmacro.workflow.dependencies import LIBRARY, notebook_inputs
from hetmacro.workflow.lock import hold_lock
from hetmacro.workflow.notebooks import Notebook


def snakemake(root, *arguments):
    command = [sys.executable, "-m", "snakemake", *arguments]
    return subprocess.run(
        command, cwd=root, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


def planned(root, *arguments):
    return set(re.findall(r"(?m)^(run_\w+) +1$", snakemake(root, "--dry-run", *arguments).stdout))


def committed(root):
    folders = (root / name for name in ("notebooks", "figures", "tables", "docs"))
    files = (file for folder in folders for file in folder.rglob("*") if file.is_file())
    return {file.relative_to(root): file.read_bytes() for file in files}


@pytest.fixture(scope="module")
def built(module_toy):
    outcome = snakemake(module_toy)
    assert outcome.returncode == 0, outcome.stdout
    return module_toy


@pytest.fixture
def checkout(built, tmp_path):
    return shutil.copytree(built, tmp_path / "a checkout")


@pytest.fixture
def clone(built, tmp_path):
    ignored = shutil.ignore_patterns("build", ".snakemake")
    return shutil.copytree(built, tmp_path / "a clone", ignore=ignored)


def test_a_second_run_does_nothing(built):
    assert "toy.slope,notebooks/toy/01_line.ipynb,table 1,2,2,0.1,reproduced," in (
        (built / "tables/scorecard.csv").read_text()
    )
    assert "Nothing to be done" in snakemake(built).stdout


def test_a_fresh_clone_recomputes_everything_to_the_same_bytes(built, clone):
    assert planned(clone, "toy") == {"run_toy_01_line"}
    assert snakemake(clone).stdout.count("(Rule: run_") == 2
    assert committed(clone) == committed(built)


def test_a_changed_parameter_rebuilds_its_exhibits(checkout):
    (checkout / "config/config.yaml").write_text("parameters: {toy: {slope: 3, offsets: [1, 5]}}")
    assert snakemake(checkout).stdout.count("(Rule: run_") == 1
    assert ",2,3,0.1,differs,unexplained" in (checkout / "tables/scorecard.csv").read_text()


def test_a_failed_job_leaves_the_exhibits_whole_and_says_why(built, checkout):
    outcome = snakemake(checkout, "--config", "parameters={toy: {slope: -1}}")
    assert outcome.returncode != 0
    assert "01_line.log: slope must lie in (0, inf), not -1.0" in outcome.stdout
    assert committed(checkout) == committed(built)


def test_an_edit_reruns_one_notebook_and_a_lost_exhibit_comes_back(built, checkout):
    (checkout / "figures/toy/fig01_line.png").unlink()
    assert snakemake(checkout).returncode == 0
    assert committed(checkout) == committed(built)
    with (checkout / "notebooks/other/01_line.py").open("a") as source:
        source.write("print()\n")
    assert planned(checkout) == {"run_other_01_line"}


def test_a_notebook_depends_only_on_the_packages_it_uses(toy, root):
    def packages(root, name):
        files = notebook_inputs(root, Notebook(root / "notebooks" / name))
        return {f.relative_to(LIBRARY).parts[0] for f in files if f.is_relative_to(LIBRARY)}

    assert packages(toy, "toy/01_line.py") == {"numerics", "report"}
    assert packages(root, "hank/03_shocks.py") == {"numerics", "report", "hank"}


def test_a_changed_parameter_in_a_fresh_clone_rebuilds_its_exhibits(clone):
    (clone / "config/config.yaml").write_text("parameters:\r\n  toy: {slope: 3}\r\n", "utf-16")
    for file in committed(clone):
        os.utime(clone / file)  # as if git had written the outputs last
    assert snakemake(clone, "toy").returncode == 0
    assert "toy.slope,3" in (clone / "tables/toy/01_line.results.csv").read_text()


def test_a_killed_build_leaves_the_exhibits_whole_and_the_next_run_finishes(built, clone):
    command = [sys.executable, "-m", "snakemake", "--quiet", "all"]
    with subprocess.Popen(command, cwd=clone, start_new_session=True) as build:
        while not (clone / "build/logs/toy/01_line.log").exists() and build.poll() is None:
            time.sleep(0.05)
        os.killpg(build.pid, signal.SIGKILL)
    assert not (clone / "build/published/summary").exists()
    assert committed(clone) == committed(built)
    assert snakemake(clone).returncode == 0
    assert committed(clone) == committed(built)
    assert (clone / "build/published/summary").exists()


def test_two_builds_do_not_run_in_one_folder(clone):
    hold_lock(clone / "build/lock")
    outcome = snakemake(clone)
    assert outcome.returncode != 0
    assert "another build is running" in outcome.stdout
    assert "Traceback" not in outcome.stdout


def test_a_sweep_gathers_its_points_and_reports_those_that_fail(toy):
    def sweep(slopes):
        text = f"notebook: toy/01_line\nvalues:\n  slope: {slopes}\n  flipped: false\n"
        (toy / "my sweep.yaml").write_text(text, "utf-16")
        outcome = snakemake(toy, "sweep", "--config", "sweep=my sweep.yaml")
        assert outcome.returncode == 0, outcome.stdout
        return outcome.stdout, pd.read_csv(toy / "build/sweeps/my sweep/results.csv")

    before = committed(toy)
    printed, table = sweep("[1e-6, -1, 13]")
    assert "slope=-1.0, flipped=False: slope must lie in (0, inf)" in printed
    assert "1 of 3 points succeeded" in printed
    assert list(table.columns) == ["point", "slope", "flipped", "id", "value", "error"]
    assert table.value[0] == 1e-6
    assert "ZeroDivisionError" in table.error[2]
    assert committed(toy) == before

    printed, table = sweep("[1e-6, 4]")
    assert printed.count("(Rule: sweep_point)") == 1
    assert list(table.value) == [1e-6, 4]


def test_student_copies_and_the_book(built, clone):
    outcome = snakemake(clone, "students", "book")
    assert outcome.returncode == 0, outcome.stdout
    assert "(Rule: run_" not in outcome.stdout
    assert committed(clone) == committed(built)
    copy = (clone / "build/students/toy/01_line.ipynb").read_text()
    assert "the slope?" in copy
    assert "doubled" not in copy
    page = (clone / "build/book/notebooks/toy/01_line.html").read_text()
    assert "doubled" in page.partition('<details class="solution">')[2].partition("</details>")[0]
    assert "fig01_line.png" in (clone / "build/book/gallery.html").read_text()
    assert "rouwenhorst" in (clone / "build/book/reference/numerics.html").read_text()
