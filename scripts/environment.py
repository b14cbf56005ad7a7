"""Make the project's virtual environment, and run commands in it.

The scripts use the standard library only, and start on any Python from 3.7, so that they can find
a better one.
"""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import IO, NoReturn

from interpreters import WINDOWS, Python, fail, probe, requested_python, suitable_python

ROOT = Path(__file__).resolve().parents[1]

_FOLDERS = (".venv", ".venv-hetmacro")  # the second is for those who have a .venv of their own
_LONGEST_PATH = 172  # within the project, of a file of JupyterLab
_WINDOWS_LIMIT = 259


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def programs(venv: Path) -> Path:
    return venv / ("Scripts" if WINDOWS else "bin")


def interpreter(venv: Path) -> str:
    return str(programs(venv) / ("python.exe" if WINDOWS else "python"))


def location(venv: Path) -> str | None:
    """The project for which we made the environment; None if we did not make it."""
    marker = venv / "location"
    return os.fsdecode(marker.read_bytes()).rstrip("\r\n") if marker.is_file() else None


def is_ours(venv: Path) -> bool:
    if venv.is_symlink():  # it may serve another copy of the project too
        return location(venv) == str(ROOT)
    return not venv.exists() or location(venv) is not None


def our_folder() -> Path:
    venv = next(filter(is_ours, (ROOT / name for name in _FOLDERS)), None)
    if venv is None:
        fail(f"{' and '.join(_FOLDERS)} are not environments that we made: move one of them away")
    if venv.name != _FOLDERS[0]:
        note(f"Your own {_FOLDERS[0]} is left alone. The project's environment is {venv.name}.")
    return venv


def reason_to_remake(venv: Path, requested: Python | None) -> str:
    present = probe(interpreter(venv))
    if location(venv) != str(ROOT):
        return "it holds the paths of another folder"
    if present is None or present.fault() or not any(programs(venv).glob("pip*")):
        return "its Python does not work"
    if requested and (requested.home, requested.version) != (present.home, present.version):
        return "PYTHON names another interpreter"
    return ""


def make(venv: Path, python: Python) -> None:
    require_short_paths()
    if venv in Path(python.path).parents:  # we run in the environment that is about to go
        fail(f"{venv.name} must be made again: deactivate it, and repeat the command")
    venv.mkdir(exist_ok=True)
    (venv / "location").write_bytes(os.fsencode(ROOT) + b"\n")  # first, in case we are interrupted
    for entry in set(venv.iterdir()) - {venv / "location"}:
        if entry.is_dir() and not entry.is_symlink():
            shutil.rmtree(entry)
        else:
            entry.unlink()
    if subprocess.call([python.path, "-m", "venv", str(venv)], env=activated(venv)):
        shutil.rmtree(programs(venv), ignore_errors=True)  # so that the next run tries again
        fail(f"{python.path} could not make an environment; on Debian, install python3-venv")


def require_short_paths() -> None:
    room = _WINDOWS_LIMIT - _LONGEST_PATH - 1
    if WINDOWS and len(str(ROOT)) > room and not allows_long_paths():
        fail(
            f"Windows limits the length of paths: move the project to a folder whose path has at "
            f"most {room} characters, or enable long paths"
        )


def allows_long_paths() -> bool:
    import winreg

    try:
        key = winreg.OpenKey(
            winreg.HKEY_LOCAL_MACHINE, r"SYSTEM\CurrentControlSet\Control\FileSystem"
        )
        return bool(winreg.QueryValueEx(key, "LongPathsEnabled")[0])
    except OSError:
        return False


def environment() -> Path:
    """The project's environment, made anew if need be."""
    requested = requested_python()
    venv = our_folder()
    reason = reason_to_remake(venv, requested)
    if reason:
        python = requested or suitable_python()
        if venv.exists():
            note(f"Making {venv.name} again, since {reason}.")
        make(venv, python)
    return venv


def activated(venv: Path) -> dict[str, str]:
    """The variables as `activate` would leave them, with UTF-8, and with bytecode kept."""
    path = os.pathsep.join([str(programs(venv)), os.environ.get("PATH", os.defpath)])
    unset = ("PYTHONHOME", "PYTHONDONTWRITEBYTECODE")
    variables = {name: value for name, value in os.environ.items() if name not in unset}
    return {**variables, "VIRTUAL_ENV": str(venv), "PATH": path, "PYTHONUTF8": "1"}


def run(venv: Path, module: str, *arguments: str, log: IO[bytes] | None = None) -> int:
    """Run a module of the environment in the project's root, and return its exit status."""
    command = [interpreter(venv), "-m", module, *arguments]
    return subprocess.call(command, cwd=ROOT, env=activated(venv), stdout=log, stderr=log)


def become(venv: Path, *arguments: str) -> NoReturn:
    """Let the environment's Python take this process's place, so that it gets the signals."""
    command = [interpreter(venv), *arguments]
    if WINDOWS:  # which has no exec; Ctrl-C reaches the child by itself
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command, env=activated(venv)))
    os.execve(command[0], command, activated(venv))
