"""The files on which a notebook depends, so that an edit reruns only what it can affect."""

import ast
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import hetmacro
from hetmacro.report.claims import claim_files, studies
from hetmacro.workflow.notebooks import Notebook

LIBRARY = Path(hetmacro.__file__).resolve().parent


def imported_packages(code: ast.AST) -> set[str]:
    """The packages of the library that some code imports."""
    names = []
    for node in ast.walk(code):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    return {name.split(".")[1] for name in names if name.startswith("hetmacro.")}


@cache
def packages_used_by(package: str) -> set[str]:
    """The other packages that a package of the library imports."""
    modules = (ast.parse(file.read_bytes()) for file in (LIBRARY / package).rglob("*.py"))
    return set().union(*map(imported_packages, modules)) - {package}


def library_files(packages: Iterable[str]) -> list[Path]:
    """The sources of these packages and of all that they import."""
    reached, waiting = set(), set(packages)
    while waiting:
        package = waiting.pop()
        reached.add(package)
        waiting |= packages_used_by(package) - reached
    files = (file for package in reached for file in (LIBRARY / package).rglob("*"))
    return sorted(file for file in files if file.suffix in (".py", ".mplstyle"))


def notebook_inputs(root: Path, notebook: Notebook) -> list[Path]:
    """Its source, the library that it uses, its claims, and the data files that it names."""
    strings = (node.value for node in ast.walk(notebook.code) if isinstance(node, ast.Constant))
    named = {Path(text).name for text in strings if isinstance(text, str)}
    data = sorted(file for file in (root / "data").glob("*.*") if file.name in named)
    library = library_files(imported_packages(notebook.code))
    return [notebook.path, *library, *claim_files(root, studies(root)[notebook.study]), *data]
