"""`hetmacro grade` and `hetmacro key`, on a notebook that takes no time to run."""

import csv
import io
import json
import os

import nbformat
import pytest

from hetmacro.workflow.cli import main
from hetmacro.workflow.kernel import environment
from hetmacro.workflow.notebooks import Notebook
from hetmacro.workflow.solutions import without_solutions

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("warm")]

LESSON = """\
# %% [markdown]
# # Sums

# %% tags=["parameters"]
x = 3.0

# %%
class Report:  # the real one would take seconds to import
    def __init__(self, name): ...


report = Report("toy/02_sums")
y = x + 1
"""
EXERCISE = """
# %% [markdown] tags=["exercise"]
# ### Exercise {n}: a power

# %% tags=["solution"]
power_{n} = y**{n}  # fill in

# %% tags=["check"]
report.mark({n}, power_{n}=power_{n}, hint="Use y.")
"""


@pytest.fixture(scope="module")
def source(module_toy):
    path = module_toy / "notebooks/toy/02_sums.py"
    path.write_text(LESSON + "".join(EXERCISE.format(n=n) for n in (1, 2, 3)), encoding="utf-8")
    with environment({"HETMACRO_ROOT": os.fspath(module_toy)}):
        assert main(["key", "toy/02_sums", "--out", str(module_toy / "data/answers")]) == 0
        yield Notebook(path)


def submit(path, cells, *edits):
    text = nbformat.writes(cells)
    for old, new in edits:
        assert old in text
        text = text.replace(old, json.dumps(new)[1:-1])
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")


def graded(capsys, *arguments):
    """For each file's stem, its marks and its messages."""
    capsys.readouterr()
    assert main(["grade", *map(str, arguments)]) == 0
    reader = csv.DictReader(io.StringIO(capsys.readouterr().out))
    assert reader.fieldnames == ["file", "exercise", "passed", "message"]
    marks, messages = {}, {}
    for row in reader:
        name = Notebook(row["file"]).path.stem
        marks.setdefault(name, []).append({"true": 1, "false": 0}[row["passed"]])
        messages.setdefault(name, []).append(row["message"])
    return marks, messages


def test_a_folder_of_submissions(source, tmp_path, capsys):
    solved, blank = source.read(), without_solutions(source.read())
    submit(tmp_path / "Zoë, solved.ipynb", solved)
    submit(tmp_path / "late" / "blank.ipynb", blank)
    submit(tmp_path / ".ipynb_checkpoints" / "old.ipynb", blank)
    submit(tmp_path / "wrong.ipynb", solved, ("y**2", "x**2"), ("y**3", "[y**3] * 2"))
    submit(
        tmp_path / "no checks.ipynb", blank, ("report.mark(", "dict(); ("), ("y = x + 1", "y = 4")
    )
    submit(tmp_path / "own x.ipynb", solved, ("x = 3.0", "x = 7.0"))
    (tmp_path / "cut.ipynb").write_text(nbformat.writes(solved)[:200], encoding="utf-8")
    submit(tmp_path / "other.ipynb", nbformat.v4.new_notebook())

    marks, messages = graded(capsys, tmp_path)
    assert marks == {
        "Zoë, solved": [1, 1, 1],
        "blank": [0, 0, 0],
        "wrong": [1, 0, 0],
        "no checks": [0, 0, 0],
        "own x": [1, 1, 1],
        "cut": [0],
        "other": [0],
    }
    assert messages["wrong"][1:] == [
        "power_2 is not right. Use y.",
        "power_3 should be one number, not 2 numbers. Use y.",
    ]
    assert "cannot be read" in messages["cut"][0] and "none of our" in messages["other"][0]


@pytest.mark.parametrize(
    ("accident", "message"),
    [
        ("while True: print('x' * 1000)", "ran out of time"),
        ("import os; os._exit(1)", "made Python crash"),
        ("y = report = None; exit()", "SystemExit"),
        ("input()", "StdinNotImplementedError"),
        ("def (", "SyntaxError"),
    ],
)
def test_an_accident_in_one_answer_spoils_no_other(source, tmp_path, capsys, accident, message):
    submit(tmp_path / "a.ipynb", source.read(), ("power_2 = y**2", accident))
    marks, messages = graded(capsys, tmp_path, "--timeout", 3)
    assert marks == {"a": [1, 0, 1]}
    assert message in messages["a"][1]


def test_an_endless_lesson_spoils_no_other_file(source, tmp_path, capsys):
    submit(tmp_path / "a.ipynb", source.read(), ("y = x + 1", "while True: pass"))
    marks, messages = graded(capsys, tmp_path / "a.ipynb", source.path, "--timeout", 3)
    assert marks == {"a": [0, 0, 0], "02_sums": [1, 1, 1]}
    assert "before the exercises ran out of time" in messages["a"][0]


def test_a_key_at_other_parameters_defeats_a_copied_number(source, tmp_path, capsys):
    assert main(["key", "toy/02_sums", "-p", "x=5", "--out", str(tmp_path / "keys")]) == 0
    submit(tmp_path / "a.ipynb", source.read(), ("y**2", "16.0"))
    assert graded(capsys, tmp_path / "a.ipynb", "--keys", tmp_path / "keys")[0] == {"a": [1, 0, 1]}


def test_bad_arguments_are_refused_before_anything_runs(source, tmp_path, capsys):
    cases = {
        "no file or folder": [source.path, tmp_path / "missing"],
        "no .ipynb file": [tmp_path],
        "has no keys": [source.path, "--keys", tmp_path],
        "timeout must": [source.path, "--timeout", 0],
    }
    for message, arguments in cases.items():
        assert main(["grade", *map(str, arguments)]) == 1
        printed = capsys.readouterr()
        assert message in printed.err and printed.out == ""
