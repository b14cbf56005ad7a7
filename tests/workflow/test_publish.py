import nbformat
import pytest
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_notebook
from PIL import Image

from hetmacro.report.files import write_whole
from hetmacro.workflow.publish import changed, publish
from hetmacro.workflow.stable import stable, write_notebook

FIGURE = [f"figures/toy/fig01_line.{suffix}" for suffix in ("csv", "png", "pdf")]


def test_a_pdf_is_published_when_it_looks_different_or_is_damaged(tmp_path):
    for name, end in {"old": 0.777, "noise": 0.777 + 1e-8, "moved": 0.778}.items():
        figure = Figure()
        figure.subplots().plot([0, 1, end])
        (tmp_path / name).mkdir()
        figure.savefig(tmp_path / name / "a.pdf", metadata={"CreationDate": None})
    old = tmp_path / "old"
    assert (tmp_path / "noise/a.pdf").read_bytes() != (old / "a.pdf").read_bytes()
    assert changed(tmp_path / "noise", old, ["a.pdf"]) == []
    assert changed(tmp_path / "moved", old, ["a.pdf"]) == ["a.pdf"]
    (old / "a.pdf").write_bytes((old / "a.pdf").read_bytes()[:-50])
    assert changed(tmp_path / "noise", old, ["a.pdf"]) == ["a.pdf"]


def test_numbers_are_published_unless_only_their_rounding_changed(tmp_path):
    def is_changed(old, new):
        for folder, text in {"old": old, "new": new}.items():
            (tmp_path / folder).mkdir(exist_ok=True)
            (tmp_path / folder / "results.csv").write_text(text, encoding="utf-8")
        return changed(tmp_path / "new", tmp_path / "old", ["results.csv"]) != []

    assert not is_changed("id,value\na,0.1199427\nb,1e-15\n", "id,value\na,0.1199426\nb,-4e-16\n")
    assert is_changed("id,value\na,1.00e-8\n", "id,value\na,1.01e-8\n")
    assert is_changed("id,value\na,1\n", "id,value\nb,1\n")
    assert is_changed("", "id,value\na,1\n")


def draw(folder, *, end=0.777, label="x", colour="C0"):
    """The three files of a figure, as a job leaves them."""
    figure = Figure()
    ax = figure.subplots()
    ax.plot([0, 1, end], color=colour)
    ax.set_xlabel(label)
    (folder / "figures/toy").mkdir(parents=True)
    write_whole(folder / FIGURE[0], f"panel,series,x,y\n1,1,1,1\n1,1,2,{end}\n")
    figure.savefig(folder / FIGURE[1])
    figure.savefig(folder / FIGURE[2], metadata={"CreationDate": None})
    return folder


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        ({"end": 0.777 + 2e-5}, []),
        ({"end": 0.778}, FIGURE),
        ({"end": -0.777}, FIGURE),
        ({"label": "y"}, FIGURE[1:]),
        ({"colour": "C1"}, FIGURE[1:]),
    ],
)
def test_a_figure_is_published_when_its_data_or_its_looks_change(tmp_path, edit, expected):
    assert changed(draw(tmp_path / "new", **edit), draw(tmp_path / "old"), FIGURE) == expected


def test_a_few_snapped_pixels_are_no_change_but_a_damaged_picture_is(tmp_path):
    old, new = draw(tmp_path / "old"), draw(tmp_path / "new")
    image = Image.open(new / FIGURE[1])
    image.paste("black", (10, 10, 11, 200))
    image.save(old / FIGURE[1])
    assert changed(new, old, FIGURE) == []
    (old / FIGURE[1]).write_bytes((new / FIGURE[1]).read_bytes()[:500])
    assert changed(new, old, FIGURE) == [FIGURE[1]]


@pytest.mark.parametrize(
    ("edit", "is_kept"),
    [
        (lambda cells: None, False),
        (lambda cells: cells[0].update(execution_count=7), False),
        (lambda cells: cells[0].update(source="mine"), True),
        (lambda cells: cells.append(new_code_cell("mine")), True),
        (lambda cells: cells.pop(), True),
    ],
)
def test_an_edited_notebook_is_kept_beside_its_replacement(tmp_path, capsys, edit, is_kept):
    write_notebook(tmp_path / "new/a.ipynb", new_notebook(cells=[new_code_cell("new")]))
    for number in (1, 2):
        write_notebook(tmp_path / "a.ipynb", new_notebook(cells=list(map(new_code_cell, "12"))))
        opened = nbformat.read(tmp_path / "a.ipynb", 4)
        edit(opened.cells)
        nbformat.write(opened, tmp_path / "a.ipynb")
        publish(tmp_path / "new", tmp_path, ["a.ipynb"])
        copy = tmp_path / f"a.edited-{number}.ipynb"
        assert (copy.name in capsys.readouterr().err) == is_kept
        assert (copy.exists() and nbformat.read(copy, 4) == opened) == is_kept


def test_an_inserted_cell_renames_no_other():
    def ids(*sources):
        return [c.id for c in stable(new_notebook(cells=list(map(new_code_cell, sources)))).cells]

    assert ids("first", "a", "b", "a")[1:] == ids("a", "b", "a")
    assert len(set(ids("a", "b", "a"))) == 3
