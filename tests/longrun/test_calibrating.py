"""Parameters inside a user's equations, and models with a unit root."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from hetmacro.longrun import examples, solvers
from hetmacro.longrun.dynamics import euler_errors
from hetmacro.longrun.economy import Economy
from hetmacro.longrun.errors import UnitRootError
from hetmacro.longrun.model import Model, guess
from hetmacro.numerics.errors import ConvergenceError, ParameterError

SOLVERS = [solvers.relaxation, solvers.homotopy, solvers.newton]


def bond(equation, **parameters):
    """Growth is 2% plus noise with a standard deviation of 3.6%."""
    model = Model(
        states=["g"],
        jumps=["r"],
        shocks=["g"],
        transition=lambda now, eps, surprise: {"g": 0.02 + 0.036 * eps.g},
        equations=lambda now, ahead: [equation(now, ahead)],
        parameters=parameters,
    )
    return guess(model, {})


def safe_rate(rho, gamma):
    return rho + 0.02 * gamma - (0.036 * gamma) ** 2 / 2


@pytest.mark.parametrize(
    "equation",
    [
        lambda now, ahead: np.log(0.99) - now.gamma * ahead.g + now.r,
        lambda now, ahead: np.log(0.99) - ahead.gamma * ahead.g + now.r,
    ],
)
def test_a_freed_parameter_may_multiply_next_periods_values(equation):
    rule = solvers.newton(bond(equation, gamma=2.0))
    found = solvers.newton(rule.changed(r=0.09), hold=["r"], free=["gamma"])["gamma"]
    assert found == pytest.approx(brentq(lambda x: safe_rate(-np.log(0.99), x) - 0.09, 0, 10))
    assert found == pytest.approx(4.7190, abs=5e-5)


@pytest.mark.parametrize("solve", SOLVERS)
def test_a_parameter_has_its_value_in_the_next_period_too(solve):
    rule = solve(bond(lambda now, ahead: -ahead.rho - 2 * ahead.g + now.r, rho=0.04))
    assert rule["r"] == pytest.approx(0.077408, abs=1e-9)
    assert euler_errors(rule, {"g": 0.1}) == pytest.approx(0, abs=1e-9)
    assert solvers.newton(rule.changed(r=0.05), hold="r", free="rho")["rho"] == pytest.approx(
        0.05 - safe_rate(0, 2)
    )


def priced(**parameters):
    model = Model(
        states=["d"],
        jumps=["p"],
        shocks=["d"],
        transition=lambda now, eps, surprise: {
            "d": now.drift + now.rho * now.d + now.sigma * eps.d
        },
        equations=lambda now, ahead: [now.discount * ahead.p + now.d - now.p],
        parameters={"rho": 0.6, "discount": 0.8, "sigma": 0.2, "drift": 0.0} | parameters,
    )
    return guess(model, {})


@pytest.mark.parametrize("name", ["rho", "discount", "sigma"])
@pytest.mark.parametrize("seed", range(2))
def test_a_calibrated_parameter_gives_its_target_back_on_a_fresh_solve(name, seed):
    rule = solvers.homotopy(priced())
    target = rule["p"] * np.random.default_rng(seed).uniform(0.7, 1.4)
    found = solvers.newton(rule.changed(p=target), hold=["p"], free=[name])
    fresh = solvers.homotopy(priced(**{name: found[name]}))
    assert fresh["p"] == pytest.approx(target, rel=1e-8)
    assert fresh.Psi == pytest.approx(found.Psi, rel=1e-8)


def test_a_target_out_of_reach_names_the_parameter():
    rule = solvers.homotopy(priced())
    with pytest.raises(ConvergenceError, match="some value of sigma gives this p"):
        solvers.newton(rule.changed(p=-1.0), hold=["p"], free=["sigma"])


@pytest.mark.parametrize("solve", SOLVERS)
def test_risk_has_no_sign_and_none_leaves_the_ordinary_linearization(solve):
    up, down, calm = (solve(priced(sigma=sigma)) for sigma in (0.2, -0.2, 0.0))
    assert down["p"] == pytest.approx(up["p"])
    assert calm["p"] == pytest.approx(0, abs=1e-12)
    assert calm.Psi == pytest.approx(solvers.deterministic(priced()).Psi)


@pytest.mark.parametrize("solve", [*SOLVERS, solvers.deterministic])
@pytest.mark.parametrize(
    ("parameters", "name"),
    [
        ({"rho": 1.0}, "d"),
        ({"rho": 1.0, "drift": 0.02}, "d"),
        ({"rho": -1.0}, "d"),
        ({"discount": 1.0}, "p"),
    ],
)
def test_a_unit_root_is_called_one_and_located(solve, parameters, name):
    with pytest.raises(UnitRootError, match=f"unit root in {name},"):
        solve(priced(**parameters))


def test_a_root_close_to_one_is_solved():
    rule = solvers.newton(priced(rho=0.99999))
    assert rule.slope("p", "d") == pytest.approx(1 / (1 - 0.8 * 0.99999))


def test_the_open_economy_is_solved_far_from_its_guess_or_said_to_have_a_unit_root():
    rule = examples.solve_open_economy(r_bar=0.005)
    assert rule["r"] == pytest.approx(0.005)
    assert euler_errors(rule, {}) == pytest.approx(0, abs=1e-10)
    with pytest.raises(UnitRootError, match="unit root in n,"):
        examples.solve_open_economy(sigma_r=0.0)


def test_a_bad_guess_is_not_called_a_unit_root():
    start = examples.open_economy()
    with pytest.raises(ConvergenceError, match="better guess"):
        solvers.newton(replace(start, Psi=0 * start.Psi), max_iter=3)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Economy(rho_sigma=1.0),
        lambda: examples.disaster(rho_p=1.0),
        lambda: examples.open_economy(rho_e=1.0),
    ],
)
def test_a_persistence_of_one_is_called_a_unit_root(make):
    with pytest.raises(ParameterError, match="is a unit root"):
        make()
