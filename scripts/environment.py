"""Make the project's virtual environment from the lock, and run commands in it.

This uses the standard library only, and starts on any Python from 3.7, so that it can find a
better one or say what is needed.
"""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple, NoReturn

ROOT = Path(__file__).resolve().parents[1]
WINDOWS = os.name == "nt"

# The lock has wheels for these, as scripts/check_wheels.py confirms.
VERSIONS = ("3.11", "3.12", "3.13")
PLATFORMS = ("Linux x86_64", "Linux aarch64", "Darwin arm64", "Windows amd64")

_FOLDERS = (".venv", ".venv-hetmacro")  # the second is for those who have a .venv of their own
_LONGEST_PATH = 172  # within the project, of a file of JupyterLab
_WINDOWS_LIMIT = 259
_PROBE = """
import json, os, platform, struct, sys, sysconfig
machine = sysconfig.get_platform()[4:] if os.name == "nt" else platform.machine()
oddities = [
    platform.python_implementation() != "CPython" and platform.python_implementation(),
    struct.calcsize("P") < 8 and "32-bit",
    sysconfig.get_config_var("Py_GIL_DISABLED") and "free-threaded",
    "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or "") and "musl",
]
print(json.dumps([
    sys.executable,
    "%d.%d" % sys.version_info[:2],
    " ".join([platform.system(), machine] + [word for word in oddities if word]),
    os.path.realpath(getattr(sys, "base_prefix", sys.prefix)),
]))
"""


class Python(NamedTuple):
    """An interpreter. Those of a virtual environment and of its maker have one `home`."""

    path: str
    version: str
    platform: str
    home: str

    def fault(self) -> str:
        """Why the lock cannot be installed for it; empty if it can."""
        if self.version not in VERSIONS:
            return f"{self.path} is Python {self.version}"
        if self.platform not in PLATFORMS:
            return f"{self.path} is built for {self.platform}"
        return ""


def fail(message: str) -> NoReturn:
    sys.exit(f"hetmacro: {message}")


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def probe(*command: str) -> Python | None:
    """The Python that a command starts, if it does."""
    try:
        answer = subprocess.check_output(
            [*command, "-c", _PROBE], stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        return Python(*json.loads(answer.splitlines()[-1]))
    except (OSError, subprocess.CalledProcessError, ValueError, IndexError, TypeError):
        return None


def refuse(faults: list[str]) -> NoReturn:
    fail(
        f"{'; '.join(faults)}. The locked packages need Python {', '.join(VERSIONS[:-1])} or "
        f"{VERSIONS[-1]}, in 64 bits, on Linux, on Apple silicon or on Windows for x86. "
        "Install one, and if need be set PYTHON to its path."
    )


def requested_python() -> Python | None:
    """The interpreter that the variable PYTHON names."""
    name = os.environ.get("PYTHON")
    if not name:
        return None
    python = probe(str(Path(name).expanduser()) if name.startswith("~") else name)
    if python is None:
        refuse([f"PYTHON is {name}, which is no Python that runs"])
    if python.fault():
        refuse([f"PYTHON is {name}, but {python.fault()}"])
    return python


def suitable_python() -> Python:
    """This interpreter if the lock fits it, or else the newest on the path that it fits."""
    launchers = [["py", f"-{v}"] if WINDOWS else [f"python{v}"] for v in reversed(VERSIONS)]
    faults = []
    for command in [[sys.executable], *launchers, ["python3"], ["python"]]:
        python = probe(*command)
        if python and not python.fault():
            return python
        faults += [python.fault()] if python else []
    refuse(list(dict.fromkeys(faults)))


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
    base = Path(python.path)
    if venv in base.parents:  # we run in the environment that is about to go
        fail(f"{venv.name} must be made again: deactivate it, and repeat the command")
    venv.mkdir(exist_ok=True)
    (venv / "location").write_bytes(os.fsencode(ROOT) + b"\n")  # first, in case we are interrupted
    for entry in set(venv.iterdir()) - {venv / "location"}:
        if entry.is_dir() and not entry.is_symlink():
            shutil.rmtree(entry)
        else:
            entry.unlink()
    if subprocess.call([python.path, "-X", "utf8", "-m", "venv", str(venv)]):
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


def install(venv: Path) -> None:
    """Install the lock and the library, unless these very ones are installed."""
    sources = b"".join(
        (ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")
    )
    wanted = hashlib.sha256(sources).hexdigest().encode("ascii")
    stamp = venv / "lock"
    if stamp.is_file() and stamp.read_bytes() == wanted:
        return
    note(f"Installing the locked packages into {venv.name} (a minute or two) ...")
    pip = ["pip", "install", "--quiet", "--no-deps"]
    for what in (
        ["--requirement", "requirements.txt"],
        ["--no-build-isolation", "--editable", "."],
    ):
        if run(venv, *pip, *what):
            fail("pip could not install the packages; its message is above")
    # Python reads this file in the locale's encoding, which may lack the letters of a full path.
    for link in venv.glob("[Ll]ib/**/site-packages/*hetmacro*.pth"):
        library = os.path.relpath(ROOT / "lib", link.parent.resolve())
        link.write_bytes(os.fsencode(library) + b"\n")
    stamp.write_bytes(wanted)


def prepare() -> Path:
    """The project's environment, made or brought up to date if need be."""
    requested = requested_python()
    venv = our_folder()
    reason = reason_to_remake(venv, requested)
    if reason:
        python = requested or suitable_python()
        if venv.exists():
            note(f"Making {venv.name} again, since {reason}.")
        make(venv, python)
    install(venv)
    return venv


def activated(venv: Path) -> dict[str, str]:
    """The environment variables as `activate` would leave them, with UTF-8 as Python's default."""
    path = os.pathsep.join([str(programs(venv)), os.environ.get("PATH", os.defpath)])
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONHOME"}
    return {**variables, "VIRTUAL_ENV": str(venv), "PATH": path, "PYTHONUTF8": "1"}


def run(venv: Path, module: str, *arguments: str) -> int:
    """Run a module of the environment in the project's root, and return its exit status."""
    command = [interpreter(venv), "-m", module, *arguments]
    return subprocess.call(command, cwd=ROOT, env=activated(venv))


def become(venv: Path, module: str, *arguments: str) -> NoReturn:
    """As `run`, but the module takes this process's place, and so gets its signals."""
    if WINDOWS:  # which has no exec; Ctrl-C reaches the child by itself
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(run(venv, module, *arguments))
    os.chdir(ROOT)
    os.execve(interpreter(venv), [interpreter(venv), "-m", module, *arguments], activated(venv))
