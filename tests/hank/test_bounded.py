import numpy as np
import pytest
from scipy.optimize import minimize

from hetmacro.hank.bounded import bounded, clear_market
from hetmacro.hank.equilibrium import complete, exogenous
from hetmacro.hank.incomplete import incomplete
from hetmacro.hank.portfolios import holdings
from hetmacro.hank.risk_sharing import RiskSharing
from hetmacro.numerics.errors import ConvergenceError, ParameterError
from hetmacro.numerics.sequences import decaying


@pytest.fixture
def deficit(small):
    return {"dB": decaying(0.01, 0.9, small.horizon)}


def test_bounds_that_never_bind_give_complete_markets(small, deficit):
    (ours,), theirs = bounded(small, deficit, lower=-1e9, upper=1e9), complete(small, deficit)
    assert ours["Y"] == pytest.approx(theirs["Y"], abs=1e-11)
    assert ours.lam == pytest.approx(theirs.lam, rel=1e-7)


def test_with_two_shocks_they_give_the_projection(small, deficit):
    two = deficit, {"dr": decaying(2e-5, 0.8, small.horizon)}
    for ours, theirs in zip(bounded(small, *two), incomplete(small, *two), strict=True):
        assert ours["Y"] == pytest.approx(theirs["Y"], abs=1e-11)


def test_bounds_that_leave_no_room_give_the_default_portfolio(small, deficit):
    a = small.steady.household.a_grid
    (ours,) = bounded(small, deficit, lower=a - 1e-9, upper=a + 1e-9)
    assert ours["Y"] == pytest.approx(exogenous(small, deficit)["Y"], abs=1e-11)


@pytest.mark.parametrize(("least", "most"), [(0, 1), (1, 3), (1, 1)])
def test_a_ban_on_one_side_of_the_market_leaves_the_default_portfolio(small, deficit, least, most):
    a = small.steady.household.a_grid
    (ours,) = bounded(small, deficit, lower=least * a, upper=most * a)
    assert not ours.transfers.any()
    assert ours["Y"] == pytest.approx(exogenous(small, deficit)["Y"], abs=1e-14)


def test_the_price_of_risk_is_continuous_as_a_ban_is_eased():
    sharing = RiskSharing(np.array([0.2, 0.5, 0.3]), np.array([1.0, 2.0, 3.0]))
    exposure, ones = np.array([-1.0, 0.5, 2.0]), np.ones(3)
    for bounds in (lambda x: (-ones, x * ones), lambda x: (-x * ones, ones)):
        banned, eased = (clear_market(sharing, exposure, *bounds(x))[1] for x in (0, 1e-8))
        assert banned == pytest.approx(eased)


def test_positions_keep_to_their_bounds_and_markets_clear(small, deficit):
    a = small.steady.household.a_grid
    (response,) = bounded(small, deficit, lower=-a, upper=2 * a)
    stocks = holdings(small.steady, response)[0]
    assert np.all((stocks > -a - 1e-11) & (stocks < 2 * a + 1e-11))
    assert np.sum(small.steady.D_saved * stocks) == pytest.approx(small.steady.A)
    assert response.C[:100] == pytest.approx(response["Y"][:100], abs=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_the_market_solves_a_planners_quadratic_program(seed):
    rng = np.random.default_rng(seed)
    mass, tolerance = rng.dirichlet(np.ones(6)), rng.uniform(0.5, 3, 6)
    exposure, least, most = rng.normal(size=6), -rng.uniform(0, 1, 6), rng.uniform(0, 1, 6)
    planner = minimize(
        lambda x: mass @ (x**2 / (2 * tolerance) - exposure * x),
        np.zeros(6),
        jac=lambda x: mass * (x / tolerance - exposure),
        bounds=list(zip(least, most, strict=True)),
        constraints={"type": "eq", "fun": lambda x: mass @ x},
        tol=1e-15,
    )
    bought, _ = clear_market(RiskSharing(mass, tolerance), exposure, least, most)
    assert bought == pytest.approx(planner.x, abs=1e-5)


@pytest.mark.parametrize(
    ("bounds", "cause"),
    [
        ({"lower": 1.0, "upper": 0.0}, "at most the upper"),
        ({"lower": np.nan}, "must be a number"),
        ({"upper": 0.0}, "cannot hold the supply"),
        ({"lower": np.zeros(3)}, "shape"),
    ],
)
def test_impossible_bounds_are_refused(small, deficit, bounds, cause):
    with pytest.raises(ParameterError, match=cause):
        bounded(small, deficit, **bounds)


def test_two_rounds_are_not_enough(small, deficit):
    with pytest.raises(ConvergenceError, match="bounded portfolios"):
        bounded(small, deficit, max_iter=2)
