"""The real Snakefile, on the toy compendium."""

import os
import re
import shutil
import subprocess
import sys
import time
import zipfile
from contextlib import suppress
from pathlib import Path

import pandas as pd
import psutil
import pytest

from hetmacro.workflow.kernel import environment
from hetmacro.workflow.lock import hold_lock
from hetmacro.workflow.warm import ADDRESS, by_way_of_server

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("warm")]

# What Windows lacks. The standard library and other packages test for it; ours must not need it.
WITHOUT_POSIX = """
import os, sys
import psutil  # whose part for Linux needs `resource`
for name in ("fcntl", "resource", "grp", "termios"):
    sys.modules[name] = None
del os.killpg
"""


def snakemake(root, *arguments, **variables):
    return subprocess.run(
        by_way_of_server([sys.executable, "-m", "snakemake", *arguments]),
        cwd=root,
        env=os.environ | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )


def planned(root, *arguments):
    return set(re.findall(r"(?m)^(run_\w+) +1$", snakemake(root, "--dry-run", *arguments).stdout))


def committed(root):
    folders = (root / name for name in ("notebooks", "figures", "tables", "docs"))
    files = (file for folder in folders for file in folder.rglob("*") if file.is_file())
    return {file.relative_to(root): file.read_bytes() for file in files}


@pytest.fixture(scope="module")
def built(module_toy, server):
    with environment({ADDRESS: server} if server else {}):
        outcome = snakemake(module_toy)
    assert outcome.returncode == 0, outcome.stdout
    return module_toy


@pytest.fixture
def checkout(built, tmp_path):
    return shutil.copytree(built, tmp_path / "a checkout")


@pytest.fixture
def clone(built, tmp_path):
    ignored = shutil.ignore_patterns("build", ".snakemake")
    return shutil.copytree(built, tmp_path / "a clone à José", ignore=ignored)


def test_a_second_run_does_nothing(built):
    assert "toy.slope,notebooks/toy/01_line.ipynb,table 1,2,2,0.1,reproduced," in (
        (built / "tables/scorecard.csv").read_text(encoding="utf-8")
    )
    assert "Nothing to be done" in snakemake(built).stdout


def test_a_fresh_clone_on_another_kind_of_machine_recomputes_all_and_changes_nothing(
    clone, tmp_path, monkeypatch
):
    assert planned(clone, "toy") == {"run_toy_01_line"}
    monkeypatch.delenv(ADDRESS, raising=False)  # each Python must start as on that machine
    for file in clone.rglob("*"):
        if file.is_file() and file.suffix not in (".png", ".pdf"):
            file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    before = committed(clone)
    (tmp_path / "sitecustomize.py").write_text(WITHOUT_POSIX, encoding="utf-8")
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    ascii_only = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    outcome = snakemake(clone, "-j", "3", PYTHONPATH=path, **ascii_only)
    assert outcome.returncode == 0, outcome.stdout
    assert outcome.stdout.count("(Rule: run_") == 2
    assert "Provided cores: 3" in outcome.stdout
    assert committed(clone) == before


def test_a_setting_is_not_ignored_when_one_committed_file_is_asked_for(clone):
    outcome = snakemake(clone, "figures/toy/fig01_line.png", "--config", "toy={slope: 3}")
    assert outcome.returncode == 1
    assert "ask for the study, toy," in outcome.stdout


def test_a_changed_parameter_rebuilds_its_exhibits_and_keeps_a_readers_edits(checkout):
    executed = checkout / "notebooks/toy/01_line.ipynb"
    edited = executed.read_bytes().replace(b"A toy", b"My notes")
    executed.write_bytes(edited)
    (checkout / "config/config.yaml").write_text(
        "parameters: {toy: {slope: 3, offsets: [1, 5]}}", encoding="utf-8"
    )
    printed = snakemake(checkout).stdout
    assert printed.count("(Rule: run_") == 1
    assert "Provided cores: 2" in printed
    closing = printed.rpartition("(100%) done")[2]
    assert "Changed figures/toy/fig01_line.png" in closing
    assert "01_line.edited-1.ipynb" in closing
    assert executed.with_suffix(".edited-1.ipynb").read_bytes() == edited
    scorecard = (checkout / "tables/scorecard.csv").read_text(encoding="utf-8")
    assert ',2,3,0.1,differs,"This run left the default parameters' in scorecard
    page = (checkout / "tables/scorecard.md").read_text(encoding="utf-8")
    assert "Built off the default parameters" in page and "unexplained" not in page


def test_a_failed_job_leaves_the_exhibits_whole_and_says_why(built, checkout):
    outcome = snakemake(checkout, "--config", "parameters={toy: {slope: -1}}")
    assert outcome.returncode != 0
    assert "01_line.log: slope must lie in (0, inf), not -1.0" in outcome.stdout
    assert committed(checkout) == committed(built)


def test_a_job_that_failed_is_tried_again(checkout):
    changed = ("--config", "parameters={toy: {slope: -1}}")
    assert snakemake(checkout, *changed).returncode != 0
    assert planned(checkout, *changed) == planned(checkout, "toy", *changed) == {"run_toy_01_line"}


def test_an_edit_reruns_one_notebook_and_a_lost_exhibit_comes_back(built, checkout):
    (checkout / "figures/toy/fig01_line.png").unlink()
    assert snakemake(checkout).returncode == 0
    assert committed(checkout) == committed(built)
    with (checkout / "notebooks/other/01_line.py").open("a", encoding="utf-8") as source:
        source.write("print()\n")
    assert planned(checkout) == {"run_other_01_line"}


def test_a_changed_parameter_in_a_fresh_clone_rebuilds_its_exhibits(clone):
    (clone / "config/config.yaml").write_text("parameters:\r\n  toy: {slope: 3}\r\n", "utf-16")
    for file in committed(clone):
        os.utime(clone / file)  # as if git had written the outputs last
    assert snakemake(clone, "toy").returncode == 0
    assert "toy.slope,3" in (clone / "tables/toy/01_line.results.csv").read_text(encoding="utf-8")


def test_a_killed_build_leaves_the_exhibits_whole_and_the_next_run_finishes(built, clone):
    command = [sys.executable, "-m", "snakemake", "--quiet", "all"]
    with psutil.Popen(command, cwd=clone) as build:
        while not (clone / "build/logs/toy/01_line.log").exists() and build.poll() is None:
            time.sleep(0.05)
        build.suspend()
        for process in [*build.children(recursive=True), build]:
            with suppress(psutil.NoSuchProcess):
                process.kill()
    assert not (clone / "build/published/summary").exists()
    assert committed(clone) == committed(built)
    assert snakemake(clone).returncode == 0
    assert committed(clone) == committed(built)
    assert (clone / "build/published/summary").exists()


@pytest.mark.parametrize("flags", [[], ["--no-hooks"]])
def test_two_builds_do_not_run_in_one_folder(clone, flags):
    hold_lock(clone / "build/lock")
    outcome = snakemake(clone, *flags)
    assert outcome.returncode != 0
    assert "another build is running" in outcome.stdout
    assert "Traceback" not in outcome.stdout


def test_a_sweep_gathers_its_points_and_reports_those_that_fail(toy):
    def sweep(slopes):
        text = f"notebook: toy/01_line\nvalues:\n  slope: {slopes}\n  flipped: false\n"
        (toy / "Zoë's $1 {a}.yaml").write_text(text + "plot: [slope]", "utf-16")
        outcome = snakemake(toy, "sweep", "--config", "sweep=Zoë's $1 {a}.yaml")
        assert outcome.returncode == 0, outcome.stdout
        return outcome.stdout, pd.read_csv(toy / "build/sweeps/Zoë's $1 (a)/results.csv")

    before = committed(toy)
    printed, table = sweep("[1e-6, -1, 13]")
    assert "slope=-1.0, flipped=False: slope must lie in (0, inf)" in printed
    assert "1 of 3 points succeeded" in printed
    assert list(table.columns) == ["point", "slope", "flipped", "id", "value", "error"]
    assert table.value[0] == 1e-6
    assert (toy / "build/sweeps/Zoë's $1 (a)/toy.slope.png").is_file()
    assert "ZeroDivisionError" in table.error[2]
    assert committed(toy) == before

    printed, table = sweep("[1e-6, 4]")
    assert printed.count("(Rule: sweep_point)") == 1
    assert list(table.value) == [1e-6, 4]


def test_a_sweep_takes_the_configuration_and_runs_again_when_its_data_change(toy):
    with (toy / "notebooks/toy/01_line.py").open("a", encoding="utf-8") as source:
        source.write('report.record({"read": points * len(open(label, "rb").read())})\n')
    (toy / "s.yaml").write_text("notebook: toy/01_line\nvalues: {label: a.csv}", encoding="utf-8")
    for content in (b"1", b"22"):
        (toy / "a.csv").write_bytes(content)
        os.utime(toy / "a.csv", (0, 0))  # an old file, moved into place
        outcome = snakemake(toy, "sweep", "--config", "sweep=s.yaml", "toy={points: 7}")
        assert outcome.returncode == 0, outcome.stdout
        assert pd.read_csv(toy / "build/sweeps/s/results.csv").value[1] == 7 * len(content)


@pytest.mark.skipif(os.name == "nt", reason="the first release did not run on Windows")
def test_the_workflow_of_the_first_release_runs_on_this_library(built, toy):
    shutil.copytree(Path(__file__).with_name("first_release"), toy, dirs_exist_ok=True)
    (toy / "s.yaml").write_text("notebook: toy/01_line\nvalues: {slope: 3}", encoding="utf-8")
    outcome = snakemake(toy, "all", "sweep", "students", "--config", "sweep=s.yaml")
    assert outcome.returncode == 0, outcome.stdout
    assert committed(toy) == committed(built)


def test_student_copies_and_the_book(built, clone):
    outcome = snakemake(clone, "students", "book")
    assert outcome.returncode == 0, outcome.stdout
    assert "(Rule: run_" not in outcome.stdout
    assert committed(clone) == committed(built)
    copy = (clone / "build/students/toy/01_line.ipynb").read_text(encoding="utf-8")
    assert "the slope?" in copy
    assert "doubled" not in copy
    with zipfile.ZipFile(clone / "build/students.zip") as packed:
        assert packed.read("hetmacro-course/toy/01_line.ipynb").decode() == copy.rstrip()

    def page(name):
        return (clone / f"build/book/{name}.html").read_text(encoding="utf-8")

    chapter = page("notebooks/toy/01_line")
    assert (
        "doubled" in chapter.partition('<details class="solution">')[2].partition("</details>")[0]
    )
    assert "1.1 A toy" in chapter and "1.1 A toy" in page("index")
    assert "Show the parameters" in chapter
    downloads = re.findall(r'<a download href="\.\./\.\./(.*?)"', chapter)
    assert [(clone / "build/book" / name).is_file() for name in downloads] == [True, True]
    assert "fig01_line.png" in page("gallery")
    assert "rouwenhorst" in page("reference/numerics")
    assert 'data-id="toy.slope"' in page("tables/scorecard")
