"""Under nbval, notebooks run as they do in the build but write to build/nbval."""

import os
from pathlib import Path

from hetmacro.workflow.kernel import kernel_environment

os.environ.update(kernel_environment(Path(__file__).parents[1] / "build" / "nbval"))
collect_ignore_glob = ["*.edited-*.ipynb"]  # a reader's own work, which the build set aside
