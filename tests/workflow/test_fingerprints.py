"""What makes a job run again, and what does not."""

import shutil

import pytest

from hetmacro.workflow import dependencies, fingerprints
from hetmacro.workflow.dependencies import LIBRARY, notebook_inputs
from hetmacro.workflow.notebooks import Notebook, all_notebooks


@pytest.mark.parametrize(
    ("file", "addition", "reruns"),
    [
        ("lib/numerics/checks.py", "# A comment\n", False),
        ("lib/numerics/checks.py", "LIMIT = 1\n", True),
        ("lib/numerics/qz.py", "LIMIT = 1\n", False),
        ("lib/hank/household.py", "LIMIT = 1\n", False),
        ("lib/report/plotted.py", "LIMIT = 1\n", True),
        ("lib/report/hetmacro.mplstyle", "font.size: 9\n", True),
        ("lib/workflow/runner.py", "LIMIT = 1\n", True),
        ("lib/workflow/stable.py", "LIMIT = 1\n", True),
        ("requirements.txt", "numpy==2.0\n", True),
        ("mine.csv", "1\n", True),
        ("yours.csv", "1\n", False),
    ],
)
def test_an_edit_reruns_a_notebook_if_it_can_affect_it(toy, monkeypatch, file, addition, reruns):
    def fingerprint():
        for cached in (fingerprints._sources, fingerprints._module, fingerprints._environment):
            cached.cache_clear()
        notebook = Notebook(toy / "notebooks/toy/01_line.py")
        return fingerprints.notebook_fingerprint(toy, notebook, {"label": "mine.csv"})

    shutil.copytree(LIBRARY, toy / "lib", ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(fingerprints, "LIBRARY", toy / "lib")
    before = fingerprint()
    with (toy / file).open("a", encoding="utf-8") as stream:
        stream.write(addition)
    assert (fingerprint() != before) == reruns


def test_a_notebook_depends_only_on_the_packages_it_uses(toy, root):
    def packages(root, name):
        files = notebook_inputs(root, Notebook(root / "notebooks" / name))
        return {f.relative_to(LIBRARY).parts[0] for f in files if f.is_relative_to(LIBRARY)}

    assert packages(toy, "toy/01_line.py") == {"numerics", "report"}
    assert packages(root, "hank/03_shocks.py") == {"numerics", "report", "hank"}


def test_a_notebook_whose_optional_package_is_missing_is_left_out(root, monkeypatch, capsys):
    notebooks = all_notebooks(root)
    assert dependencies.runnable(notebooks) == notebooks
    monkeypatch.setattr(dependencies, "find_spec", lambda name: None)
    left_out = set(notebooks) - set(dependencies.runnable(notebooks))
    assert [notebook.key for notebook in left_out] == ["own/01_households"]
    assert "Leaving out own/01_households" in capsys.readouterr().err
