import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize

from hetmacro import hank
from hetmacro.hank.assets import long_bond_return, with_asset
from hetmacro.hank.bounded import bounded
from hetmacro.hank.constraints import constrained
from hetmacro.hank.portfolios import return_matrix
from hetmacro.hank.risk_sharing import risk_sharing
from hetmacro.numerics.errors import ParameterError, SolverError
from hetmacro.numerics.polyhedra import Polyhedra
from hetmacro.numerics.sequences import decaying

SHOCKS = [{"dB": decaying(0.01, 0.8, 300)}, {"dr": decaying(0.002, 0.7, 300)}]


def with_bond(economy, decay=0.9):
    R = economy.steady.household.R
    return with_asset(economy, lambda x: long_bond_return(x.paths["r"], decay, R))


@pytest.mark.parametrize("seed", range(5))
def test_the_nearest_point_is_that_of_a_general_optimizer(seed):
    rng = np.random.default_rng(seed)
    A, h, y = rng.normal(size=(5, 3)), rng.uniform(0, 1, (5, 4)), 3 * rng.normal(size=(3, 4))
    z, _ = Polyhedra(A, h).nearest(y)
    for found, room, wish in zip(z.T, h.T, y.T, strict=True):
        rule = {"type": "ineq", "fun": lambda x, room=room: room - A @ x}
        best = minimize(
            lambda x, y: (x - y) @ (x - y), 0 * wish, (wish,), constraints=rule, tol=1e-12
        )
        assert_allclose(found, best.x, atol=1e-5)


@pytest.mark.parametrize("limit", [1e9, np.inf])
def test_a_constraint_that_never_binds_gives_complete_markets(small, limit):
    richer = with_bond(small)
    found = constrained(richer, *SHOCKS, loadings=[[1, -2]], limits=[limit])
    for x, shock in zip(found, SHOCKS, strict=True):
        free = hank.complete(richer, shock)
        assert_allclose(x["Y"], free["Y"], atol=1e-9)
        assert x.lam == pytest.approx(free.lam, rel=1e-5)


def test_one_asset_gives_the_bounded_answer(small):
    a = small.steady.household.a_grid
    found = constrained(small, *SHOCKS, loadings=[[-1], [2]], limits=[1 - 0.5 * a, 2.2 * a + 4])
    for x, y in zip(
        found, bounded(small, *SHOCKS, lower=0.5 * a - 1, upper=1.1 * a + 2), strict=True
    ):
        assert_allclose(x["Y"], y["Y"], atol=1e-10)
        assert x.lam == pytest.approx(y.lam, rel=1e-6)


def test_equation_22_holds_under_the_papers_kind_of_constraints(small):
    steady, a = small.steady, small.steady.household.a_grid
    Theta, limits = np.array([[-1, 0], [0, -1], [0.5, 1]]), np.array([0 * a, a, a])
    found = constrained(with_bond(small), *SHOCKS, loadings=Theta, limits=limits)
    theta = hank.holdings(steady, *found)
    room = limits[:, None] - np.tensordot(Theta, theta, 1)
    assert room.min() > -1e-6 * a[-1]
    assert_allclose((steady.D_saved * theta).sum(axis=(1, 2)), [steady.A, 0], atol=1e-6)
    assert np.abs(found[0]["Y"] - hank.complete(small, SHOCKS[0])["Y"]).max() > 1e-5

    # No allowed portfolio is better: the gain is linear in a small move, and largest at a corner.
    lambdas = [x.m - x.transfers / risk_sharing(steady).tolerance - x.lam for x in found]
    gradient = np.tensordot(return_matrix(*found).T, lambdas, 1)
    for corner in ([0, -1], [0, 1], [4, -1]):
        move = np.multiply.outer(corner, a)[:, None] - theta
        assert np.max((gradient * move).sum(axis=0) / (1 + a)) < 1e-6 * np.abs(gradient).max()


@pytest.mark.parametrize(
    ("loadings", "limits", "message"),
    [
        ([[1]], [1e9], "a column for each of 2"),
        ([[1, 0]], [1, 2], "one limit for each"),
        ([[1, 0]], [np.ones(3)], "a limit must be"),
        ([[1, 0], [-1, 0]], [0, -1], "cannot clear"),
        ([[0, 1], [0, -1]], [np.arange(200) - 1.0, 0.5], "contradict"),
        ([[0, 1]], [-1], "cannot clear"),
    ],
)
def test_impossible_constraints_are_named(small, loadings, limits, message):
    with pytest.raises(ParameterError, match=message):
        constrained(with_bond(small), *SHOCKS, loadings=loadings, limits=limits)


def test_spare_assets_leave_positions_open_until_some_are_fixed(small):
    found = [hank.complete(with_bond(with_bond(small), 0.5), shock) for shock in SHOCKS]
    with pytest.raises(SolverError, match="undetermined"):
        hank.holdings(small.steady, *found)
    with pytest.raises(ParameterError, match="fix fewer"):
        hank.holdings(small.steady, *found, fixed={1: 0.0, 2: 0.0})
    theta = hank.holdings(small.steady, *found, fixed={2: 3.0})
    assert np.all(theta[2] == 3)
    theta[0] -= small.steady.household.a_grid
    assert_allclose(
        np.tensordot(return_matrix(*found), theta, 1), [x.transfers for x in found], atol=1e-9
    )


@pytest.mark.parametrize("loadings", [[[0, -1], [1, 1]], [[-1, 0], [1, 1]]])
def test_bans_that_leave_nobody_to_trade_with(small, loadings):
    a = small.steady.household.a_grid
    found = constrained(
        with_bond(small), *SHOCKS, loadings=loadings, limits=[loadings[0][0] * a, a]
    )
    assert_allclose(found[0]["Y"], hank.exogenous(small, SHOCKS[0])["Y"], atol=1e-8)


def test_under_a_ban_the_premium_is_that_of_bounded(small):
    a = small.steady.household.a_grid
    (found,) = constrained(small, SHOCKS[0], loadings=[[1]], limits=[a])
    assert found.lam == pytest.approx(bounded(small, SHOCKS[0], upper=a)[0].lam, rel=1e-6)
