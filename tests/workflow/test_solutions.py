import ast
import builtins
from pathlib import Path

import nbformat
import pytest

from hetmacro.workflow.notebooks import Notebook, all_notebooks, tags
from hetmacro.workflow.solutions import without_solutions
from hetmacro.workflow.stable import write_notebook


def bound_names(code):
    for node in ast.walk(code):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.alias):
            yield node.asname or node.name
        elif isinstance(node, ast.arg):
            yield node.arg
        elif isinstance(node, ast.FunctionDef | ast.ClassDef | ast.ExceptHandler):
            yield node.name


@pytest.mark.parametrize("notebook", all_notebooks(Path(__file__).parents[2]), ids=lambda n: n.key)
def test_a_student_copy_has_room_for_each_answer_and_needs_no_solution(notebook, tmp_path):
    write_notebook(tmp_path / "copy.ipynb", without_solutions(notebook.read()))
    nbformat.validate(nbformat.read(tmp_path / "copy.ipynb", 4))
    copy = Notebook(tmp_path / "copy.ipynb")
    cells = copy.read().cells
    assert not any("solution" in tags(cell) for cell in cells)
    answers = [cells[k + 1].source for k, cell in enumerate(cells) if "exercise" in tags(cell)]
    assert set(answers) == {"# Your answer"}
    used = {node.id for node in ast.walk(copy.code) if isinstance(node, ast.Name)}
    assert used - set(bound_names(copy.code)) - set(dir(builtins)) == set()
