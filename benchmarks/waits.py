"""Time what users wait for, in an earlier revision and in the working tree.

    python benchmarks/waits.py REVISION [KEY,...]

Both are copied to a temporary folder, and make their own environments from empty caches, under one
Python. Short waits are medians of alternating runs; long ones are run once. The last line printed
is JSON: for each key, today's time over the revision's.
"""

import argparse
import io
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SOLVE = """
import time
{setup}
solve()
start = time.process_time()
for _ in range(3):
    solve()
print((time.process_time() - start) / 3)
"""
TWO_ASSETS = """
from hetmacro.krusell_smith import calibrations, equilibrium
solve = lambda: equilibrium.solve(calibrations.LEVERAGE)
"""
CONTINUOUS = """
from hetmacro.markups import calibration, equilibrium
solve = lambda: equilibrium.equilibrium(calibration.Calibration())
"""


@dataclass
class Copy:
    """A fresh copy of the project, and the commands that a user would type in it."""

    folder: Path
    is_built: bool = False

    def run(self, *command: str | Path, **variables: str) -> tuple[float, str]:
        """The seconds that a command takes, and what it prints. A failure ends the benchmark."""
        ours = ("PYTHON", "VIRTUAL_ENV", "NUMBA_CACHE_DIR", "HETMACRO")
        inherited = {name: x for name, x in os.environ.items() if not name.startswith(ours)}
        caches = {f"{tool}_CACHE_DIR": f"{self.folder}-{tool}" for tool in ("PIP", "UV")}
        python = {"PYTHON": getattr(sys, "_base_executable", sys.executable)}
        start = time.perf_counter()
        outcome = subprocess.run(
            command,
            cwd=self.folder,
            env=inherited | caches | python | variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
        seconds = time.perf_counter() - start
        if outcome.returncode:
            raise CommandError(
                f"{outcome.stdout[-3000:]}\n{command} failed in {self.folder}", seconds
            )
        return seconds, outcome.stdout

    def script(self, name: str, *arguments: str, **variables: str) -> tuple[float, str]:
        """Run reproduce or test, as the README says to."""
        start = (
            [sys.executable, f"scripts/{name}.py"] if os.name == "nt" else ["bash", f"{name}.sh"]
        )
        return self.run(*start, *arguments, **variables)

    def program(self, name: str) -> Path:
        return self.folder / ".venv" / ("Scripts" if os.name == "nt" else "bin") / name

    def empty_cache(self) -> str:
        return tempfile.mkdtemp(dir=self.folder.parent)


class CommandError(Exception):
    """Holds a message, and the seconds that the command took to fail."""


def install(copy: Copy) -> float:
    return copy.script("reproduce", "--dry-run")[0]


def build(copy: Copy) -> float:
    copy.is_built = True
    return copy.script("reproduce", "--cores", "2", NUMBA_CACHE_DIR=copy.empty_cache())[0]


def noop(copy: Copy) -> float:
    if not copy.is_built:
        mark_as_built(copy)
    seconds, printed = copy.script("reproduce")
    if "Nothing to be done" not in printed:
        sys.exit(f"a second build in {copy.folder} had work to do:\n{printed}")
    return seconds


def mark_as_built(copy: Copy) -> None:
    """Spare a whole build: have Snakemake take empty files for its intermediate outputs."""
    for line in copy.script("reproduce", "--summary")[1].splitlines():
        if line.startswith("build/"):
            file = copy.folder / line.partition("\t")[0]
            file.parent.mkdir(parents=True, exist_ok=True)
            file.touch()
    copy.script("reproduce", "--touch", "--forceall")
    copy.script("reproduce")
    copy.is_built = True


def listing(copy: Copy) -> float:
    return copy.run(copy.program("hetmacro"), "list")[0]


def cold(copy: Copy) -> float:
    command = [copy.program("hetmacro"), "run", "leverage/01_economy", "--out", "build/cold"]
    return copy.run(*command, NUMBA_CACHE_DIR=copy.empty_cache())[0]


def test(copy: Copy) -> float:
    try:
        return copy.script("test", NUMBA_CACHE_DIR=copy.empty_cache())[0]
    except CommandError as error:
        if copy.folder.name == "today":
            raise
        print(f"{error.args[0]}\nThe revision's tests stop early, so its time is a lower bound.")
        return error.args[1]


def warm_solve(setup: str) -> Callable[[Copy], float]:
    """The CPU seconds of one solve on one thread, once it is compiled."""
    threads = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
    code = SOLVE.format(setup=setup)
    return lambda copy: float(
        copy.run(copy.program("python"), "-c", code, **threads)[1].split()[-1]
    )


# In the order in which they run, each with its number of runs.
WAITS: dict[str, tuple[Callable[[Copy], float], int]] = {
    "install": (install, 1),
    "build": (build, 1),
    "noop": (noop, 5),
    "list": (listing, 5),
    "cold": (cold, 3),
    "two_assets": (warm_solve(TWO_ASSETS), 3),
    "continuous": (warm_solve(CONTINUOUS), 3),
    "test": (test, 1),
}


def git(*arguments: str) -> bytes:
    outcome = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True)
    if outcome.returncode:
        sys.exit(outcome.stderr.decode(errors="replace").strip())
    return outcome.stdout


def copies(revision: str, folder: Path) -> tuple[Copy, Copy]:
    """The revision and the working tree, less all that git ignores."""
    then, today = folder / "then", folder / "today"
    zipfile.ZipFile(io.BytesIO(git("archive", "--format=zip", revision))).extractall(then)
    listed = git("ls-files", "-z", "--cached", "--others", "--exclude-standard")
    for name in map(os.fsdecode, listed.split(b"\0")):
        if (ROOT / name).is_file():
            (today / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, today / name)
    for copy in (then, today):  # as in a clone, so that tools pass over what git ignores
        git("init", "--quiet", str(copy))
        git("-C", str(copy), "add", "--all")
    return Copy(then), Copy(today)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("revision")
    parser.add_argument("keys", nargs="?", default=",".join(WAITS), help=",".join(WAITS))
    options = parser.parse_args()
    keys = options.keys.split(",")
    if unknown := set(keys) - set(WAITS):
        parser.error(f"there is no wait {', '.join(unknown)}; choose from {', '.join(WAITS)}")
    ratios = {}
    with tempfile.TemporaryDirectory(prefix="waits") as folder:
        pair = copies(options.revision, Path(folder).resolve())
        for key in (key for key in WAITS if key in ("install", *keys)):
            wait, repeats = WAITS[key]
            rounds = [[wait(copy) for copy in pair] for _ in range(repeats)]
            then, today = map(statistics.median, zip(*rounds, strict=True))
            print(f"{key}: {then:.3g} s at {options.revision}, {today:.3g} s today", flush=True)
            ratios[key] = round(today / then, 3)
    print(json.dumps({key: ratios[key] for key in keys}))


if __name__ == "__main__":
    try:
        main()
    except CommandError as error:
        sys.exit(error.args[0])
