"""Lint, check types and layers, test the library and the build, and rerun the notebooks."""

import argparse
import shutil
import sys

from environment import ROOT, run
from packages import prepare

PYTEST = ["pytest", "--quiet", "--numprocesses", "2", "--no-loadscope-reorder"]
STATIC = [
    ["ruff", "check", "."],
    ["ruff", "format", "--check", "."],
    ["mypy"],
    ["scripts.check_layers"],
]
QUICK = [*PYTEST, "--dist", "loadfile", "-m", "not regenerated and not slow"]
WHOLE = [
    [*PYTEST, "--dist", "loadfile"],
    [*PYTEST, "--dist", "loadscope", "--nbval", "--nbval-current-env", "notebooks"],
    ["pytest", "--quiet", "-m", "regenerated", "tests/compendium"],
]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="run no notebook and no build")
    is_quick = parser.parse_args().quick
    venv = prepare("lint") if is_quick else prepare("lint", "book")
    if not is_quick:
        shutil.rmtree(ROOT / "build" / "nbval", ignore_errors=True)
    for step in STATIC + ([QUICK] if is_quick else WHOLE):
        status = run(venv, *step)
        if status:
            return status
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
