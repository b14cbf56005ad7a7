"""The book's pages of library reference, which Sphinx's autodoc fills in."""

import inspect
from importlib import import_module
from pathlib import Path

from hetmacro.report.files import takes_paths


@takes_paths
def package_page(folder: Path) -> str:
    """The page of one package: its map, the names that it exports, and then each module."""
    package = f"hetmacro.{folder.name}"
    parts = [f"# `{package}`", _autodoc(package)]
    module = import_module(package)
    exported = {f"{package}.{x}": getattr(module, x) for x in getattr(module, "__all__", ())}
    parts += ["## The main names"] if exported else []
    for name, thing in exported.items():
        if inspect.isclass(thing) or inspect.isfunction(thing):
            parts.append(_autodoc(name, kind="class" if inspect.isclass(thing) else "function"))
    for file in sorted(folder.glob("[!_]*.py")):
        parts += [f"## `{file.stem}`", _autodoc(f"{package}.{file.stem}", ":members:")]
    return "\n\n".join(parts) + "\n"


def _autodoc(name: str, *options: str, kind: str = "module") -> str:
    lines = [f".. auto{kind}:: {name}", ":no-index:", *options]
    return "```{eval-rst}\n" + "\n   ".join(lines) + "\n```"
