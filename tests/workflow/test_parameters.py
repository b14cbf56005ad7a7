import pytest

from hetmacro.numerics.errors import DataError, ParameterError
from hetmacro.workflow.configuration import (
    arguments,
    configured_parameters,
    refuse_unknown_settings,
)
from hetmacro.workflow.notebooks import Notebook, all_notebooks
from hetmacro.workflow.parameters import converted, declared, read_parameters, validated


@pytest.fixture
def notebook(toy):
    return Notebook(toy / "notebooks/toy/01_line.py")


@pytest.mark.parametrize(
    ("name", "given", "expected"),
    [
        ("slope", "1e-6", 1e-6),
        ("slope", "3", 3.0),
        ("slope", 3, 3.0),
        ("points", "1e3", 1000),
        ("flipped", "false", False),
        ("flipped", "True", True),
        ("offsets", "[1, 2e-3]", (1.0, 0.002)),
        ("offsets", "(1,)", (1.0,)),
        ("offsets", "1,2", (1.0, 2.0)),
        ("offsets", "[]", ()),
        ("offsets", ["1", 2], (1.0, 2.0)),
        ("label", "no", "no"),
        ("label", "a=b", "a=b"),
        ("beta", "None", None),
        ("beta", "null", None),
        ("beta", "0.5", 0.5),
    ],
)
def test_values_take_the_declared_type(notebook, name, given, expected):
    assert repr(validated(notebook, {name: given})[name]) == repr(expected)


@pytest.mark.parametrize(
    ("name", "given"),
    [
        *(("slope", x) for x in ("nan", "inf", "steep", "true", "None", "0,9", "", [1])),
        ("points", "2.5"),
        ("flipped", "2"),
        ("offsets", "[1, x]"),
        ("offsets", "[1, 2"),
        ("beta", "high"),
    ],
)
def test_wrong_types_are_refused(notebook, name, given):
    with pytest.raises(ParameterError, match=f"^{name} must be"):
        validated(notebook, {name: given})


def test_a_derived_value_cannot_hide_in_the_parameters_cell(notebook):
    notebook.path.write_text(
        notebook.path.read_text(encoding="utf-8").replace("points = 3", "points = 2 * slope"),
        encoding="utf-8",
    )
    with pytest.raises(DataError, match="only `name = literal`"):
        declared(notebook)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_files_as_editors_save_them(notebook, tmp_path, encoding, newline):
    lines = ["slope: 1e-6  # très", "flipped:\tfalse", "offsets:", "  - 1", "  - 2", "beta: ~"]
    (tmp_path / "p.yaml").write_bytes(newline.join(lines).encode(encoding))
    values = validated(notebook, read_parameters(tmp_path / "p.yaml"))
    assert values == {"slope": 1e-6, "flipped": False, "offsets": (1.0, 2.0), "beta": None}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a: 1\na: 2", "line 2: a is given twice"),
        (b"a = 1", "name: value"),
        (b"a: [1\nb: 2", "line 2"),
        (b"PK\x03\x04\0\0", "not text"),
    ],
)
def test_unreadable_files_name_the_cause(tmp_path, content, message):
    (tmp_path / "p.yaml").write_bytes(content)
    with pytest.raises(DataError, match=message):
        read_parameters(tmp_path / "p.yaml")


def test_a_notebooks_configuration_beats_its_studys(toy):
    config = {"parameters": {"toy/01_line": {"slope": 5}, "toy": {"slope": 4, "points": 7}}}
    chosen = configured_parameters(all_notebooks(toy), config)
    assert chosen == {"toy/01_line": {"slope": 5.0, "points": 7}, "other/01_line": {}}


@pytest.mark.parametrize(
    ("parameters", "message"),
    [({"toys": {"slope": 1}}, "no study"), ({"toy": {"slop": 1}}, "Did you mean slope")],
)
def test_a_misspelt_configuration_is_refused(toy, parameters, message):
    with pytest.raises(ParameterError, match=message):
        configured_parameters(all_notebooks(toy), {"parameters": parameters})


def test_a_study_may_stand_at_the_top_of_the_configuration_but_not_contradict_it(toy):
    notebooks = all_notebooks(toy)
    config = {"parameters": {"toy": {"points": 7}}, "toy": {"slope": 4}}
    assert configured_parameters(notebooks, config)["toy/01_line"] == {"slope": 4, "points": 7}
    with pytest.raises(ParameterError, match="sets points for toy in two places"):
        configured_parameters(notebooks, config | {"toy": {"points": 8}})


@pytest.mark.parametrize(
    ("name", "message"),
    [("slope", "={slope: 1}"), ("paramters", "Did you mean parameters"), ("q", "The settings are")],
)
def test_no_setting_is_ignored(toy, name, message):
    refuse_unknown_settings(all_notebooks(toy), {"parameters": {}, "toy": {}}, {"parameters"})
    with pytest.raises(ParameterError, match=message):
        refuse_unknown_settings(all_notebooks(toy), {name: 1}, {"parameters"})


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ('"GDP (real)",h', "GDP (real)"),
        ("GDP (real), h", "GDP (real)"),
        ("('GDP (real)', 'h')", "GDP (real)"),
        ('"GDP, real",h', "GDP, real"),
        ("GDP: $bn [2012] #1,h", "GDP: $bn [2012] #1"),
    ],
)
def test_names_in_a_list_keep_their_punctuation_on_the_way_to_a_job(text, first):
    names = converted("columns", text, tuple[str, ...])
    assert names == (first, "h")
    passed_on = arguments({"columns": names})[1].partition("=")[2]
    assert converted("columns", passed_on, tuple[str, ...]) == names
