import numpy as np
import pytest

from hetmacro.hank.assets import PhillipsCurve, long_bond_return, nominal_bond_return, with_asset
from hetmacro.hank.equilibrium import complete, exogenous
from hetmacro.hank.incomplete import incomplete, projection
from hetmacro.hank.portfolios import holdings
from hetmacro.numerics.errors import ParameterError, SolverError
from hetmacro.numerics.sequences import decaying


def shocks(economy):
    """Three shocks that move stocks by similar amounts, so that none dominates the projection."""
    T = economy.horizon
    return [
        {"dB": decaying(0.01, 0.9, T)},
        {"dr": decaying(2e-5, 0.8, T)},
        {"dB": decaying(0.02, 0.5, T)},
    ]


def block_iteration(economy, shocks):
    """The paper's algorithm: solve for all shocks at once given P, update P, and repeat."""
    direct = [economy.aggregates(np.zeros(economy.horizon), shock) for shock in shocks]

    def assets(jacobians):
        return np.array([sum(J.A @ x.inputs[k] for k, J in jacobians.items()) for x in direct])

    H_Z = assets(economy.jacobians) - [x.supply for x in direct]
    P = np.eye(len(shocks))
    for _ in range(200):
        H = np.kron(np.eye(len(shocks)), economy.H_U) + np.kron(P, economy.H_U_correction)
        unknowns = -np.linalg.solve(H, (H_Z + P @ assets(economy.corrections)).ravel())
        unknowns = unknowns.reshape(len(shocks), -1)
        pairs = zip(unknowns, shocks, strict=True)
        X = np.array([np.atleast_1d(economy.aggregates(*pair).excess_return) for pair in pairs])
        P, previous = X @ np.linalg.solve(X.T @ X, X.T), P
        if np.abs(P - previous).max() < 1e-11:
            return unknowns
    raise AssertionError("the block iteration did not converge")


def with_long_bond(economy):
    R = economy.steady.household.R
    return with_asset(economy, lambda x: long_bond_return(x.paths["r"], 0.9, R))


@pytest.mark.parametrize(("count", "long_bond"), [(2, False), (3, False), (3, True)])
def test_the_closed_form_equals_the_papers_block_iteration(small, count, long_bond):
    economy, chosen = with_long_bond(small) if long_bond else small, shocks(small)[:count]
    ours = np.array([x.unknown for x in incomplete(economy, *chosen)])
    assert np.abs(ours - block_iteration(economy, chosen)).max() < 1e-10
    for rule in (exogenous, complete):
        assert np.abs(ours[0] - rule(economy, chosen[0]).unknown).max() > 1e-5


def test_one_asset_completes_the_market_for_one_shock(small):
    shock = shocks(small)[0]
    assert incomplete(small, shock)[0]["Y"] == pytest.approx(complete(small, shock)["Y"], abs=1e-12)


def test_a_second_asset_completes_it_for_two(small):
    two = shocks(small)[:2]
    responses = incomplete(with_long_bond(small), *two)
    for response, shock in zip(responses, two, strict=True):
        assert response["Y"] == pytest.approx(complete(small, shock)["Y"], abs=1e-12)
    stocks, bonds = np.sum(small.steady.D_saved * holdings(small.steady, *responses), axis=(1, 2))
    assert (stocks, bonds) == pytest.approx((small.steady.A, 0), abs=1e-6)


def test_a_shock_that_moves_no_return_goes_unhedged(small):
    spending = {"dG": decaying(0.01, 0.9, small.horizon)}
    (response,) = incomplete(small, spending)
    assert not response.transfers.any()
    with pytest.raises(SolverError, match="undetermined"):
        holdings(small.steady, response)
    with pytest.raises(ParameterError, match="at least one shock"):
        incomplete(small)


@pytest.mark.parametrize("seed", range(5))
def test_the_projection_is_least_squares_even_with_a_redundant_asset(seed):
    rng = np.random.default_rng(seed)
    X, t = rng.normal(size=(5, 2)), rng.normal(size=5)
    fitted = X @ np.linalg.lstsq(X, t)[0]
    assert projection(np.column_stack([X, X @ [1, -2]])) @ t == pytest.approx(fitted)


def test_the_long_bond_against_its_nonlinear_price():
    R, decay, h = 1.01, 0.95, 1e-7
    dr = decaying(1.0, 0.8, 200)
    price = at_rest = 1 / (R - decay)
    for rate in (R + h * dr)[::-1]:
        price = (1 + decay * price) / rate
    excess = (1 + decay * price) / at_rest - R
    assert long_bond_return(dr, decay, R) == pytest.approx(excess / h, rel=1e-5)


def test_the_nominal_bond_against_the_geometric_sum():
    curve = PhillipsCurve(beta=0.96, eis=0.5, calvo_theta=0.75, inv_frisch=1.0)
    assert curve.kappa == pytest.approx(0.28)
    loss = 1.01 * 0.28 * 0.01 / (1 - 0.96 * 0.9)
    assert nominal_bond_return(decaying(0.01, 0.9, 400), curve, 1.01) == pytest.approx(-loss)
