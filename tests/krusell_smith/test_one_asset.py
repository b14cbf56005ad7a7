"""With capital as the only asset the solver poses Krusell and Smith (1998), and reproduces it."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro.krusell_smith import accuracy
from hetmacro.krusell_smith.calibrations import CLEARING, KRUSELL_SMITH
from hetmacro.krusell_smith.equilibrium import simulate, solve
from hetmacro.krusell_smith.moments import equity_shares, moments
from hetmacro.krusell_smith.policies import bond_market
from hetmacro.numerics.errors import ParameterError


@pytest.fixture(scope="module")
def classic():
    return solve(KRUSELL_SMITH)


def test_the_published_laws_capital_and_gini(classic):
    """Journal of Political Economy 106, pages 877 to 886."""
    laws, mean = classic.laws.coefficients()[:, :2], moments(classic)
    assert_allclose(laws, [[0.095, 0.962], [0.085, 0.965]], atol=0.002)
    assert mean["capital"] == pytest.approx(11.61, rel=0.01)
    assert mean["gini"] == pytest.approx(0.25, abs=0.02)


def test_all_savings_earn_the_return_on_capital(classic):
    h = simulate(classic, [0, 1, 1, 0])
    assert_allclose(h.equity_return, 0.36 * h.output / h.K - 0.025)
    assert_allclose(equity_shares(classic), 1)
    assert np.abs(accuracy.goods_market(classic)).max() < 1e-6
    assert accuracy.summary(classic)["Euler error, %"] < 0.05


def test_prices_that_do_not_exist_are_not_reported(classic):
    assert not {"premium", "bond_rate", "sharpe"} & set(moments(classic))
    assert "r2_premium" not in accuracy.law_fit(classic)
    with pytest.raises(ParameterError, match="no market for bonds"):
        bond_market(classic, classic.history.last, [0.01])


def test_one_asset_is_the_limit_of_two_and_each_can_start_the_other(small):
    no_bonds = replace(CLEARING, leverage=0.0, bond_limit=0.0)
    one = solve(no_bonds, small)
    two = solve(replace(no_bonds, leverage=0.02), small, start=one)
    again = solve(no_bonds, small, start=two, method="broyden")
    assert_allclose(two.history.K, one.history.K, rtol=3e-4)
    assert_allclose(again.history.K, one.history.K, rtol=1e-4)
