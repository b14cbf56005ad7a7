"""The HTML book. The build calls `python -m hetmacro.workflow.book DIR`.

Sphinx reads a temporary copy of the compendium with the same layout, so links work in both.
"""

import gc
import re
import sys
import tempfile
from collections.abc import Iterable, Sequence
from importlib.util import find_spec
from pathlib import Path

import nbformat

from hetmacro.numerics.writing import write_whole
from hetmacro.report.claims import Study
from hetmacro.report.files import read_text, takes_paths
from hetmacro.workflow.book_chapter import as_chapter, downloads
from hetmacro.workflow.book_scorecard import searchable_scorecard
from hetmacro.workflow.chapters import Chapter, course
from hetmacro.workflow.dependencies import LIBRARY
from hetmacro.workflow.manifest import source_files
from hetmacro.workflow.notebooks import Notebook, all_notebooks
from hetmacro.workflow.publish import publish
from hetmacro.workflow.reference import package_page
from hetmacro.workflow.solutions import student_copy
from hetmacro.workflow.stable import stable, write_notebook
from hetmacro.workflow.summary import PAGES, label

Course = Sequence[tuple[Study, list[Chapter]]]

# The pages besides the chapters, in the order in which a reader needs them.
_BEFORE = {"Start here": "docs/students docs/teaching"}
_AFTER = {
    "Results": "docs/findings tables/scorecard docs/scoring gallery docs/exhibits",
    "Manual": "README docs/running docs/data docs/cluster docs/own-model docs/posing-a-model "
    "docs/two_assets docs/markups docs/performance docs/architecture CONTRIBUTING",
}


@takes_paths
def book_sources(root: Path) -> list[str]:
    """The files that the book shows or links to, as far as they exist."""
    outputs = (name for notebook in all_notebooks(root) for name in notebook.outputs)
    return [name for name in (*source_files(root), *outputs, *PAGES) if (root / name).is_file()]


@takes_paths
def assemble(root: Path, folder: Path) -> None:
    """Write all that Sphinx reads into the folder."""
    publish(root, folder, book_sources(root))
    studies = course(root)
    for study, chapters in studies:
        for chapter in chapters:
            executed = folder / chapter.notebook.executed_file
            cells = as_chapter(stable(nbformat.read(executed, 4)), study, chapter)
            write_whole(executed, nbformat.writes(cells))
    for package in sorted(file.parent for file in LIBRARY.glob("*/__init__.py")):
        write_whole(folder / "reference" / f"{package.name}.md", package_page(package))
    notebooks = [(study, [x.notebook for x in chapters]) for study, chapters in studies]
    write_whole(folder / "gallery.md", gallery(notebooks))
    write_whole(folder / "tables" / "scorecard.md", searchable_scorecard(root))
    write_whole(folder / "index.md", _home(folder, studies) + _contents(folder, studies))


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


def _home(folder: Path, studies: Course) -> str:
    """docs/home.md, with its links as seen from the root, and then the chapters."""
    page = folder / "docs" / "home.md"
    text = read_text(page) if page.is_file() else "# hetmacro\n"
    page.unlink(missing_ok=True)
    text = re.sub(r"\]\((?!https?:|#)", "](docs/", text).replace("](docs/../", "](")
    parts = [text.rstrip(), "## Contents"]
    for part, (study, chapters) in enumerate(studies, start=1):
        links = (f"- {x.number} [{x.notebook.title}]({x.notebook.executed_file})" for x in chapters)
        parts += [f"### {part}. {study.title}", study.citation, "\n".join(links)]
    return "\n\n".join(parts) + "\n"


def _contents(folder: Path, studies: Course) -> str:
    def pages(subfolder: str) -> list[str]:
        return [f"{subfolder}/{file.stem}" for file in sorted(folder.glob(f"{subfolder}/*.md"))]

    def present(parts: dict[str, str]) -> dict[str, list[str]]:
        return {
            k: [x for x in v.split() if (folder / f"{x}.md").exists()] for k, v in parts.items()
        }

    parts = present(_BEFORE)
    for part, (study, chapters) in enumerate(studies, start=1):
        parts[f"{part}. {study.title} ({study.key})"] = [
            f"notebooks/{x.notebook.key}" for x in chapters
        ]
    parts |= present(_AFTER)
    parts["Manual"] += [x for x in pages("docs") if not any(x in names for names in parts.values())]
    parts["Library reference"] = pages("reference")
    return "".join(
        f"\n:::{{toctree}}\n:hidden:\n:caption: {caption!r}\n\n" + "\n".join(names) + "\n:::\n"
        for caption, names in parts.items()
        if names
    )


def _write_downloads(root: Path, out: Path) -> None:
    for chapter in (chapter for _, chapters in course(root) for chapter in chapters):
        blank, solved = downloads(chapter)
        write_notebook(out / blank, student_copy(chapter.notebook))
        write_whole(out / solved, (root / chapter.notebook.executed_file).read_bytes())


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
    _write_downloads(root, out)


if __name__ == "__main__":
    gc.set_threshold(1_000_000)  # Sphinx keeps nearly all that it makes
    build(Path(), Path(sys.argv[1]))
