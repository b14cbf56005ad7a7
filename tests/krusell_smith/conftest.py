"""Equilibria that several test files share, on small grids unless accuracy is the point."""

from dataclasses import replace
from functools import cache

import pytest

from hetmacro.krusell_smith.calibrations import CLEARING, LEVERAGE, TAXATION
from hetmacro.krusell_smith.equilibrium import solve
from hetmacro.krusell_smith.settings import Settings

SMALL = Settings(n_wealth=35, n_capital=4, n_histogram=70, periods=600, grid_tol=None)
ECONOMIES = {
    "leverage": LEVERAGE,
    "taxation": TAXATION,
    "clearing": CLEARING,
    "rebate": replace(LEVERAGE, rebate=True),
    "no tax": replace(LEVERAGE, equity_tax=0.0),
    "restricted": replace(LEVERAGE, bond_only_states=(2, 4), equity_only_share=0.04),
    "no balancing tax": replace(TAXATION, labor_tax_balances=False),
    "log": replace(CLEARING, beta=None, risk_aversion=1.0, ies=1.0),
}


@pytest.fixture(scope="session")
def small():
    return SMALL


@pytest.fixture(scope="session")
def solved():
    return cache(lambda name: solve(ECONOMIES[name], SMALL))


@pytest.fixture(params=ECONOMIES)
def equilibrium(request, solved):
    return solved(request.param)
