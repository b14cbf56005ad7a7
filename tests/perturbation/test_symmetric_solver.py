"""The method on economies other than the paper's: closed forms, enumeration and faults."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from hetmacro.numerics.errors import ParameterError, StationarityError
from hetmacro.perturbation.derivatives import derivative
from hetmacro.perturbation.evaluation import evaluate, simulate
from hetmacro.perturbation.long_run import long_run_mean
from hetmacro.perturbation.model import Model
from hetmacro.perturbation.series import Series, exp, mean
from hetmacro.perturbation.shocks import Shock, normal, uniform
from hetmacro.perturbation.solver import solve

OUTCOMES, ODDS = np.array([-1.0, 3.0]), np.array([0.75, 0.25])
SKEWED = Shock(
    moment=lambda n: ODDS @ OUTCOMES**n, draw=lambda rng, size: rng.choice(OUTCOMES, size, p=ODDS)
)


def var(x):
    return mean(x**2) - mean(x) ** 2


def dispersion(rho=0.6, beta=0.9):
    """An asset that pays the cross-sectional variance of income."""
    return Model(
        own_states={"y": 0.0},
        prices={"p": 0.0},
        own_shocks={"theta": normal()},
        transition=lambda now, shocks: {"y": rho * now.y + shocks.theta},
        residuals=lambda now, expect: {"price": beta * expect(var(now.y) + now.p) - now.p},
    )


@pytest.mark.parametrize("n_agents", [1, 2, 7, math.inf])
def test_price_of_dispersion(n_agents):
    solution = solve(dispersion(), order=4, n_agents=n_agents)
    x, persistence = solution.deviations, 0.9 * 0.6**2
    exact = (persistence * var(x.y) + 9 * (1 - 1 / n_agents) * x.sigma**2) / (1 - persistence)
    np.testing.assert_allclose(solution.now.p.coefficients, exact.coefficients, atol=1e-12)


@pytest.mark.parametrize("seed", range(3))
def test_farmers_with_log_utility_save_a_fixed_share(seed):
    alpha, eta, beta, rho = np.random.default_rng(seed).uniform([0.2, 0, 0.8, 0], [0.5, 0.3, 1, 1])
    k = (alpha * beta) ** (1 / (1 - alpha - eta))

    def output(now):
        return exp(now.a) * now.k**alpha * mean(now.k) ** eta

    model = Model(
        own_states={"k": k, "a": 0.0},
        choices={"c": k ** (alpha + eta) - k, "k_next": k},
        own_shocks={"theta": SKEWED},
        transition=lambda now, shocks: {"k": now.k_next, "a": rho * now.a + shocks.theta},
        residuals=lambda now, expect: {
            "budget": now.c + now.k_next - output(now),
            "saving": beta * expect(alpha * output(now) / now.k / now.c) - 1 / now.c,
        },
    )
    now = solve(model, order=4, n_agents=3).now
    exact = alpha * beta * output(now)
    np.testing.assert_allclose(now.k_next.coefficients, exact.coefficients, atol=1e-7, rtol=1e-9)


@pytest.mark.parametrize("n_agents", [1, 2, 3, 5])
@pytest.mark.filterwarnings("ignore:the series for")  # the polynomial is arbitrary
def test_expectations_match_an_enumeration_of_skewed_shocks(n_agents):
    model = replace(
        dispersion(),
        common_states={"z": 0.0},
        own_shocks={"theta": SKEWED, "xi": SKEWED},
        common_shocks={"u": SKEWED},
        transition=lambda now, e: {"y": 0.5 * now.y + e.theta - 0.3 * e.xi, "z": 0.2 * now.z + e.u},
    )
    solution = solve(model, order=5, n_agents=n_agents)
    rng, sigma, z = np.random.default_rng(n_agents), 0.3, 0.4
    f, y = Series(solution.ring, rng.normal(size=solution.ring.size)), rng.normal(size=n_agents)

    expected = 0.0
    for draw in map(list, product([0, 1], repeat=2 * n_agents + 1)):
        u, *own = sigma * OUTCOMES[draw]
        theta, xi = np.reshape(own, (2, n_agents))
        states = {"y": 0.5 * y + theta - 0.3 * xi, "z": 0.2 * z + u}
        expected += ODDS[draw].prod() * evaluate(solution, [f], states, sigma=sigma)
    ours = evaluate(solution, [solution.expect_next(f)], {"y": y, "z": z}, sigma=sigma)
    np.testing.assert_allclose(ours, expected, rtol=1e-10)


def test_long_run_moments_of_an_autoregression():
    solution = solve(dispersion(), order=4, n_agents=5)
    y, variance = solution.now.y, 1 / (1 - 0.6**2)
    assert long_run_mean(solution, y**4) == pytest.approx(3 * variance**2)
    assert long_run_mean(solution, var(y)) == pytest.approx(variance * 4 / 5)
    assert long_run_mean(solution, mean(y) ** 4) == pytest.approx(3 * (variance / 5) ** 2)


def test_pruned_simulation_follows_the_textbook_recursion_where_iteration_explodes():
    model = replace(
        dispersion(), transition=lambda now, e: {"y": 0.6 * now.y + 0.5 * now.y**2 + e.theta}
    )
    solution = solve(model, order=2, n_agents=3)
    path = simulate(solution, {"y": solution.now.y}, periods=200, seed=1)["y"]

    rng, first, second = np.random.default_rng(1), np.zeros(3), np.zeros(3)
    for y in path:
        np.testing.assert_allclose(y, first + second, atol=1e-12)
        first, second = 0.6 * first + rng.normal(size=3), 0.6 * second + 0.5 * first**2


def test_moments_of_the_shocks_match_their_draws():
    for shock in (uniform(2.0), normal(0.7)):
        draws = shock.draw(np.random.default_rng(0), 400_000)
        sample = [np.mean(draws**n) for n in range(5)]
        assert sample == pytest.approx([shock.moment(n) for n in range(5)], rel=0.03, abs=0.02)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (dispersion(rho=1.0), "an agent's gap.*unit root"),
        (dispersion(beta=1.0), "the aggregates.*unit root"),
        (dispersion(rho=1.1), "no stable solution"),
        (dispersion(beta=1.1), "many stable solutions"),
    ],
)
def test_models_without_one_stable_solution_are_refused(model, message):
    with pytest.raises(StationarityError, match=message):
        solve(model, order=2)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"prices": {"p": 1.0}}, "no steady state: the equation 'price'"),
        ({"own_states": {"y": 1.0}}, "no steady state: y moves"),
        ({"prices": {"p": math.nan}}, "p must be a finite number"),
        ({"prices": {"y": 0.0}}, "the name y is taken"),
        ({"prices": {}}, "needs a state, and a choice or a price"),
        ({"prices": {"p": 0.0, "q": 0.0}}, "one each"),
        ({"transition": lambda now, e: {}}, "transition must give the states"),
        ({"residuals": lambda now, E: {"price": now.p - now.y}}, "differs between agents"),
        ({"residuals": lambda now, E: {"price": now.p - now.y**2}}, "'price' must be the same"),
        ({"residuals": lambda now, E: {"price": now.p**2}}, "no usable first-order terms"),
        ({"residuals": lambda now, E: {"price": now.p - E(E(now.p)) / 2}}, "cannot be nested"),
        ({"own_shocks": {"theta": replace(SKEWED, moment=lambda n: 1.0)}}, "must have mean zero"),
        (
            {"common_states": {"z": 0.0}, "transition": lambda now, e: {"y": 0, "z": e.theta}},
            "must not differ between agents",
        ),
    ],
)
def test_badly_posed_models_are_refused(changes, message):
    with pytest.raises(ParameterError, match=message):
        solve(replace(dispersion(), **changes), order=2)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda s: evaluate(s, [s.now.p], {"x": 1.0}), "the states are"),
        (lambda s: evaluate(s, [s.now.p], {"y": [0.0, math.nan]}), "must be finite"),
        (lambda s: evaluate(s, [s.now.p], {"y": [0.0, 1.0]}, counts=[1, -1]), "counts"),
        (lambda s: evaluate(s, [s.now.p], {"y": [0.0, 1.0]}, counts=[1, 1, 1]), "same length"),
        (lambda s: simulate(s, {"p": s.now.p}, periods=10**9, seed=0), "periods"),
        (lambda s: simulate(solve(s.model, order=1), {}, periods=5, seed=0), "n_agents"),
        (lambda s: derivative(s.now.p, ("y", 4), n_agents=3), "no agent 4 among 3"),
        (lambda s: derivative(s.now.p, "y", n_agents=3), "not a common variable"),
        (lambda s: derivative(s.now.p, *["sigma"] * 3, n_agents=3), "no derivative of order 3"),
    ],
)
def test_misuse_of_a_solution_is_named(misuse, message):
    with pytest.raises(ParameterError, match=message):
        misuse(solve(dispersion(), order=2, n_agents=3))
