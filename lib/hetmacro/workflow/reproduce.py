"""Lay the compendium out in a folder and build it there, with no checkout."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from hetmacro.numerics.checks import require
from hetmacro.report.files import is_compendium, shipped_root, takes_paths
from hetmacro.workflow.manifest import source_files
from hetmacro.workflow.publish import publish


@takes_paths
def lay_out(folder: Path) -> None:
    """Copy the sources into an empty folder, or add to an earlier copy only those that it lacks."""
    require(not folder.is_file(), f"{folder} is a file: name a new or empty folder")
    require(
        is_compendium(folder) or not any(folder.glob("*")),
        f"{folder} holds other files, which the build might overwrite: name a new or empty folder",
    )
    missing = [name for name in source_files(shipped_root()) if not (folder / name).exists()]
    publish(shipped_root(), folder, missing)


@takes_paths
def reproduce(folder: Path, snakemake_arguments: Sequence[str]) -> int:
    """Lay out and build; the result is Snakemake's exit status."""
    lay_out(folder)
    return subprocess.call([sys.executable, "-m", "snakemake", *snakemake_arguments], cwd=folder)
