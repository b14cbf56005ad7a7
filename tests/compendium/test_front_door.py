"""The names that each method's package exports are explained, and its example runs."""

import doctest
import inspect
import re
from importlib import import_module

import pytest

PACKAGES = ["hank", "krusell_smith", "longrun", "markups", "perturbation"]
pytestmark = pytest.mark.parametrize("name", PACKAGES)


def test_the_example_prints_what_it_says(name):
    outcome = doctest.testmod(import_module(f"hetmacro.{name}"))
    assert outcome.attempted and not outcome.failed


def test_the_main_entries_have_examples_that_print_what_they_say(name):
    package, runner = import_module(f"hetmacro.{name}"), doctest.DocTestRunner()
    for exported in package.__all__:
        text = inspect.getdoc(getattr(package, exported))
        outcome = runner.run(doctest.DocTestParser().get_doctest(text, {}, exported, None, 0))
        assert not outcome.failed and (outcome.attempted or exported != "solve")


def test_every_argument_and_result_is_explained(name):
    package = import_module(f"hetmacro.{name}")
    for thing in (getattr(package, exported) for exported in package.__all__):
        text = inspect.getdoc(thing)
        headings = re.findall(r"^([\w, ]+)\n    \S", text.partition("\nReturns\n")[0], re.MULTILINE)
        assert ", ".join(headings).split(", ") == list(inspect.signature(thing).parameters), thing
        assert inspect.isclass(thing) or "\nReturns\n" in text, thing


def test_the_map_names_only_modules_that_exist_and_no_export_hides_one(name, root):
    package = import_module(f"hetmacro.{name}")
    modules = {file.stem for file in (root / "lib/hetmacro" / name).glob("[!_]*.py")}
    steps = package.__doc__.partition("\n- ")[2].partition("\n\n")[0]
    assert set(re.findall(r"`(\w+)`", steps)) <= modules
    assert modules.isdisjoint(package.__all__)
