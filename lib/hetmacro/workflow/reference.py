"""The book's pages of library reference, which Sphinx's autodoc fills in."""

from importlib import import_module
from pathlib import Path

from hetmacro.report.files import takes_paths


@takes_paths
def package_page(folder: Path) -> str:
    """The page of one package: its map, the names that it exports, and then each module."""
    package = f"hetmacro.{folder.name}"
    parts = [f"# `{package}`", _autodoc(package)]
    if hasattr(import_module(package), "__all__"):
        parts += ["## The main names", *map(_entry, _exported(package))]
    for file in sorted(folder.glob("[!_]*.py")):
        parts += [f"## `{file.stem}`", _autodoc(f"{package}.{file.stem}", ":members:")]
    return "\n\n".join(parts) + "\n"


def _exported(package: str) -> list[tuple[str, object]]:
    module = import_module(package)
    return [(f"{package}.{name}", getattr(module, name)) for name in module.__all__]


def _entry(exported: tuple[str, object]) -> str:
    name, thing = exported
    kind = "class" if isinstance(thing, type) else "function" if callable(thing) else "data"
    return _autodoc(name, kind=kind)


def _autodoc(name: str, *options: str, kind: str = "module") -> str:
    lines = [f".. auto{kind}:: {name}", ":no-index:", *options]
    return "```{eval-rst}\n" + "\n   ".join(lines) + "\n```"
