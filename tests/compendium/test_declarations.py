"""Each notebook's `parameters` cell keeps in step with the library's declarations."""

import ast
import symtable
from collections import UserDict
from pathlib import Path

import pytest

from hetmacro import markups
from hetmacro.workflow.notebooks import all_notebooks
from hetmacro.workflow.parameters import declared

NOTEBOOKS = all_notebooks(Path(__file__).parents[2])
pytestmark = pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda notebook: notebook.key)


class Watched(UserDict):
    """A notebook's globals, which note each name that is read."""

    def __init__(self, values):
        self.read = set()
        super().__init__(values)

    def __getitem__(self, name):
        self.read.add(name)
        return super().__getitem__(name)


def calls_on_globals(notebook):
    """Each call that takes `globals()`, and the names that the notebook imports."""
    imports = [node for node in notebook.code.body if isinstance(node, ast.ImportFrom)]
    imported = {}
    exec(compile(ast.Module(imports, []), notebook.key, "exec"), imported)
    for node in ast.walk(notebook.code):
        if isinstance(node, ast.Call) and list(map(ast.unparse, node.args)) == ["globals()"]:
            yield node, imported


def declarations(notebook):
    """By the notebook's name for it, the declaration of each field that it fills from globals."""
    found = {}
    for call, imported in calls_on_globals(notebook):
        function = eval(ast.unparse(call.func), imported)
        kind = getattr(function, "__self__", markups.Calibration)
        given = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
        prefix = given.pop("prefix", "")
        found |= {prefix + x: y for x, y in kind.declarations.items() if x not in given}
    return found


def test_comments_and_types_are_those_declared(notebook):
    ours = declarations(notebook)
    for name, parameter in declared(notebook).items():
        if name in ours:
            assert ours[name].meaning in parameter.meaning, name
            assert ours[name].kind in (parameter.kind, parameter.kind | None), name


def test_no_other_variable_is_taken_for_a_parameter(notebook):
    table = symtable.symtable(ast.unparse(notebook.code), notebook.key, "exec")
    variables = {x.get_name() for x in table.get_symbols() if x.is_assigned() or x.is_imported()}
    assert (variables - set(declared(notebook))) & set(declarations(notebook)) == set()


def test_every_default_is_in_its_range_and_every_parameter_is_used(notebook):
    cell = Watched({name: parameter.default for name, parameter in declared(notebook).items()})
    for call, imported in calls_on_globals(notebook):
        eval(ast.unparse(call), imported | {"globals": lambda: cell})
    names = (node for node in ast.walk(notebook.code) if isinstance(node, ast.Name))
    in_code = {node.id for node in names if isinstance(node.ctx, ast.Load)}
    assert set(cell) - cell.read - in_code == set()
