"""A user's own model: the manual's code, and the messages for a model posed wrongly."""

import re
from dataclasses import replace

import numpy as np
import pytest

from hetmacro.longrun import solvers
from hetmacro.longrun.errors import ModelError
from hetmacro.longrun.model import Model, guess
from hetmacro.numerics.errors import ParameterError

PRICE = Model(
    states=["d"],
    jumps=["p"],
    shocks=["d"],
    transition=lambda now, eps, surprise: {"d": 0.5 * now.d + 0.1 * eps.d},
    equations=lambda now, ahead: [0.9 * ahead.p + now.d - now.p],
)


@pytest.fixture(scope="module")
def manual(root):
    page = (root / "docs" / "posing-a-model.md").read_text(encoding="utf-8")
    names = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, flags=re.DOTALL)), names)
    return names


def test_the_manual_runs_and_does_what_it_says(manual):
    assert manual["calibrated"]["r"] == 0.02
    recalibrated = manual["start"].changed(beta=manual["calibrated"]["beta"])
    assert solvers.relaxation(recalibrated)["r"] == pytest.approx(0.02, abs=1e-8)
    assert manual["skewed"]["r"] < manual["rule"]["r"]
    assert manual["paths"]["c"].shape == (200, 50)


def test_the_manuals_model_with_log_utility_is_brock_and_mirmans(manual, monkeypatch):
    monkeypatch.setitem(manual, "gamma", 1.0)
    rule, alpha, beta = solvers.homotopy(manual["start"]), manual["alpha"], 0.96
    assert rule["k"] == pytest.approx(np.log(alpha * beta) / (1 - alpha))
    assert rule["r"] == pytest.approx(-np.log(beta) - manual["sigma"] ** 2 / 2)
    np.testing.assert_allclose(rule.Psi[0], [alpha, 1])


@pytest.mark.parametrize(
    "change, message",
    [
        ({"equations": lambda now, ahead: []}, "1 jumps but 0 equations"),
        ({"equations": lambda now, ahead: now.p}, "must return a list"),
        ({"equations": lambda now, ahead: [now.price]}, "'price' is not one of d, p"),
        ({"equations": lambda now, ahead: [ahead.p**2 - now.p]}, "equation 1 is not linear"),
        ({"equations": lambda now, ahead: [now.d * ahead.p - 1]}, "constant coefficients"),
        ({"equations": lambda now, ahead: [np.log(now.p - 3)]}, "equation 1 is not finite"),
        ({"equations": lambda now, ahead: [np.abs(now.p) - 2]}, "without abs"),
        ({"transition": lambda now, eps, surprise: {}}, "dict with keys d"),
        ({"transition": lambda now, eps, surprise: {"d": eps.d**2}}, "law of d is not linear"),
        ({"transition": lambda now, eps, surprise: {"d": surprise.d}}, "Lambda Psi is singular"),
        ({"jumps": ["d"]}, "used twice: d"),
        ({"states": "d"}, "list of one or more names"),
        ({"floors": {"p": 0.0}}, "'p' is not one of d"),
        ({"jumps": [f"p{k}" for k in range(3000)]}, "exceed the limit"),
    ],
)
def test_a_fault_in_the_model_is_named(change, message):
    with pytest.raises(ModelError, match=message):
        solvers.newton(guess(replace(PRICE, **change), {"d": 1.0, "p": 1.0}))


def test_a_fault_in_the_guess_is_named():
    with pytest.raises(ParameterError, match="p must be a finite number"):
        guess(PRICE, {"p": np.nan})
    with pytest.raises(ParameterError, match="slope of p on d must be a finite number"):
        guess(PRICE, {}, {("p", "d"): np.nan})
    with pytest.raises(ModelError, match="'d' is not one of p"):
        guess(PRICE, {}, {("d", "p"): 1.0})
    with pytest.raises(ParameterError, match="as many"):
        solvers.newton(guess(PRICE, {}), hold=["p"])
    with pytest.raises(ParameterError, match="only parameters"):
        solvers.newton(guess(PRICE, {}), hold=["p"], free=["d"])
