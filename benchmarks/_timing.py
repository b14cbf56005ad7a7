"""The method that all benchmarks share: warm, one thread, medians of alternating runs.

Import this module before NumPy, which reads the number of threads once.
"""

import json
import os
import statistics
import sys
import time
from collections.abc import Callable
from typing import TypeVar

import psutil

for library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
    os.environ[f"{library}_NUM_THREADS"] = "1"
os.environ["VECLIB_MAXIMUM_THREADS"] = "1"

Answer = TypeVar("Answer")


def timed(task: Callable[[], Answer]) -> tuple[float, Answer]:
    """The CPU seconds of one run, and its answer."""
    start = time.process_time()
    answer = task()
    return time.process_time() - start, answer


def medians(*tasks: Callable[[], object], repeats: int = 5) -> list[float]:
    """Median CPU seconds of each task, run in turn so that all meet the same load.

    Run each task once beforehand, to compile it and to check its answer.
    """
    rounds = [[timed(task)[0] for task in tasks] for _ in range(repeats)]
    return [statistics.median(seconds) for seconds in zip(*rounds, strict=True)]


def peak_memory_mb() -> float:
    """The most memory that this process has held so far."""
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 2**20
    import resource  # psutil knows the peak only on Windows

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 2**20 if sys.platform == "darwin" else peak / 2**10


def require_agreement(what: str, gap: float, tolerance: float) -> None:
    """Stop unless the two answers agree: a ratio of times means nothing otherwise."""
    if not gap < tolerance:
        sys.exit(f"{what} differ by {gap:.1e}, more than {tolerance:g}")
    print(f"{what} agree to {gap:.1e} (required: {tolerance:g})")


def conclude(*, ours: float, peer: float, **others: float) -> None:
    """Print the last line: seconds, the ratio peer / ours, and any other measures."""
    line = {"ours": ours, "peer": peer, "ratio": peer / ours, **others}
    print(json.dumps({name: float(f"{value:.4g}") for name, value in line.items()}))
