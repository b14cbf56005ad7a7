"""How much of given savings to put in equity.

`future[s', n]` is the certainty equivalent M of next quarter's value over individual risk, in the
columns of a value function. A trial portfolio then costs one look-up for each aggregate state.
"""

import numpy as np

from hetmacro.krusell_smith.population import BONDS_ONLY, EQUITY_ONLY
from hetmacro.krusell_smith.preferences import (
    SLOPE,
    SURPLUS,
    VALUE,
    Preferences,
    actual_surplus,
    hermite,
    locate,
    power,
    uncurved,
)
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.jit import inlined, jit

# The columns of a plan, which has a row for each level of savings.
CASH, SAVINGS, EQUITY, MU, MU_SLOPE = range(5)

# The columns of `odds`, which has a row for each aggregate state next quarter.
CHANCE, BOND, EXCESS = range(3)


@inlined
def _expectations(
    tastes: Preferences,
    grid: Array,
    future: Array,
    odds: Array,
    cells: IntArray,
    savings: float,
    equity: float,
) -> tuple[float, float, float, float]:
    """E M^(1 - gamma), E m, E m x, and the slope of E m x / E m in equity.

    Here m is the marginal value of wealth and x the excess return. `cells` remembers the search.
    """
    gamma, psi = tastes.gamma, tastes.psi
    level = mean = gain = mean_slope = gain_slope = 0.0
    for s in range(len(odds)):
        x = odds[s, EXCESS]
        wealth = max(odds[s, BOND] * savings + x * equity, grid[0])
        n = cells[s] = locate(grid, wealth, cells[s])
        width = grid[n + 1] - grid[n]
        t = (wealth - grid[n]) / width
        M0, M1 = future[s, n, VALUE], future[s, n + 1, VALUE]
        M = hermite(t, width, M0, M1, future[s, n, SLOPE], future[s, n + 1, SLOPE])
        rise = future[s, n + 1, SURPLUS] - future[s, n, SURPLUS]
        C = future[s, n, SURPLUS] + t * rise
        weight, ratio = odds[s, CHANCE] * power(M, 1 - gamma), power(M / C, psi) / M
        m = weight * ratio
        m_slope = m * x * ((psi - gamma) * (1 - tastes.beta) * ratio - psi * rise / (width * C))
        level += weight * np.log(M) if gamma == 1 else weight
        mean, gain = mean + m, gain + m * x
        mean_slope, gain_slope = mean_slope + m_slope, gain_slope + m_slope * x
    return level, mean, gain, (gain_slope - gain * mean_slope / mean) / mean


@inlined
def _best_equity(
    tastes: Preferences,
    grid: Array,
    future: Array,
    odds: Array,
    cells: IntArray,
    savings: float,
    bounds: tuple[float, float],
    guess: float,
) -> tuple[float, float, float, float]:
    """Solve E m x = 0 within the bounds by Newton's method, bisecting if it leaves the bracket."""
    least, most = bounds
    low, high, equity = -np.inf, np.inf, min(max(guess, least), most)
    for _ in range(60):
        level, mean, gain, slope = _expectations(tastes, grid, future, odds, cells, savings, equity)
        low, high = (equity, high) if gain > 0 else (low, equity)
        step = -gain / (mean * slope) if slope < 0 else np.sign(gain) * (most - least)
        trial = min(max(equity + step, least), most)
        if not abs(trial - equity) > 1e-5 * (most - least):
            return trial, level, mean, gain
        equity = trial if low < trial < high else (low + high) / 2
    return equity, level, mean, gain


@jit
def plan(
    tastes: Preferences,
    grid: Array,
    future: Array,
    odds: Array,
    survival: float,
    limit: float,
    access: int,
    guess: Array,
) -> Array:
    """The endogenous grid: for each level of savings, the best portfolio and the cash it implies.

    The Euler equation uses the bond's return, or equity's if no more bonds can be sold. `guess`
    holds equity from the last call, and is updated.
    """
    rows, cells = np.empty((len(grid), 5)), np.zeros(len(odds), np.int64)
    for n in range(len(grid)):
        room = grid[n] - grid[0]
        savings, most = limit + room, 0.0 if access == BONDS_ONLY else room
        bounds = (most if access == EQUITY_ONLY else 0.0, most)
        equity, level, mean, gain = _best_equity(
            tastes, grid, future, odds, cells, savings, bounds, guess[n]
        )
        marginal = odds[0, BOND] * mean
        if access != BONDS_ONLY:
            guess[n] = equity
            if access == EQUITY_ONLY or (equity == most and gain > 0):
                marginal += gain
        mu = uncurved(level, tastes.gamma)
        marginal *= mu if tastes.gamma == 1 else mu / level  # mu^gamma
        felt = mu * power(tastes.beta * survival * marginal, -1 / tastes.psi)
        cash = savings + tastes.subsistence + actual_surplus(tastes, felt)
        rows[n, CASH] = max(cash, rows[n - 1, CASH] + 1e-9) if n else cash  # the fee can fold it
        rows[n, SAVINGS], rows[n, EQUITY] = savings, equity
        rows[n, MU], rows[n, MU_SLOPE] = mu, (1 - tastes.beta) * marginal
    return rows
