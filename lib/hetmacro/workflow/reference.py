"""The library reference, as Markdown made from the signatures and docstrings in the sources."""

import ast
from pathlib import Path

from hetmacro.report.files import takes_paths

Definition = ast.FunctionDef | ast.ClassDef


@takes_paths
def package_page(folder: Path) -> str:
    """The page of one package: each module with its public functions and classes."""
    parts = [f"# `hetmacro.{folder.name}`", _docstring(_parse(folder / "__init__.py"))]
    for file in sorted(folder.glob("[!_]*.py")):
        module = _parse(file)
        parts += [f"## `{file.stem}`", _docstring(module), *map(_entry, _public(module))]
    return "\n\n".join(filter(None, parts)) + "\n"


def _parse(file: Path) -> ast.Module:
    return ast.parse(file.read_bytes())


def _docstring(node: ast.Module | Definition) -> str:
    return ast.get_docstring(node) or ""


def _public(node: ast.Module | ast.ClassDef) -> list[Definition]:
    return [x for x in node.body if isinstance(x, Definition) and not x.name.startswith("_")]


def _entry(node: Definition, depth: int = 0) -> str:
    """One of Sphinx's Python directives. An outer directive needs a longer fence."""
    if isinstance(node, ast.ClassDef):
        fields = [ast.unparse(x) for x in node.body if isinstance(x, ast.AnnAssign)]
        kind, signature = "class", f"{node.name}({', '.join(fields)})" if fields else node.name
        members = [_entry(member, depth + 1) for member in _public(node)]
    else:
        is_property = any("property" in ast.unparse(x) for x in node.decorator_list)
        kind, members = "property" if is_property else "method" if depth else "function", []
        arguments = ast.unparse(node.args).removeprefix("self").removeprefix(", ")
        returns = f" -> {ast.unparse(node.returns)}" if node.returns else ""
        signature = node.name if is_property else f"{node.name}({arguments}){returns}"
    fence, body = ":" * (5 - depth), "\n\n".join([_docstring(node), *members])
    return f"{fence}{{py:{kind}}} {signature}\n:no-index:\n\n{body}\n{fence}"
