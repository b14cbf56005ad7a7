from matplotlib.figure import Figure

from hetmacro.workflow.publish import changed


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
            (tmp_path / folder / "results.csv").write_text(text)
        return changed(tmp_path / "new", tmp_path / "old", ["results.csv"]) != []

    assert not is_changed("id,value\na,0.1199427\nb,1e-15\n", "id,value\na,0.1199426\nb,-4e-16\n")
    assert is_changed("id,value\na,1.00e-8\n", "id,value\na,1.01e-8\n")
    assert is_changed("id,value\na,1\n", "id,value\nb,1\n")
    assert is_changed("", "id,value\na,1\n")
