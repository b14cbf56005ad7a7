"""One quarter's choices of every type, given prices and the value of the future."""

import numpy as np

from hetmacro.krusell_smith.laws import forecast
from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.population import BONDS_ONLY, FREE
from hetmacro.krusell_smith.portfolio import (
    BOND,
    CASH,
    CHANCE,
    EQUITY,
    EXCESS,
    MU,
    MU_SLOPE,
    SAVINGS,
    plan,
)
from hetmacro.krusell_smith.preferences import Preferences, felt_surplus, hermite, lifetime_value
from hetmacro.krusell_smith.prices import excess_return, payout, terms, wage_bill
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.jit import inlined, jit

# The rows of a choice. The first three are the policy; HOLDERS is the share that holds equity.
SAVED, IN_EQUITY, HOLDERS, WORTH, FELT = range(5)


@jit
def _follow(tastes: Preferences, rows: Array, survival: float, cash: Array, fee: float) -> Array:
    """Read a plan at given levels of cash. Below its first row the borrowing limit binds."""
    choice, n = np.empty((5, len(cash))), 0
    for j in range(len(cash)):
        left = cash[j] - fee
        while n < len(rows) - 2 and rows[n + 1, CASH] < left:
            n += 1
        t = max((left - rows[n, CASH]) / (rows[n + 1, CASH] - rows[n, CASH]), 0.0)
        width = rows[n + 1, SAVINGS] - rows[n, SAVINGS]
        savings = rows[n, SAVINGS] + t * width
        equity = rows[n, EQUITY] + t * (rows[n + 1, EQUITY] - rows[n, EQUITY])
        mu = hermite(
            t, width, rows[n, MU], rows[n + 1, MU], rows[n, MU_SLOPE], rows[n + 1, MU_SLOPE]
        )
        surplus = left - savings - tastes.subsistence
        choice[SAVED, j], choice[IN_EQUITY, j] = savings, equity
        choice[HOLDERS, j] = 1.0 if equity > 0 or fee > 0 else 0.0
        choice[WORTH, j] = lifetime_value(tastes, surplus, mu, survival)
        choice[FELT, j] = felt_surplus(tastes, surplus)
    return choice


@jit
def _share_above_zero(here: float, neighbour: float) -> float:
    """The share of the half cell next to a node on which a linear function is positive."""
    edge = (here + neighbour) / 2
    if here * edge > 0 or here == edge:
        return 1.0 if here > 0 else 0.0
    return max(here, edge) / abs(here - edge)


@inlined
def _take_the_better(choice: Array, other: Array) -> None:
    """Mix `other` into `choice` by the share of each cell that prefers it.

    Demand then moves continuously with prices, though each household's jumps when it pays the fee.
    """
    last = choice.shape[1] - 1
    below = here = other[WORTH, 0] - choice[WORTH, 0]
    for j in range(last + 1):
        above = other[WORTH, j + 1] - choice[WORTH, j + 1] if j < last else here
        share = (_share_above_zero(here, below) + _share_above_zero(here, above)) / 2
        for row in (SAVED, IN_EQUITY, HOLDERS, FELT):
            choice[row, j] += share * (other[row, j] - choice[row, j])
        choice[WORTH, j] += max(here, 0.0)
        below, here = here, above


@jit
def choose(
    model: Model, future: Array, s: int, K: float, premium: float, wealth: Array, guess: Array
) -> Array:
    """The choices [type, row, node] at one premium: the unit of work called a household solve."""
    tastes, people, firm, grid = model.tastes, model.people, model.firm, model.grid
    K_next = forecast(model.laws, s, K)[0]
    agreed, wages = terms(firm, s, K_next, premium), wage_bill(firm, s, K)
    bond = payout(firm, agreed, 0, K_next).bond
    excess = [excess_return(firm, agreed, s_next, K_next) for s_next in range(len(firm.Pi))]
    odds, choices = np.empty((len(excess), 3)), np.empty((len(future), 5, len(wealth)))
    for i in range(len(future)):
        survival, limit, access = people.survival[i], people.limit[i], people.access[i]
        for s_next in range(len(excess)):
            odds[s_next, CHANCE] = firm.Pi[s, s_next]
            odds[s_next, BOND] = bond / survival
            odds[s_next, EXCESS] = excess[s_next] / survival
        cash = wealth + (model.shift[i] + people.income[s, i] * wages)
        fee = tastes.fee if access == FREE else 0.0
        rows = plan(tastes, grid, future[i], odds, survival, limit, access, guess[i])
        choice = _follow(tastes, rows, survival, cash, fee)
        if fee > 0:
            barred = 0 * access + BONDS_ONLY  # numba would compile `plan` anew for a constant
            rows = plan(tastes, grid, future[i], odds, survival, limit, barred, guess[i])
            _take_the_better(choice, _follow(tastes, rows, survival, cash, 0.0))
        for row in range(5):
            for j in range(len(wealth)):
                choices[i, row, j] = choice[row, j]
    return choices
