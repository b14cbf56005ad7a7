"""What a user's own model needs: a steady state, responses, NumPy, preferences and warnings."""

import math
import warnings
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro import perturbation
from hetmacro.numerics.errors import ConvergenceError, ParameterError
from hetmacro.perturbation import Model, economy, mean, normal
from hetmacro.perturbation.divergence import DivergenceWarning, warn_if_diverging
from hetmacro.perturbation.model import Variables
from hetmacro.perturbation.rings import Ring
from hetmacro.perturbation.series import variables

ALPHA, BETA, RHO = 0.4, 0.9, 0.7


def conditions(now, expect_next):
    output = np.exp(now.a + ALPHA * now.k)
    return {
        "budget": now.c + np.exp(now.k_next) - output,
        "euler": BETA * now.c * expect_next(ALPHA * output / np.exp(now.k) / now.c) - 1,
    }


# Brock and Mirman's economy, one for each agent: log k' = log(alpha beta) + a + alpha log k.
FARMS = Model(
    own_states={"k": -1.0, "a": 0.3},
    choices={"c": 0.5, "k_next": -1.0},
    own_shocks={"e": normal(0.1)},
    transition=lambda now, shocks: {"k": now.k_next, "a": RHO * now.a + shocks.e},
    residuals=conditions,
)


def test_the_steady_state_and_responses_have_their_closed_forms():
    model = perturbation.steady_state(FARMS)
    assert model.states == pytest.approx({"k": np.log(ALPHA * BETA) / (1 - ALPHA), "a": 0})
    x = perturbation.solve(model, order=6, n_agents=4)
    shown = {"c": x.now.c / model.choices["c"], "mean": mean(x.now.a)}
    found = perturbation.impulse_response(x, shown, "e", periods=12, size=-0.05)
    t = np.arange(1, 13)
    assert_allclose(found["c"], np.expm1(-0.05 * (RHO**t - ALPHA**t) / (RHO - ALPHA)), atol=1e-11)
    assert_allclose(found["mean"], -0.05 * RHO ** (t - 1) / 4)
    assert perturbation.impulse_response(x, {"a": x.now.a}, "e", periods=1)["a"] == pytest.approx(
        0.1
    )


def test_the_steady_state_of_the_papers_economy_is_found_from_afar():
    model = economy.model(economy.PAPER)
    rough = replace(model, own_states={"k": 2.5, "b": 0.1, "psi": 1.0}, prices={"p": 0.9})
    found = perturbation.steady_state(rough)
    assert found.states | found.unknowns == pytest.approx(model.states | model.unknowns)


@pytest.mark.parametrize(
    "f",
    [
        *(np.exp, np.expm1, np.exp2, np.log, np.log1p, np.log2, np.log10, np.sqrt, np.cbrt),
        *(np.square, np.reciprocal, np.sin, np.cos, np.sinh, np.cosh, np.tanh, np.negative),
        lambda x: 3**x,
        lambda x: x**x,
        lambda x: np.power(x, 1.5) / np.float64(2) - np.float64(3) ** x + np.array(2.0) * x,
    ],
)
def test_numpys_functions_have_their_taylor_series(f):
    series = f(0.8 + variables(Ring(order=12, common=["x"]))["x"])
    assert np.polyval(series.coefficients[::-1], 0.1) == pytest.approx(f(0.9), abs=1e-9)


def with_preferences(beta, gamma):
    """The paper's economy, in which beta and gamma are states that never change."""
    model = economy.model(economy.PAPER)

    def residuals(now, expect_next):
        tastes = Variables(**vars(economy.PAPER) | {"beta": now.beta, "gamma": now.gamma})
        tastes.k_ss = economy.PAPER.k_ss
        R, w = economy.factor_prices(tastes, mean(now.k), now.z)
        u_c = now.c**-now.gamma
        on_capital, on_bonds = economy.penalties_per_unit(tastes, now.k_next, now.b_next, now.p)
        return model.residuals(now, expect_next) | {
            "capital": now.beta * (expect_next(R * u_c) - on_capital) - u_c,
            "bonds": now.beta * (expect_next(u_c) - on_bonds) - now.p * u_c,
        }

    def transition(now, shocks):
        return model.transition(now, shocks) | {"beta": now.beta, "gamma": now.gamma}

    states = {**model.own_states, "beta": beta, "gamma": gamma}
    return replace(model, own_states=states, transition=transition, residuals=residuals)


def test_agents_may_differ_in_preferences():
    x = perturbation.solve(with_preferences(0.95, 2.0), order=2, n_agents=100)
    d = x.deviations
    found = [x.now.c.coefficient(term) for term in (d.beta, d.gamma, d.gamma * d.k)]
    assert_allclose(found, [-1.4559341, 0, -0.0420798], atol=1e-7)


def test_the_long_run_of_agents_who_differ_for_good():
    def transition(now, shocks):
        return {"x": 0.5 * now.x + now.level + shocks.e, "level": now.level}

    model = Model(
        own_states={"x": 2.0, "level": 1.0},
        choices={"y": 2.0},
        own_shocks={"e": normal(0.3)},
        transition=transition,
        residuals=lambda now, expect_next: {"y": now.y - expect_next(now.x)},
    )
    x, levels = perturbation.solve(model, order=2, n_agents=3), np.array([0.5, 1.0, 2.5])
    found = perturbation.long_run_mean(x, x.now.x**2, {"level": levels})
    assert found == pytest.approx(np.mean(4 * levels**2) + 0.09 / 0.75)
    path = perturbation.simulate(x, {"x": x.now.x}, periods=2000, seed=0, start={"level": levels})
    assert_allclose(path["x"].mean(axis=0), 2 * levels, atol=0.05)


def test_a_diverging_series_says_at_which_order():
    x = perturbation.solve(perturbation.steady_state(FARMS), order=6, n_agents=2)
    pole = 1 / (1 + 3.5 * x.now.a)  # its mean has the terms 1, 3 and 15 times 0.24^n
    with pytest.warns(DivergenceWarning, match="from order 6 on"):
        perturbation.long_run_mean(x, pole)
    with pytest.warns(DivergenceWarning, match="function 2 at these states diverges from order 3"):
        perturbation.evaluate(x, [x.now.c, pole], {"a": [0.4, 0.0]})
    with pytest.warns(DivergenceWarning, match="the path of pole"):
        perturbation.simulate(x, {"pole": pole}, periods=200, seed=0)
    with warnings.catch_warnings(action="error"):
        perturbation.long_run_mean(x, x.now.c)
        perturbation.evaluate(x, [x.now.c, pole], {"a": [0.1, 0.0]})


@pytest.mark.parametrize(
    ("terms", "order"),
    [
        ([0, 0, 27.2, 0, -32.8, 0, 38.0], 4),
        ([0, 0, 27.2, 0, -32.8, 0], 4),
        ([0, 0, 27.2, 1, -32.8, 2], 4),
        ([5, 1, 0.1, 0.01, 0.2], 4),
        ([5, 0, 1, 0.001, 0.1, 0.0001, 0.01], None),
        ([0, 0, 1e-17, 0, 3.0], None),
        ([1, 1e-4, 0.1], None),
    ],
)
def test_which_terms_count_as_growing(terms, order):
    with warnings.catch_warnings(record=True, action="always") as caught:
        warn_if_diverging("it", np.array(terms))
    assert [f"from order {order} on" in str(x.message) for x in caught] == [True] * bool(order)


@pytest.mark.parametrize(
    ("euler", "message"),
    [
        (lambda now: now.kk, "'kk' is not one of k, a, c, k_next"),
        (lambda now: math.exp(now.k), "residuals fails at .*math.exp"),
        (lambda now: np.maximum(now.k, 0), "np.maximum cannot be applied"),
        (lambda now: max(now.k, 0), "min or max"),
        (lambda now: np.where(True, now.k, 0), "np.where cannot be applied"),
        (lambda now: np.ones(2) * now.k, "only with single numbers"),
        (lambda now: [now.k, now.c], "'euler' must be one expression"),
    ],
)
@pytest.mark.parametrize(
    "call", [perturbation.steady_state, lambda x: perturbation.solve(x, order=1)]
)
def test_a_slip_in_an_equation_is_named(euler, message, call):
    model = perturbation.steady_state(FARMS)
    with pytest.raises(ParameterError, match=message):
        call(replace(model, residuals=lambda now, E: conditions(now, E) | {"euler": euler(now)}))


def test_a_missing_equation_and_a_missing_steady_state_are_named():
    with pytest.raises(ParameterError, match=r"one each: found \['budget'\]"):
        perturbation.steady_state(replace(FARMS, residuals=lambda now, E: {"budget": now.c}))
    impossible = replace(FARMS, residuals=lambda n, E: conditions(n, E) | {"euler": 1 + n.c**2})
    with pytest.raises(ConvergenceError, match="in the equation 'euler'"):
        perturbation.steady_state(impossible)
    with pytest.raises(ParameterError, match="`steady_state` finds one"):
        perturbation.solve(FARMS, order=1)
