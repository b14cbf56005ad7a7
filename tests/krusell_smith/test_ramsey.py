"""The two-period model against a general optimizer, and its propositions in random economies."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize, minimize_scalar

from hetmacro.krusell_smith.ramsey import TwoPeriods, balanced, optimum, respond
from hetmacro.numerics.errors import ParameterError, SolverError

APPENDIX_B = TwoPeriods(
    return_good=0.076,
    return_bad=0.01,
    return_safe=0.02,
    income_bad=0.04,
    spending=0.15,
    base="returns",
)


def random_model(seed):
    rng = np.random.default_rng(seed)
    return TwoPeriods(
        return_good=rng.uniform(1.4, 1.8),
        return_bad=rng.uniform(0.7, 0.9),
        risk_aversion=rng.uniform(1, 5),
        income_good=rng.uniform(0.05, 0.2),
        spending=rng.uniform(0.05, 0.4),
    )


def test_demand_maximizes_expected_utility():
    def loss(risky):
        safe = (1.3 - 1.15 * risky) / 1.1
        return 1 / (1.5 * risky + safe + 0.2) + 1 / (0.8 * risky + safe)

    best = minimize_scalar(loss, bounds=(0, 2), options={"xatol": 1e-10}).x
    assert respond(TwoPeriods(), [1.3], [0.15, 0.1]).spent[0, 0] == pytest.approx(1.15 * best)


@pytest.mark.parametrize(
    ("model", "wealth", "start"), [(TwoPeriods(), [1.5, 0.5], 0.11), (APPENDIX_B, [20, 5], 0.24)]
)
def test_optimum_matches_a_constrained_optimizer(model, wealth, start):
    budget = {"type": "eq", "fun": lambda t: respond(model, wealth, t).revenue - model.spending}
    found = minimize(
        lambda t: -respond(model, wealth, t).welfare,
        [start, start],
        bounds=[(start - 0.05, start + 0.05)] * 2,
        constraints=budget,
        tol=1e-13,
    )
    assert_allclose(optimum(model, wealth).taxes, found.x, atol=1e-5)


@pytest.mark.parametrize("seed", range(8))
def test_the_three_propositions(seed):
    model = random_model(seed)
    uniform = model.spending / (2 - model.spending)
    assert_allclose(optimum(replace(model, income_good=0.0), [1.6, 0.4]).taxes, uniform, atol=1e-6)
    taxes = np.array([optimum(model, [m, 2 - m]).taxes for m in (1, 1.2, 1.4)])
    assert_allclose(taxes[0], uniform, atol=1e-6)
    assert np.all(np.diff(taxes[:, 0] / taxes[:, 1]) > 0)


@pytest.mark.parametrize("seed", range(3))
def test_optimal_taxes_do_not_depend_on_the_unit_of_goods_or_on_rounding(seed):
    model, wealth = random_model(seed), np.array([1.4, 0.6])
    in_tenths = replace(model, income_good=10 * model.income_good, spending=10 * model.spending)
    assert_allclose(optimum(in_tenths, 10 * wealth).taxes, optimum(model, wealth).taxes, rtol=1e-9)


def test_optimal_taxes_are_continuous_through_log_utility():
    below, at, above = (
        optimum(TwoPeriods(risk_aversion=gamma), [1.4, 0.6]).taxes for gamma in (0.99, 1.0, 1.01)
    )
    assert_allclose(at, (below + above) / 2, rtol=1e-5)


def test_an_interior_peak_is_found_and_flagged_when_near_arbitrage_does_better():
    model = replace(APPENDIX_B, risk_aversion=1.6, income_good=0.12, spending=0.105)
    with pytest.warns(UserWarning, match="local optimum"):
        best = optimum(model, [12.5, 12.5])
    ratio = (1 - best.taxes[0]) / (1 - best.taxes[1])
    near = [balanced(model, np.array([12.5, 12.5]), x * ratio).welfare for x in (0.99, 1.01)]
    assert best.spent.min() > 0 and best.welfare > max(near)


def test_impossible_problems_are_named():
    with pytest.raises(ParameterError, match="one asset dominates"):
        TwoPeriods(return_bad=1.1)
    with pytest.raises(ParameterError, match="one asset dominates"):
        respond(TwoPeriods(), [1], [0.9, 0])
    with pytest.raises(ParameterError, match="wealth"):
        optimum(TwoPeriods(), [1, np.nan])
    with pytest.raises(SolverError, match="lower spending"):
        optimum(TwoPeriods(spending=5.0), [1, 1])
