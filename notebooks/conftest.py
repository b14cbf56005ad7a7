"""Under nbval, notebooks run as they do in the build but write to build/nbval."""

import os
from pathlib import Path

import pytest

from hetmacro.workflow.kernel import kernel_environment

os.environ.update(kernel_environment(Path(__file__).parents[1] / "build" / "nbval"))
collect_ignore_glob = ["*.edited-*.ipynb"]  # a reader's own work, which the build set aside


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """The longest notebooks first, so that neither core is left waiting for the other."""
    items.sort(key=lambda item: item.path.stem not in ("05_estimation", "06_impulse_responses"))
