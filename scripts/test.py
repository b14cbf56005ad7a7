"""Lint, check types and layers, test the library and the build, and rerun the notebooks."""

from __future__ import annotations

import argparse
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import IO

from environment import ROOT, note, run
from packages import prepare

PYTEST = ["pytest", "--quiet", "--numprocesses", "2", "--no-loadscope-reorder"]
RUFF = [["ruff", "check", "."], ["ruff", "format", "--check", "."]]
STATIC = [["mypy"], ["scripts.check_layers"]]
QUICK = [*PYTEST, "--dist", "loadfile", "-m", "not regenerated and not slow"]
LIBRARY = [*PYTEST, "--dist", "loadfile"]
NOTEBOOKS = [
    [*PYTEST, "--dist", "loadscope", "--nbval", "--nbval-current-env", "notebooks"],
    ["pytest", "--quiet", "-m", "regenerated", "tests/compendium"],
]


def in_turn(venv: Path, steps: list[list[str]], log: IO[bytes] | None = None) -> int:
    """Run the steps until one fails, and return its status."""
    return next(filter(None, (run(venv, *step, log=log) for step in steps)), 0)


def side_by_side(venv: Path, shown: list[list[str]], others: list[list[str]]) -> int:
    """Run two lists of steps at once, so that no core waits. The second's output comes last."""
    with tempfile.TemporaryFile() as log, ThreadPoolExecutor() as pool:
        other = pool.submit(in_turn, venv, others, log)
        statuses = [in_turn(venv, shown), other.result()]
        log.seek(0)
        shutil.copyfileobj(log, sys.stdout.buffer)
        sys.stdout.flush()
    if any(statuses):
        note("Some checks failed: see above.")
    return next(filter(None, statuses), 0)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="run no notebook and no build")
    if parser.parse_args().quick:
        venv = prepare("lint")
        return in_turn(venv, RUFF) or side_by_side(venv, [QUICK], STATIC)
    venv = prepare("lint", "book")
    shutil.rmtree(ROOT / "build" / "nbval", ignore_errors=True)
    return in_turn(venv, RUFF) or side_by_side(venv, [*STATIC, LIBRARY], NOTEBOOKS)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
