"""Check that the lock has a wheel of every package, for each system and Python that we accept.

Run it in the project's environment after updating the lock. It downloads some gigabytes to a
temporary folder.
"""

import subprocess
import sys
import tempfile
from itertools import product

from packaging.requirements import Requirement

from interpreters import PLATFORMS, VERSIONS
from packages import GROUPS, locked

OLDEST_GLIBC = 28
OLDEST_MACOS = 14


def tags(system: str, machine: str) -> list[str]:
    """The wheels that the oldest such system takes. pip adds older versions of macOS by itself."""
    if system == "Linux":
        versions = [f"manylinux_2_{minor}" for minor in range(OLDEST_GLIBC, 4, -1)]
        return [f"{name}_{machine}" for name in (*versions, "manylinux2014")]
    return [f"macosx_{OLDEST_MACOS}_0_{machine}" if system == "Darwin" else f"win_{machine}"]


def pins(system: str, machine: str, version: str) -> list[str]:
    """The lock's lines for that system. pip itself would judge their markers by this one."""
    markers = {
        "os_name": "nt" if system == "Windows" else "posix",
        "sys_platform": "win32" if system == "Windows" else system.lower(),
        "platform_system": system,
        "platform_machine": machine.upper() if system == "Windows" else machine,
        "python_version": version,
        "python_full_version": f"{version}.9",
    }
    lock = map(Requirement, locked(GROUPS))
    return [f"{r.name}{r.specifier}" for r in lock if not r.marker or r.marker.evaluate(markers)]


def has_wheels(system: str, machine: str, version: str, folder: str) -> bool:
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--dest", folder]
    command += ["--only-binary", ":all:", "--python-version", f"{version}.9"]
    command += [f"--platform={tag}" for tag in tags(system, machine)]
    return subprocess.call([*command, *pins(system, machine, version)]) == 0


if __name__ == "__main__":
    failures = 0
    with tempfile.TemporaryDirectory() as downloads:
        for platform, version in product(PLATFORMS, sys.argv[1:] or VERSIONS):
            is_whole = has_wheels(*platform.split(), version, downloads)
            print(f"{platform}, Python {version}: {'all wheels' if is_whole else 'FAILED'}")
            failures += not is_whole
    sys.exit(failures > 0)
