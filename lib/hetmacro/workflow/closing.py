"""The last lines of a build, gathered from the logs of the jobs that ran in it."""

from collections.abc import Iterator
from pathlib import Path

from hetmacro.report.files import tell
from hetmacro.workflow.asides import DOES_NOT_APPLY

LOGS = Path("build/logs")


def show_changes(*, since: float) -> None:
    """List the files that were replaced, edited notebooks that were kept, and skipped exercises."""
    for _, text in _logs(LOGS / "publish", since):
        for line in text.splitlines():
            if not line.startswith("Wrote "):
                tell(line)
    for file, text in _logs(LOGS, since):
        for line in text.splitlines():
            if DOES_NOT_APPLY in line:
                tell(f"{file.as_posix()}: {line}")


def show_failures(*, since: float) -> None:
    """Repeat the message of each job that failed."""
    for file, text in _logs(LOGS, since):
        if "hetmacro: " in text:
            tell(f"{file.as_posix()}: {text.rpartition('hetmacro: ')[2].rstrip()}")


def _logs(folder: Path, since: float) -> Iterator[tuple[Path, str]]:
    for file in sorted(folder.rglob("*.log")):
        if file.stat().st_mtime >= since:
            yield file, file.read_text(encoding="utf-8", errors="replace")
