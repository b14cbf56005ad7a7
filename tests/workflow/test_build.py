"""The short cut past Snakemake is taken only when nothing at all has changed."""

import os
import sys
from pathlib import Path

import pytest

from hetmacro.workflow import build


def touch(name):
    def edit():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        with Path(name).open("a", encoding="utf-8") as file:
            file.write("\n")

    return edit


@pytest.fixture
def reaches_snakemake(toy, monkeypatch):
    def run(*arguments, job=lambda: None):
        calls = []
        monkeypatch.setattr(build.runpy, "run_module", lambda *_, **__: calls.append(job()))
        monkeypatch.setattr(sys, "argv", ["build", *arguments])
        build.main()
        return bool(calls)

    monkeypatch.chdir(toy)
    monkeypatch.setattr(build, "_sees_every_input", lambda files: True)
    touch("build/stage/a")()
    assert run(job=touch("figures/toy/a.png"))
    return run


@pytest.mark.parametrize("arguments", [[], ["-j", "8"], ["toy", "--cores=4"]])
def test_a_plain_build_after_a_whole_one_is_answered_at_once(reaches_snakemake, arguments):
    assert not reaches_snakemake(*arguments)


@pytest.mark.parametrize("arguments", [["-F"], ["book"], ["--config", "toy={slope: 1}"]])
def test_any_other_request_goes_to_snakemake(reaches_snakemake, arguments):
    assert reaches_snakemake(*arguments)


@pytest.mark.parametrize(
    "edit",
    [
        touch("notebooks/toy/01_line.py"),
        touch("notebooks/toy/02_new.py"),
        touch("build/stage/a"),
        lambda: Path("figures/toy/a.png").unlink(),
        lambda: os.utime("data/studies.yaml", (0, 0)),
    ],
)
def test_any_change_goes_to_snakemake_and_one_study_does_not_stand_for_all(reaches_snakemake, edit):
    edit()
    assert reaches_snakemake("toy")
    assert reaches_snakemake()
    assert not reaches_snakemake()


def test_a_build_that_failed_or_was_overtaken_by_an_edit_is_not_trusted(reaches_snakemake):
    touch("Snakefile")()
    with pytest.raises(SystemExit):
        reaches_snakemake(job=lambda: sys.exit(1))
    assert reaches_snakemake(job=touch("notebooks/toy/01_line.py"))
    assert reaches_snakemake()
