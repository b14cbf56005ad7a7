"""Copy finished outputs into place. The build calls `python -m hetmacro.workflow.publish`."""

import argparse
from collections.abc import Iterable
from itertools import count
from pathlib import Path

from hetmacro.numerics.writing import write_whole
from hetmacro.report.files import takes_paths, tell
from hetmacro.workflow.changes import TIMING, changed
from hetmacro.workflow.seal import is_edited

__all__ = ["TIMING", "changed", "publish"]


@takes_paths
def publish(stage: Path, destination: Path, files: Iterable[str]) -> list[str]:
    """Replace each file in one step, and say where any edited notebook has been kept."""
    notes = []
    for name in files:
        old, new = destination / name, stage / name
        if old.suffix == ".ipynb" and old.is_file() and is_edited(old, new):
            notes.append(f"{old} had been edited. That version is now {_set_aside(old)}")
            tell(notes[-1])
        write_whole(old, new.read_bytes())
    return notes


def _set_aside(notebook: Path) -> Path:
    copies = (notebook.with_suffix(f".edited-{number}.ipynb") for number in count(1))
    copy = next(copy for copy in copies if not copy.exists())
    write_whole(copy, notebook.read_bytes())
    return copy


def _main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("stage", type=Path)
    parser.add_argument("files", nargs="*")
    parser.add_argument("--log", type=Path, help="a file for the list of changes")
    options = parser.parse_args()
    here = Path()
    names = changed(options.stage, here, (Path(file).as_posix() for file in options.files))
    changes = [f"{'Changed' if Path(name).exists() else 'Wrote'} {name}" for name in names]
    notes = publish(options.stage, here, names)
    for line in changes:
        tell(line)
    if options.log:
        write_whole(options.log, "".join(f"{line}\n" for line in changes + notes))


if __name__ == "__main__":
    _main()
