"""The core on plain arrays, in a two-period economy that can be solved by hand."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro.hank import Group, Hedge
from hetmacro.numerics.errors import ParameterError

GRID, R = np.linspace(0.0, 2.0, 9), 1.04


def cara(aversion, exposure, share, name="y"):
    """Households who consume R a + exposure * y at date 0, with constant absolute risk aversion."""
    W = np.exp(-aversion * R * GRID)
    dW, outcomes = {name: [-aversion * exposure * W]}, {"C": np.array([R * GRID])}
    mass = np.full(len(GRID), 1 / len(GRID))
    return Group(share=share, mass=mass, grid=GRID, R=R, W=W, dW=dW, outcomes=outcomes)


def test_risk_is_shared_in_proportion_to_tolerance():
    hedge = Hedge({"bold": cara(2.0, 1.0, 0.3), "shy": cara(5.0, 3.0, 0.7, name="z")})
    tolerance = 0.3 / 2 + 0.7 / 5
    J = hedge.corrections()
    for x, total, own in [("y", 0.3, {"bold": 1.0}), ("z", 2.1, {"shy": 3.0})]:
        assert hedge.common_factor({x: np.ones(1)}) == pytest.approx(-total / tolerance)
        for name, aversion in {"bold": 2.0, "shy": 5.0}.items():
            paid = total / tolerance / aversion - own.get(name, 0.0)
            assert_allclose(hedge.transfers({x: np.ones(1)})[name], paid)
            assert_allclose(J[name]["C"][x], [[paid]])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"W": np.ones(3)}, "W has the shape"),
        ({"grid": GRID[1:]}, "grid must be as long"),
        ({"mass": np.ones(9)}, "mass sums to 9"),
        ({"dW": {"y": np.ones(9)}}, "y needs finite numbers by date"),
        ({"W": np.exp(GRID)}, "does not fall"),
        ({"R": 1.1}, "the same return"),
    ],
)
def test_a_mistake_is_named(changes, message):
    group = cara(2.0, 1.0, 0.5)
    with pytest.raises(ParameterError, match=message):
        Hedge({"right": group, "wrong": replace(group, **changes)})


@pytest.mark.slow
def test_the_core_needs_no_sequence_jacobian():
    code = "import sys; from hetmacro import hank; sys.exit('sequence_jacobian' in sys.modules)"
    assert subprocess.call([sys.executable, "-c", code]) == 0
