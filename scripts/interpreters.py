"""Find a Python for which the lock has wheels, or say what is needed."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple, NoReturn

WINDOWS = os.name == "nt"

# The lock has wheels for these, as scripts/check_wheels.py confirms.
VERSIONS = ("3.11", "3.12", "3.13")
PLATFORMS = ("Linux x86_64", "Linux aarch64", "Darwin arm64", "Windows amd64")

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
