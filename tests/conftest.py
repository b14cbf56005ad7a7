"""A toy compendium, on which the workflow can be tried and broken in seconds."""

import gc
import os
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from hetmacro.workflow.kernel import kernel_environment
from hetmacro.workflow.warm import ADDRESS, by_way_of_server, serving

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests run two at a time
gc.set_threshold(100_000)  # with every package imported, each search for garbage is long

ROOT = Path(__file__).parents[1]

TOY_NOTEBOOK = """\
# %% [markdown]
# # A toy
#
# Après Tápák.

# %% tags=["parameters"]
slope = 2.0  # of the line
points = 3
flipped = False
offsets = (0.0, 1.0)
label = "line"
beta: float | None = 0.9

# %%
import numpy as np
import pandas as pd

from hetmacro.numerics.checks import require_positive
from hetmacro.report import Report, panels

report = Report("{key}")
require_positive(slope=slope)
y = slope * np.arange(points) * (-1 if flipped else 1)
print(f"Slope {{slope:.3f}}")
inverse = 1 / (slope - 13)

# %%
fig, ax = panels()
ax.plot(y, label=label)
ax.plot(offsets)
report.figure(fig, "fig01_line", "A line")

# %%
report.table(pd.DataFrame({{"slope": [slope]}}), "table01_slope", "Its slope")
report.record({{"slope": slope}})

# %% [markdown] tags=["exercise"]
# What is $2 \\times$ the slope?

# %% [markdown] tags=["solution"]
# Add it to itself.

# %% tags=["solution"]
doubled = slope + slope
"""


def pytest_collection_modifyitems(items):
    """Files with the most slow tests first, so that neither core is left waiting for the other."""
    slow = Counter(item.path for item in items if item.get_closest_marker("slow"))
    items.sort(key=lambda item: -slow[item.path])


def pytest_sessionfinish():
    gc.freeze()  # or Python spends seconds on its garbage as it exits


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The address of a warm server, as a build has, which has imported Snakemake too."""
    variables = kernel_environment(tmp_path_factory.mktemp("server"))
    with serving(variables, "snakemake.cli", "snakemake.api"):
        first_job = by_way_of_server([sys.executable, "-m", "site"])  # waits until it is ready
        subprocess.run(first_job, stdout=subprocess.DEVNULL, check=True)
        yield os.environ.pop(ADDRESS, None)  # only the tests that ask for it may use it


@pytest.fixture
def warm(server, monkeypatch):
    """Start kernels and jobs from the server. Not for a test of what Python does as it starts."""
    if server:
        monkeypatch.setenv(ADDRESS, server)


def write_toy(root):
    files = {
        "README.md": "# Toy\n",
        "notebooks/toy/01_line.py": TOY_NOTEBOOK.format(key="toy/01_line"),
        "notebooks/other/01_line.py": TOY_NOTEBOOK.format(key="other/01_line"),
        "data/studies.yaml": (
            "toy: {title: Toy, paper: None, claims: toy.csv}\nother: {title: Other, paper: None}\n"
        ),
        "data/published/toy.csv": (
            "claim,source,description,published,unit,tolerance\n"
            "toy.slope,table 1,The slope,2,ratio,0.1\n"
        ),
    }
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    shutil.copy(ROOT / "Snakefile", root)
    shutil.copytree(ROOT / "profiles", root / "profiles")
    for name in ("config/config.yaml", "rules/sweep.smk", "rules/course.smk", "docs/conf.py"):
        (root / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, root / name)
    shutil.copytree(ROOT / "docs" / "static", root / "docs" / "static")
    return root


@pytest.fixture
def toy(tmp_path):
    """The sources of the toy compendium, in a folder whose path holds a space and an accent."""
    return write_toy(tmp_path / "toy compendium é")


@pytest.fixture(scope="module")
def module_toy(tmp_path_factory):
    """The same, shared by the tests of one file."""
    return write_toy(tmp_path_factory.mktemp("shared") / "toy compendium é")


@pytest.fixture(scope="session")
def root():
    """The real compendium."""
    return ROOT
