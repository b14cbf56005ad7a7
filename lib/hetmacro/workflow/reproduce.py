"""Lay the compendium out in a folder and build it there, with no checkout."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from hetmacro.numerics.checks import require
from hetmacro.numerics.writing import write_whole
from hetmacro.report.files import is_compendium, read_text, shipped_root, takes_paths, tell
from hetmacro.workflow.manifest import source_files
from hetmacro.workflow.publish import publish

_CONTENTS = ".hetmacro-sources"
_FIRST_RELEASE = Path(__file__).with_name("first_release.txt")  # whose copies list nothing


@takes_paths
def lay_out(folder: Path) -> None:
    """Copy the sources into an empty folder, or give an earlier copy back those that it has lost.

    A copy keeps to its own release: a newer file could need results that its notebooks lack.
    """
    require(not folder.is_file(), f"{folder} is a file: name a new or empty folder")
    require(
        is_compendium(folder) or not any(folder.glob("*")),
        f"{folder} holds other files, which the build might overwrite: name a new or empty folder",
    )
    sources = source_files(shipped_root())
    if not is_compendium(folder):
        publish(shipped_root(), folder, sources[:1])
        write_whole(folder / _CONTENTS, "".join(f"{name}\n" for name in sources))
    record = folder / _CONTENTS if (folder / _CONTENTS).is_file() else _FIRST_RELEASE
    its_own = set(read_text(record).splitlines())
    if any(name not in its_own and not (folder / name).exists() for name in sources):
        tell(f"{folder} keeps the notebooks of an earlier release. For today's, name a new folder.")
    missing = [name for name in sources if name in its_own and not (folder / name).exists()]
    publish(shipped_root(), folder, missing)


@takes_paths
def reproduce(folder: Path, snakemake_arguments: Sequence[str]) -> int:
    """Lay out and build; the result is Snakemake's exit status."""
    lay_out(folder)
    return subprocess.call([sys.executable, "-m", "snakemake", *snakemake_arguments], cwd=folder)
