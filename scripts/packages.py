"""Install the locked packages: with uv where it works, and otherwise with pip.

The linters, the book and JupyterLab come when first asked for. Their lines in the lock end in a
comment that names their groups. `packages.py GROUP...` installs groups by hand.
"""

from __future__ import annotations

import ast
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Collection
from pathlib import Path

from environment import ROOT, activated, become, environment, interpreter, note, programs, run
from interpreters import WINDOWS, fail

UV = "uv==0.13.15"
# For each group, its commands, with the module that each one runs.
GROUPS = {
    "lint": {"ruff": "ruff", "mypy": "mypy"},
    "book": {"sphinx-build": "sphinx"},
    "lab": {"jupyter-lab": "jupyterlab"},
}
_ONLY_FOR_PIP = ("no-index", "proxy", "trusted-host", "client-cert", "keyring-provider")
_FOR_UV = {"index-url": "UV_DEFAULT_INDEX", "cert": "SSL_CERT_FILE"}
# uv writes no bytecode. Importing compiles the modules in use, a small part of all.
_IMPORTS = (
    "import snakemake.cli, hetmacro.workflow.runner, jupytext, ipykernel.kernelapp, numba",
    "import pandas, matplotlib.pyplot, matplotlib.backends.backend_pdf, scipy.optimize",
)


def locked(groups: Collection[str]) -> list[str]:
    """The lines of the lock that every command needs, and those of these groups."""
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    pairs = (line.partition("  # ")[::2] for line in lines if line.strip())
    return [pin for pin, needed in pairs if not needed or set(needed.split()) & set(groups)]


def prepare(*groups: str) -> Path:
    """The project's environment, with these groups and any that it already has up to date."""
    venv = environment()
    wanted = [group for group in GROUPS if group in groups or has_group(venv, group)]
    pins = "\n".join(locked(wanted)).encode("utf-8")
    state = hashlib.sha256(pins + (ROOT / "pyproject.toml").read_bytes()).hexdigest().encode()
    stamp = venv / "lock"
    if not stamp.is_file() or stamp.read_bytes() != state:
        note(f"Installing the locked packages into {venv.name} ...")
        (venv / "pins.txt").write_bytes(pins)
        install(venv)
        link_library(venv)
        leave_stand_ins(venv)
        compile_imports(venv)
        stamp.write_bytes(state)
    return venv


def site_packages(venv: Path) -> Path:
    return next(venv.glob("Lib/site-packages" if WINDOWS else "lib/python*/site-packages"))


def has_group(venv: Path, group: str) -> bool:
    return any((site_packages(venv) / module).is_dir() for module in GROUPS[group].values())


def install(venv: Path) -> None:
    steps = [
        ["--only-binary", ":all:", "--requirement", f"{venv.name}/pins.txt"],
        ["--no-build-isolation", "--editable", "."],
    ]
    steps = [["install", "--quiet", "--no-deps", *step] for step in steps]
    if install_with_uv(venv, steps):
        return
    note("uv did not work here, so pip takes over (a minute or two) ...")
    if any(run(venv, "pip", *step) for step in steps):
        fail("pip could not install the packages; its message is above")


def install_with_uv(venv: Path, steps: list[list[str]]) -> bool:
    settings = pip_settings(venv)
    if any(name in settings for name in _ONLY_FOR_PIP):
        return False
    uv = programs(venv) / ("uv.exe" if WINDOWS else "uv")
    if not uv.exists() and run(venv, "pip", "install", "--quiet", "--only-binary", ":all:", UV):
        return False
    translated = {ours: settings[pips] for pips, ours in _FOR_UV.items() if pips in settings}
    variables = {**translated, **activated(venv), "UV_HTTP_RETRIES": "1"}
    commands = ([str(uv), "pip", *step, "--python", interpreter(venv)] for step in steps)
    try:
        return not any(subprocess.call(command, cwd=ROOT, env=variables) for command in commands)
    except OSError:
        return False


def pip_settings(venv: Path) -> dict[str, str]:
    """What pip's files and variables say about installing. uv reads neither."""
    command = [interpreter(venv), "-m", "pip", "config", "list"]
    listing = subprocess.run(command, env=activated(venv), capture_output=True, encoding="utf-8")
    lines = dict(line.split("=", 1) for line in listing.stdout.splitlines() if "='" in line)
    return {
        key[len(section) :]: ast.literal_eval(value)
        for section in ("global.", "install.", ":env:.")  # in rising precedence
        for key, value in lines.items()
        if key.startswith(section)
    }


def link_library(venv: Path) -> None:
    """Python reads this file in the locale's encoding, which may lack a full path's letters."""
    for link in site_packages(venv).glob("*hetmacro*.pth"):
        library = os.path.relpath(ROOT / "lib", link.parent.resolve())
        link.unlink()  # uv may have made it a hard link into its cache
        link.write_bytes(os.fsencode(library) + b"\n")


def leave_stand_ins(venv: Path) -> None:
    """For each command that is not installed, one that installs it and then runs it."""
    for command in (command for commands in GROUPS.values() for command in commands):
        if shutil.which(command, path=str(programs(venv))):
            continue
        if WINDOWS:  # the real .exe will take precedence
            script = programs(venv) / f"{command}.cmd"
            text = f'@"%~dp0python.exe" "%~dp0..\\..\\scripts\\packages.py" --run {command} %*\r\n'
        else:
            script = programs(venv) / command
            words = [interpreter(venv), str(ROOT / "scripts" / "packages.py"), "--run", command]
            text = f'#!/bin/sh\nexec {" ".join(map(shlex.quote, words))} "$@"\n'
        script.write_bytes(os.fsencode(text))
        script.chmod(0o755)


def compile_imports(venv: Path) -> None:
    commands = ([interpreter(venv), "-c", code] for code in _IMPORTS)
    for process in [subprocess.Popen(command, env=activated(venv)) for command in commands]:
        if process.wait():
            fail(f"the installed packages cannot be imported; delete {venv.name} and try again")


def main(arguments: list[str]) -> None:
    for group, commands in GROUPS.items():
        if arguments[:1] == ["--run"] and arguments[1] in commands:
            become(prepare(group), "-m", commands[arguments[1]], *arguments[2:])
    if not set(arguments) <= set(GROUPS):
        fail(f"the groups of packages are {', '.join(GROUPS)}")
    prepare(*arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
