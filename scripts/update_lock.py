"""Write requirements.txt from pyproject.toml. Arguments go to uv: `update_lock.py --upgrade`."""

import subprocess
import sys

from environment import ROOT
from packages import GROUPS

LOCK = ROOT / "requirements.txt"
ALWAYS = ("test", "slurm")  # small enough to install at once
ONLY_FOR_LAB = {"debugpy"}  # a kernel that finds it takes half a second longer to start
LEFT_OUT = (
    "rfc3987-syntax",  # an optional format checker, which adds two seconds to importing nbformat
    "connection-pool",  # has no wheel; Snakemake requires it, but never imports it
)


def compiled(*options: str) -> list[str]:
    command = ["uv", "pip", "compile", "pyproject.toml", "--universal", "--python-version", "3.11"]
    command += ["--quiet", "--no-header", "--no-annotate", *options]
    command += [f"--no-emit-package={name}" for name in LEFT_OUT]
    subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
    return LOCK.read_text(encoding="utf-8").splitlines()


def names(whole: list[str], *extras: str) -> set[str]:
    """The packages that these extras need, at the versions of the whole lock."""
    LOCK.write_text("\n".join(whole), encoding="utf-8")
    options = (f"--extra={extra}" for extra in (*ALWAYS, *extras))
    return {line.partition("==")[0] for line in compiled("--output-file", LOCK.name, *options)}


if __name__ == "__main__":
    whole = compiled("--output-file", LOCK.name, "--all-extras", *sys.argv[1:])
    lines = whole
    try:
        always = names(whole) - ONLY_FOR_LAB
        needs = {group: names(whole, group) - always for group in GROUPS}
        needs = {g: x if g == "lab" else x - ONLY_FOR_LAB for g, x in needs.items()}
        marks = (" ".join(g for g in GROUPS if pin.partition("==")[0] in needs[g]) for pin in whole)
        lines = [
            f"{pin}  # {mark}" if mark else pin for pin, mark in zip(whole, marks, strict=True)
        ]
    finally:
        LOCK.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
