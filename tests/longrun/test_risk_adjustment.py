"""The general solvers, against outside numbers, closed forms and each other."""

from dataclasses import replace

import numpy as np
import pytest

from hetmacro.longrun import errors, examples, solvers
from hetmacro.longrun.model import Model, guess
from hetmacro.numerics.errors import (
    ConvergenceError,
    ManyStableSolutionsError,
    NoStableSolutionError,
)

SOLVERS = [solvers.relaxation, solvers.homotopy, solvers.newton]


def linear(rho, discount, sigma=0.1):
    model = Model(
        states=["d"],
        jumps=["p"],
        shocks=["d"],
        transition=lambda now, eps, surprise: {"d": rho * now.d + sigma * eps.d},
        equations=lambda now, ahead: [discount * ahead.p + now.d - now.p],
    )
    return guess(model, {})


@pytest.mark.parametrize("solve", SOLVERS)
def test_disasters_match_the_julia_package(solve):
    rule = solve(examples.disaster())
    np.testing.assert_allclose(rule.y, [0.6131407245, 0.6156864362, 0.0059472426], atol=1e-8)
    slopes = [[-0.8691648540, 0, 0], [-0.8739983820, 0, 0], [-1.0481980139, 0, 0]]
    np.testing.assert_allclose(rule.Psi, slopes, atol=1e-8)


def test_disasters_without_risk_match_the_julia_package():
    rule = solvers.deterministic(examples.disaster())
    np.testing.assert_allclose(rule.y, [0.7923058086, 0.7959433086, 0.010275], atol=1e-8)


def test_the_open_economy_matches_the_julia_package_and_needs_risk():
    rule = solvers.newton(examples.open_economy())
    levels = [1.0889773944, 0.01996, 0, 0.0020897249, 0.0202725, 0.0003125]
    np.testing.assert_allclose(rule.point, levels, atol=1e-8)
    np.testing.assert_allclose(rule.Psi[0], [0.0244057665, -3.5824148874, 0.1756781273], atol=1e-8)
    with pytest.raises(ConvergenceError, match="only risk pins down"):
        solvers.relaxation(examples.open_economy())


@pytest.mark.parametrize("solve", SOLVERS)
@pytest.mark.parametrize("seed", range(4))
def test_a_linear_price_has_its_closed_form(solve, seed):
    rho, discount, sigma = np.random.default_rng(seed).uniform(0.1, 0.9, 3)
    rule, slope = solve(linear(rho, discount, sigma)), 1 / (1 - discount * rho)
    assert rule.slope("p", "d") == pytest.approx(slope)
    assert rule["p"] == pytest.approx((discount * slope * sigma) ** 2 / 2 / (1 - discount))


def test_without_shocks_it_is_the_ordinary_linearization():
    start = examples.disaster()
    silent = replace(start, model=replace(start.model, cumulant=lambda a, now: 0 * a.p))
    adjusted, ordinary = solvers.newton(silent), solvers.deterministic(start)
    np.testing.assert_allclose(adjusted.point, ordinary.point, atol=1e-10)
    np.testing.assert_allclose(adjusted.Psi, ordinary.Psi, atol=1e-10)


@pytest.mark.parametrize("solve", SOLVERS)
@pytest.mark.parametrize(
    "rho, discount, error",
    [
        (0.5, 1.0001, ManyStableSolutionsError),
        (1.0001, 0.5, NoStableSolutionError),
        (1.5, 1.5, NoStableSolutionError),  # the right count, but the wrong root
    ],
)
def test_many_solutions_and_none_are_told_apart(solve, rho, discount, error):
    with pytest.raises(error):
        solve(linear(rho, discount))


def test_newton_on_the_explosive_branch_is_refused():
    model = Model(
        states=["k"],
        jumps=["c"],
        shocks=["k"],
        transition=lambda now, eps, surprise: {"k": 1.1 * now.k - now.c + 0.01 * eps.k},
        equations=lambda now, ahead: [now.c - ahead.c - 0.1 * ahead.k],
    )
    assert solvers.newton(guess(model, {}, {("c", "k"): 0.5})).slope("c", "k") > 0.1
    with pytest.raises(errors.UnstableBranchError):
        solvers.newton(guess(model, {}, {("c", "k"): -0.5}))


@pytest.mark.parametrize("solve", [solvers.relaxation, solvers.newton])
def test_an_iteration_limit_of_two_is_reported(solve):
    with pytest.raises(ConvergenceError, match="max_iter"):
        solve(examples.disaster(), max_iter=2)


def test_a_homotopy_into_too_much_risk_says_where_it_stalled():
    with pytest.raises(ConvergenceError, match=r"stalled \d+% of the way"):
        solvers.homotopy(examples.disaster(sigma_p=0.2))
