"""A hash of all that decides a job's outputs. Snakemake reruns the job when the hash changes.

It covers the code of each library module that the job can import, less comments and docstrings,
the versions of the packages beneath, and the content of each file that the notebook names.
"""

import ast
import hashlib
import os
import platform
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from hetmacro.report.files import read_text
from hetmacro.workflow.dependencies import LIBRARY, imported_names, statements
from hetmacro.workflow.notebooks import Notebook

_PACKAGES = ("numpy", "scipy", "numba", "pandas", "matplotlib", "ipykernel")
_HAS_DOCSTRING = ast.Module | ast.ClassDef | ast.FunctionDef


def notebook_fingerprint(root: Path, notebook: Notebook, values: Mapping[str, Any]) -> str:
    """The hash for a run of the notebook with these parameters."""
    code = code_fingerprint(root, *imported_names(notebook.code), "hetmacro.workflow.runner")
    files = [notebook.path, *named_files(root, notebook, values)]
    return _hash([code, *map(_content, files)])


def code_fingerprint(root: Path, *modules: str) -> str:
    """The hash for a job that imports these modules of the library."""
    reached = sorted(_reached(modules))
    styles = sorted({style for file in reached for style in file.parent.glob("*.mplstyle")})
    return _hash(
        [_environment(root), *(_module(file)[0] for file in reached), *map(read_text, styles)]
    )


def named_files(root: Path, notebook: Notebook, values: Mapping[str, Any]) -> list[Path]:
    """The files that the parameters or the code name, and the user's modules that it imports."""
    in_code = {text for text in notebook.strings if not text.startswith("build/")}  # has own rules
    items = (
        x for value in values.values() for x in (value if isinstance(value, tuple) else [value])
    )
    given = {text for text in items if isinstance(text, str)} - notebook.strings
    modules = {f"{name.partition('.')[0]}.py" for name in imported_names(notebook.code)}
    # os.path, unlike pathlib, takes any text without an error.
    paths = (root / os.path.expanduser(text) for text in in_code | given | modules)  # noqa: PTH111
    return sorted(path for path in paths if os.path.isfile(path))  # noqa: PTH113


def _reached(names: Iterable[str]) -> set[Path]:
    reached: set[Path] = set()
    waiting = {file for name in names for file in _sources(name)}
    while waiting:
        file = waiting.pop()
        reached.add(file)
        waiting |= {source for name in _module(file)[1] for source in _sources(name)} - reached
    return reached


@cache
def _sources(name: str) -> tuple[Path, ...]:
    """The files that Python runs to import a name such as hetmacro.hank.assets.bond."""
    first, *parts = name.split(".")
    stems = [LIBRARY.joinpath(*parts[:depth]) for depth in range(len(parts) + 1)]
    files = (file for stem in stems for file in (stem / "__init__.py", stem.with_suffix(".py")))
    return tuple(filter(Path.is_file, files)) if first == "hetmacro" else ()


@cache
def _module(file: Path) -> tuple[str, list[str]]:
    """A hash of a module's code, and the names that it imports."""
    tree = ast.parse(file.read_bytes())
    for node in statements(tree):
        if isinstance(node, _HAS_DOCSTRING) and ast.get_docstring(node, clean=False) is not None:
            del node.body[0]
    return _hash([ast.dump(tree)]), imported_names(tree)


@cache
def _environment(root: Path) -> str:
    lock = root / "requirements.txt"
    pins = [line for line in read_text(lock).splitlines() if "==" in line] if lock.is_file() else []
    return _hash([platform.python_version(), *map(version, _PACKAGES), *pins])


def _content(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _hash(parts: Iterable[str]) -> str:
    return hashlib.sha256("\n".join(parts).encode("utf-8")).hexdigest()[:16]
