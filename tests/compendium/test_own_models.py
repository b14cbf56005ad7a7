"""The worked examples, as their notebooks pose them, against closed forms and published rules."""

import ast
import re
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro import longrun, perturbation
from hetmacro.longrun import solvers
from hetmacro.numerics.errors import SingularPencilError
from hetmacro.workflow.notebooks import find_notebook


def posed(name, tag, cells=1, **parameters):
    """The names that the first cells with a tag define."""
    notebook, names = find_notebook(f"own/{name}"), {}
    imports = [node for node in notebook.code.body if isinstance(node, ast.Import | ast.ImportFrom)]
    exec(compile(ast.Module(imports, []), name, "exec"), names)
    exec(notebook.sources(tag="parameters")[0], names)
    names |= parameters
    exec("\n".join(notebook.sources(tag=tag)[:cells]), names)
    return names


@pytest.mark.parametrize("name", ["01_households", "02_risky_steady_state", "03_many_agents"])
def test_the_user_writes_under_forty_lines(name):
    lines = "\n".join(find_notebook(f"own/{name}").sources(tag="yours")).splitlines()
    assert 20 < len([line for line in lines if line.strip()]) < 40


@pytest.mark.parametrize("solve", [longrun.solve, longrun.newton, solvers.relaxation])
@pytest.mark.parametrize("seed", range(6))
def test_two_countries_hold_devereux_and_sutherlands_portfolio(seed, solve):
    rng = np.random.default_rng(seed)
    beta, zeta, gamma = rng.uniform([0.9, 0.0, 0.7], [0.99, 0.95, 5])
    y, m = rng.uniform(0.001, 0.004, 2)
    values = {"beta": beta, "zeta": zeta, "gamma": gamma, "eta": 0.02 * (seed % 2)}
    model = posed("02_risky_steady_state", "yours", **values)["two_countries"]({"y": y, "m": m})
    rule = solve(longrun.guess(model, {"b": rng.normal(), "c": 0.01 * (seed > 2), "z": -0.03}))
    assert rule["b"] == pytest.approx(-beta * y**2 / (2 * (y**2 + m**2) * (1 - beta * zeta)), 2e-3)


def test_an_equation_that_is_redundant_even_with_risk_is_refused():
    model = posed("02_risky_steady_state", "yours")["two_countries"]({"y": 0.01, "m": 0.01})

    def repeating(now, ahead):
        rows = model.equations(now, ahead)
        return [*rows[:3], rows[2], *rows[4:]]

    with pytest.raises(SingularPencilError, match="no value for b: look for a redundant"):
        longrun.solve(longrun.guess(replace(model, equations=repeating), {}))


def test_bansal_and_yaron_match_their_log_linear_solution():
    rule = posed("02_risky_steady_state", "long-run-risk")["prices"]
    assert_allclose([rule["q"], rule["q_d"]], [6.241755, 5.488397], atol=1e-6)
    assert_allclose([1200 * rule["r"], 1200 * rule["premium"]], [2.5812, 5.5363], atol=1e-4)


def test_the_growth_model_has_schmitt_grohe_and_uribes_printed_rule():
    rule = posed("03_many_agents", "growth")["rule"]
    terms = [("k",), ("a",), ("k", "k"), ("k", "a"), ("a", "a"), ("sigma", "sigma")]
    c, k = (
        [perturbation.derivative(f, *x, n_agents=1) for x in terms] for f in (rule.c, rule.k_next)
    )
    assert_allclose([rule.c.constant, rule.k.constant], [-0.8734, -1.7932], atol=5e-5)
    assert_allclose(c, [0.2525, 0.8417, -0.0051, -0.0341 / 2, -0.0569, -0.1921], atol=5e-5)
    assert_allclose(k, [0.4191, 1.3970, -0.0070, -0.0467 / 2, -0.0778, 0.4820], atol=5e-5)


def test_countries_that_are_alike_and_share_one_shock_are_one_country():
    model = posed("03_many_agents", "yours", order=1, phi=2.0, beta=0.97)["model"]
    assert model.states["k"] == pytest.approx(1, abs=1e-12)
    many = replace(model, own_shocks={"own": perturbation.normal(0.0)})
    one = replace(
        many,
        own_states={},
        common_states=many.own_states,
        choices={},
        prices=many.unknowns,
        own_shocks={},
        common_shocks=many.shocks,
    )
    paths = []
    for x in (perturbation.solve(many, order=3, n_agents=7), perturbation.solve(one, order=3)):
        paths.append(perturbation.impulse_response(x, {"c": x.now.c}, "world", periods=20)["c"])
    assert_allclose(*paths, rtol=1e-9)
    assert perturbation.simulate(x, {"c": x.now.c}, periods=5, seed=0)["c"].shape == (5, 1)


@pytest.mark.slow
@pytest.mark.parametrize("block", range(2))
def test_the_manuals_examples_run(root, block, capsys):
    page = (root / "docs/own-model.md").read_text(encoding="utf-8")
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[block], {})
    printed = capsys.readouterr().out
    assert printed and "nan" not in printed
