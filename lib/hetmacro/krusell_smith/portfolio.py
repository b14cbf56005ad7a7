"""How much of given savings to put in equity, and the cash at which those savings are chosen.

The future is the certainty equivalent M of next quarter's value over individual risk, so a trial
portfolio costs one look-up for each aggregate state. A *saver* is one level of savings in one plan.
All savers take each step together, since a processor raises many numbers to a power at once.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hetmacro.krusell_smith import outlook as columns
from hetmacro.krusell_smith.population import BONDS_ONLY, EQUITY_ONLY
from hetmacro.krusell_smith.preferences import (
    SLOPE,
    SURPLUS,
    VALUE,
    Preferences,
    actual_surplus,
    hermite,
)
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.compiling import helper, integer
from hetmacro.numerics.interpolation import locate
from hetmacro.numerics.powers import raise_to, root_of

CHANCE, BOND, EXCESS = columns.CHANCE, columns.BOND, columns.EXCESS

# The rows of `Savers.table`: the plan; what is given; the bracket on equity; the felt surplus.
CASH, SAVINGS, EQUITY, MU, MU_SLOPE = range(5)
_ANNUITY, _LEAST, _MOST, _LOW, _HIGH, _FELT = range(5, 11)

# The rows of `Savers.indices`. _FIRST is where the saver's type begins in the future.
_FIRST, _NODE, _ACCESS, _PENDING = range(4)

# The rows of `Savers.trial`, by pending saver. With m for the marginal value of wealth and x for
# the excess return: E M^(1 - gamma), E m, E m x, the slopes of the last two, and one state's terms.
_LEVEL, _MEAN, _GAIN, _MEAN_SLOPE, _GAIN_SLOPE, _M, _CURVED, _RATIO, _GROWTH = range(9)


class Savers(NamedTuple):
    """A column for each plan and node."""

    table: Array
    indices: NDArray[np.uint32]
    trial: Array


def savers_of(
    grid: Array, types: IntArray, survival: Array, limit: Array, access: IntArray
) -> Savers:
    """The savers of some plans, each of which has a type, a limit on savings and an access."""
    table = np.zeros((11, len(types), len(grid)))
    indices = np.zeros((4, len(types), len(grid)))
    room = grid - grid[0]
    access = access[:, None]
    table[SAVINGS] = limit[:, None] + room
    table[_ANNUITY] = 1 / survival[:, None]
    table[_LEAST], table[_MOST] = room * (access == EQUITY_ONLY), room * (access != BONDS_ONLY)
    indices[_FIRST] = len(grid) * types[:, None]
    indices[_ACCESS] = access
    indices[_NODE] = np.arange(len(grid))
    trial = np.empty((9, table[0].size))
    return Savers(table.reshape(11, -1), indices.reshape(4, -1).astype(np.uint32), trial)


@helper
def _expectations(
    tastes: Preferences, grid: Array, future: Array, odds: Array, savers: Savers, pending: int
) -> None:
    """Fill in `trial` at each pending saver's present equity. Returns leave out the annuity."""
    table, indices, trial = savers
    gamma, psi = tastes.gamma, tastes.psi
    for row in range(_M):
        for j in range(pending):
            trial[row, j] = 0.0
    for s in range(len(odds)):
        chance, bond, x = odds[s, CHANCE], odds[s, BOND], odds[s, EXCESS]
        values, slopes, surpluses = future[VALUE, s], future[SLOPE, s], future[SURPLUS, s]
        n = integer(0)
        for j in range(pending):
            p = indices[_PENDING, j]
            payoff = (bond * table[SAVINGS, p] + x * table[EQUITY, p]) * table[_ANNUITY, p]
            wealth = max(payoff, grid[0])
            likely = min(n + 1, len(grid) - 2) if indices[_NODE, p] else 0
            n = locate(grid, wealth, likely)
            at = indices[_FIRST, p] + n
            width = grid[n + 1] - grid[n]
            t = (wealth - grid[n]) / width
            M = hermite(t, width, values[at], values[at + 1], slopes[at], slopes[at + 1])
            rise = surpluses[at + 1] - surpluses[at]
            per_cell = 1 / (width * (surpluses[at] + t * rise))
            trial[_M, j] = trial[_CURVED, j] = M
            trial[_RATIO, j] = M * width * per_cell
            trial[_GROWTH, j] = rise * per_cell
        raise_to(trial[_CURVED, :pending], 1 - gamma)
        raise_to(trial[_RATIO, :pending], psi)
        for j in range(pending):
            curved = trial[_CURVED, j]
            ratio = trial[_RATIO, j] / trial[_M, j]
            m = chance * (1.0 if gamma == 1 else curved) * ratio
            m_slope = m * x * ((psi - gamma) * (1 - tastes.beta) * ratio - psi * trial[_GROWTH, j])
            trial[_LEVEL, j] += chance * curved
            trial[_MEAN, j] += m
            trial[_GAIN, j] += m * x
            trial[_MEAN_SLOPE, j] += m_slope
            trial[_GAIN_SLOPE, j] += m_slope * x


@helper
def _newton_step(savers: Savers, pending: int, bond: float, gamma: float) -> int:
    """Step toward E m x = 0, or bisect if that leaves the bracket. Counts those still pending.

    The Euler equation uses the bond's return, or equity's if no more bonds can be sold.
    """
    table, indices, trial = savers
    left = 0
    for j in range(pending):
        p = indices[_PENDING, j]
        least, most, equity = table[_LEAST, p], table[_MOST, p], table[EQUITY, p]
        level, mean, gain = trial[_LEVEL, j], trial[_MEAN, j], trial[_GAIN, j]
        if most > least:
            slope = trial[_GAIN_SLOPE, j] - gain / mean * trial[_MEAN_SLOPE, j]
            to_corner = most - least if gain > 0 else least - most if gain < 0 else gain
            step = -gain / (slope * table[_ANNUITY, p]) if slope < 0 else to_corner
            proposed = min(max(equity + step, least), most)
            if abs(proposed - equity) > 1e-5 * (most - least):
                table[_LOW if gain > 0 else _HIGH, p] = equity
                low, high = table[_LOW, p], table[_HIGH, p]
                proposed = proposed if low < proposed < high else (low + high) / 2
                indices[_PENDING, left] = p
                left = left + 1
            table[EQUITY, p] = equity = proposed
        access = indices[_ACCESS, p]
        in_equity = access == EQUITY_ONLY or (access != BONDS_ONLY and equity == most and gain > 0)
        marginal = bond * mean + (gain if in_equity else 0.0)
        table[MU, p] = level
        table[_FELT, p] = marginal / (1.0 if gamma == 1 else level)
    return left


@helper
def make_plans(
    tastes: Preferences, grid: Array, future: Array, odds: Array, savers: Savers, guess: Array
) -> None:
    """The endogenous grid: for each saver, the best portfolio and the cash it implies.

    `guess[type and node]` holds equity from the last call, and is updated.
    """
    table, indices, _ = savers
    pending = table.shape[1]
    for p in range(pending):
        equity = guess[indices[_FIRST, p] + indices[_NODE, p]]
        table[EQUITY, p] = min(max(equity, table[_LEAST, p]), table[_MOST, p])
        table[_LOW, p] = -np.inf
        table[_HIGH, p] = np.inf
        indices[_PENDING, p] = p
    for _step in range(60):
        _expectations(tastes, grid, future, odds, savers, pending)
        pending = _newton_step(savers, pending, odds[0, BOND], tastes.gamma)
        if pending == 0:
            break

    mu = table[MU]
    felt = table[_FELT]
    cash = 0.0
    raise_to(mu, root_of(1 - tastes.gamma))
    for p in range(len(mu)):
        marginal = felt[p] * mu[p]  # E m R mu^gamma; the annuity cancels the chance of survival
        table[MU_SLOPE, p] = (1 - tastes.beta) * marginal * table[_ANNUITY, p]
        felt[p] = tastes.beta * marginal
    raise_to(felt, -1 / tastes.psi)
    for p in range(len(mu)):
        needed = table[SAVINGS, p] + tastes.subsistence + actual_surplus(tastes, mu[p] * felt[p])
        if indices[_NODE, p] and needed < cash + 1e-9:  # the fee can fold the grid
            needed = cash + 1e-9
        table[CASH, p] = cash = needed
        if indices[_ACCESS, p] != BONDS_ONLY:
            guess[indices[_FIRST, p] + indices[_NODE, p]] = table[EQUITY, p]
