"""A solve has mean capital within 1% of a fine grid's, or says which setting to raise."""

import warnings
from dataclasses import replace

import pytest

from hetmacro.krusell_smith.calibrations import CLEARING, KRUSELL_SMITH
from hetmacro.krusell_smith.equilibrium import solve
from hetmacro.krusell_smith.refinement import GridWarning
from hetmacro.krusell_smith.settings import Settings

SHORT = Settings(n_capital=4, periods=400, tol=1e-4)
AVERSE = replace(KRUSELL_SMITH, risk_aversion=3.0, ies=1 / 3, beta=0.96, capital_output=5.0)


@pytest.mark.parametrize(
    ("economy", "changes", "culprit"),
    [
        (AVERSE, {}, "n_wealth"),
        (AVERSE, {"n_wealth": 200, "n_histogram": 30}, "n_histogram"),
        (AVERSE, {"n_wealth": 200, "n_histogram": 300}, None),
        (CLEARING, {"n_wealth": 15}, "n_wealth"),  # too few to be halved
        (CLEARING, {}, None),
    ],
)
def test_a_warning_comes_exactly_when_a_fine_grid_disagrees(economy, changes, culprit):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        x = solve(economy, replace(SHORT, **changes))
    fine = solve(economy, replace(SHORT, n_wealth=400, n_histogram=600, grid_tol=None), start=x)
    error = x.history.K.mean() / fine.history.K.mean() - 1
    if culprit is None:
        assert abs(error) < 0.01 and not caught
    else:
        (warning,) = caught
        assert abs(error) > 0.01
        assert warning.category is GridWarning and f"raise {culprit}" in str(warning.message)
        assert warning.filename == __file__


def test_the_check_leaves_the_answer_alone_and_follows_grid_tol():
    unchecked = solve(CLEARING, replace(SHORT, grid_tol=None))
    with pytest.warns(GridWarning, match="raise n_wealth from 50"):
        strict = solve(CLEARING, replace(SHORT, grid_tol=0.002))
    assert (strict.history.K == unchecked.history.K).all()
    assert (strict.portfolios == unchecked.portfolios).all()
