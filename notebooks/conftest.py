"""Under nbval, notebooks run as they do in the build but write to build/nbval."""

import os
from pathlib import Path

from hetmacro.workflow.runner import kernel_environment

os.environ.update(kernel_environment(Path(__file__).parents[1] / "build" / "nbval"))
