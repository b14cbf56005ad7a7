"""The HTML book. The build calls `python -m hetmacro.workflow.book DIR`.

Sphinx reads a temporary copy of the compendium with the same layout, so links work in both.
"""

import sys
import tempfile
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

from hetmacro.numerics.writing import write_whole
from hetmacro.report.claims import Study, studies
from hetmacro.report.files import read_text, takes_paths
from hetmacro.workflow.dependencies import LIBRARY
from hetmacro.workflow.manifest import source_files
from hetmacro.workflow.notebooks import Notebook, all_notebooks
from hetmacro.workflow.publish import publish
from hetmacro.workflow.reference import package_page
from hetmacro.workflow.solutions import with_folded_solutions
from hetmacro.workflow.stable import write_notebook
from hetmacro.workflow.summary import PAGES, label

_RESULTS = ("docs/findings", "tables/scorecard", "gallery", "docs/exhibits")


@takes_paths
def book_sources(root: Path) -> list[str]:
    """The files that the book shows or links to, as far as they exist."""
    outputs = (name for notebook in all_notebooks(root) for name in notebook.outputs)
    return [name for name in (*source_files(root), *outputs, *PAGES) if (root / name).is_file()]


@takes_paths
def assemble(root: Path, folder: Path) -> None:
    """Write all that Sphinx reads into the folder."""
    publish(root, folder, book_sources(root))
    notebooks = all_notebooks(root)
    course = [(s, [n for n in notebooks if n.study == s.key]) for s in studies(root).values()]
    for notebook in notebooks:
        executed = folder / notebook.executed_file
        write_notebook(executed, with_folded_solutions(Notebook(executed).read()))
    for package in sorted(file.parent for file in LIBRARY.glob("*/__init__.py")):
        write_whole(folder / "reference" / f"{package.name}.md", package_page(package))
    write_whole(folder / "gallery.md", gallery(course))
    write_whole(folder / "index.md", read_text(root / "README.md") + _contents(folder, course))
    (folder / "README.md").unlink()


def gallery(course: Iterable[tuple[Study, list[Notebook]]]) -> str:
    """A page of every figure, each with its caption and a link to its notebook."""
    parts = ["# Gallery"]
    for study, notebooks in course:
        parts.append(f"## {study.title}")
        parts += [
            f":::{{figure}} {exhibit.files(study.key)[0]}\n:figclass: gallery\n\n"
            f"[{label(exhibit).capitalize()}]({notebook.executed_file}). {exhibit.caption}\n:::"
            for notebook in notebooks
            for exhibit in notebook.exhibits
            if exhibit.kind == "figure"
        ]
    return "\n\n".join(parts) + "\n"


def _contents(folder: Path, course: Iterable[tuple[Study, list[Notebook]]]) -> str:
    def pages(subfolder: str) -> list[str]:
        return [f"{subfolder}/{file.stem}" for file in sorted(folder.glob(f"{subfolder}/*.md"))]

    parts = {
        **{study.title: [f"notebooks/{n.key}" for n in notebooks] for study, notebooks in course},
        "Results": [name for name in _RESULTS if (folder / f"{name}.md").exists()],
        "Manual": [name for name in pages("docs") if name not in _RESULTS]
        + [file.stem for file in folder.glob("CONTRIBUTING.md")],
        "Library reference": pages("reference"),
    }
    return "".join(
        f"\n:::{{toctree}}\n:hidden:\n:caption: {caption!r}\n\n" + "\n".join(names) + "\n:::\n"
        for caption, names in parts.items()
    )


@takes_paths
def build(root: Path, out: Path) -> None:
    """Run Sphinx, with any warning an error."""
    if not all(map(find_spec, ("myst_nb", "sphinx_book_theme", "sphinx-mathjax-offline"))):
        sys.exit("hetmacro: the book needs Sphinx: use ./reproduce.sh book, or the extra [book]")
    from sphinx.cmd.build import build_main

    with tempfile.TemporaryDirectory() as temporary:
        source, trees = Path(temporary, "source"), Path(temporary, "trees")
        assemble(root, source)
        folders = ["-c", source / "docs", "-d", trees, source, out]
        if build_main(["-q", "-W", "-b", "html", *map(str, folders)]):
            sys.exit("hetmacro: Sphinx found faults in the book, which this log lists")


if __name__ == "__main__":
    build(Path(), Path(sys.argv[1]))
