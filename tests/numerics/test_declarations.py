import inspect
from dataclasses import dataclass

import pytest

from hetmacro.numerics.declarations import FLAG, POSITIVE, Declared, parameter
from hetmacro.numerics.errors import ParameterError


@dataclass(frozen=True, kw_only=True)
class Farm(Declared):
    """A farm."""

    share: float = parameter(0.3, "(0, 1]", "land's share of output")
    fields: int = parameter(2, "[1, 9]", "number of fields")
    yields: tuple[tuple[float, ...], ...] = parameter(((1.0,),), POSITIVE, "by field and year")
    cap: float | None = parameter(None, POSITIVE, "most output, in goods")
    crop: str = parameter("rye", ("rye", "oats"), "what grows")
    fallow: bool = parameter(False, FLAG, "whether a field rests")


@dataclass(frozen=True, kw_only=True)
class Estate(Farm):
    """A larger farm."""

    fields: int = 8
    tenants: int = parameter(1, "[0, 5]", "number of tenants")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("share", 0.0),
        ("share", None),
        ("share", float("nan")),
        ("fields", 2.5),
        ("fields", 10),
        ("yields", ((1.0, -1.0),)),
        ("yields", (1.0,)),
        ("cap", -1.0),
        ("crop", "rice"),
        ("fallow", "no"),
    ],
)
@pytest.mark.parametrize("kind", [Farm, Estate])
def test_a_value_out_of_range_is_refused_by_name(kind, name, value):
    with pytest.raises(ParameterError, match=f"^{name} must"):
        kind(**{name: value})


def test_names_are_picked_out_by_prefix_and_others_take_precedence():
    names = {"share": 0.9, "my_share": 1.0, "my_fields": 3, "my_cap": 4.0, "my_horse": 1}
    assert Farm.from_names(names) == Farm(share=0.9)
    assert Estate.from_names(names, prefix="my_", cap=None) == Estate(share=1.0, fields=3)
    with pytest.raises(TypeError, match="horse"):
        Farm.from_names(names, horse=1)


def test_the_docstring_lists_inherited_parameters_with_their_ranges():
    text = inspect.getdoc(Estate)
    assert text.startswith("A larger farm.\n\nParameters\n----------\nshare\n")
    assert "Land's share of output. In (0, 1]." in text
    assert "tenants" in text and "tenants" not in inspect.getdoc(Farm)
