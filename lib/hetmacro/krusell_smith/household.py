"""One quarter's choices of every type, given prices and the value of the future.

Each type has a *plan*. One that must pay a fee to hold equity has a second, with bonds alone.
"""

from typing import NamedTuple

import numpy as np

from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.outlook import WAGES, one_date, outlooks
from hetmacro.krusell_smith.population import BONDS_ONLY, FREE
from hetmacro.krusell_smith.portfolio import (
    CASH,
    EQUITY,
    MU,
    MU_SLOPE,
    SAVINGS,
    Savers,
    make_plans,
    savers_of,
)
from hetmacro.krusell_smith.preferences import Preferences, curved_value, felt_surplus, hermite
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.compiling import helper, inlined, integer, kernel
from hetmacro.numerics.interpolation import locate
from hetmacro.numerics.powers import raise_to, root_of

# The rows of a choice. The first three are the policy; HOLDERS is the share that holds equity.
SAVED, IN_EQUITY, HOLDERS, WORTH, FELT = range(5)
POLICY_ROWS, CHOICE_ROWS = 3, 5
_TODAY = 5  # a further row, for this quarter's utility

_TYPE, _FEE, _SURVIVAL, _SHIFT, _INCOME = range(5)  # the columns of `plans`; _INCOME + s by state


class Households(NamedTuple):
    """What `decide` needs of a model, and room for its work."""

    tastes: Preferences
    grid: Array
    wealth: Array  # the nodes at which choices are wanted
    plans: Array  # [plan, column]
    savers: Savers
    choice: Array  # [row, plan and node of wealth]


def households_of(model: Model, wealth: Array) -> Households:
    """The `Households` of a model, who choose at these nodes of wealth."""
    people = model.people
    fee = model.tastes.fee * (model.people.access == FREE)
    paying = np.flatnonzero(fee)
    types = np.concatenate([np.arange(len(fee)), paying])
    access = np.concatenate([people.access, np.full(len(paying), BONDS_ONLY)])
    survival = people.survival[types]
    fees = fee[types] * (access == FREE)
    plans = np.array([types, fees, survival, model.shift[types], *people.income[:, types]]).T.copy()
    savers = savers_of(model.grid, types, survival, people.limit[types], access)
    choice = np.zeros((_TODAY + 1, len(types) * len(wealth)))
    return Households(model.tastes, model.grid, wealth, plans, savers, choice)


@helper
def _follow(
    tastes: Preferences,
    wealth: Array,
    plans: Array,
    rows: Array,
    s: int,
    wages: float,
    choice: Array,
) -> None:
    """Read each plan at the nodes of wealth. Below its first row the borrowing limit binds.

    WORTH holds mu and FELT the surplus, until `_value` replaces them.
    """
    nodes = rows.shape[1] // len(plans)
    for r in range(len(plans)):
        fee = plans[r, _FEE]
        first = r * nodes
        income = plans[r, _SHIFT] + plans[r, _INCOME + s] * wages
        cash = rows[CASH, first : first + nodes]
        cell = integer(0)
        for n in range(len(wealth)):
            j = np.uint64(r * len(wealth) + n)
            left = wealth[n] + income - fee
            cell = locate(cash, left, cell)
            low, high = np.uint64(first + cell), np.uint64(first + cell + 1)
            t = max((left - rows[CASH, low]) / (rows[CASH, high] - rows[CASH, low]), 0.0)
            width = rows[SAVINGS, high] - rows[SAVINGS, low]
            savings = rows[SAVINGS, low] + t * width
            equity = rows[EQUITY, low] + t * (rows[EQUITY, high] - rows[EQUITY, low])
            slope0, slope1 = rows[MU_SLOPE, low], rows[MU_SLOPE, high]
            choice[WORTH, j] = hermite(t, width, rows[MU, low], rows[MU, high], slope0, slope1)
            choice[FELT, j] = surplus = left - savings - tastes.subsistence
            choice[_TODAY, j] = max(surplus, tastes.floor)
            choice[SAVED, j], choice[IN_EQUITY, j] = savings, equity
            choice[HOLDERS, j] = 1.0 if equity > 0 or fee > 0 else 0.0


@helper
def _value(tastes: Preferences, plans: Array, choice: Array) -> None:
    """V and the felt surplus, for every plan and node at once."""
    worth, felt, today = choice[WORTH], choice[FELT], choice[_TODAY]
    raise_to(today, 1 - tastes.psi)
    raise_to(worth, 1 - tastes.psi)
    nodes = len(worth) // len(plans)
    poor = 0
    for r in range(len(plans)):
        survival = plans[r, _SURVIVAL]
        for n in range(nodes):
            j = np.uint64(r * nodes + n)
            worth[j] = curved_value(tastes, felt[j], today[j], worth[j], survival)
            poor += felt[j] < tastes.floor
    raise_to(worth, root_of(1 - tastes.psi))
    for cell in range(len(felt)):  # counting the poor keeps their costly power from all the rest
        if poor == 0:
            break
        if felt[cell] < tastes.floor:
            felt[cell] = felt_surplus(tastes, felt[cell])
            poor = poor - 1


@inlined
def _share_above_zero(here: float, neighbour: float) -> float:
    """The share of the half cell next to a node on which a linear function is positive."""
    edge = (here + neighbour) / 2
    if here * edge > 0 or here == edge:
        return 1.0 if here > 0 else 0.0
    return max(here, edge) / abs(here - edge)


@helper
def _take_the_better(choice: Array, own: int, other: int, nodes: int) -> None:
    """Mix the plan `other` into the plan `own`, by the share of each cell that prefers it.

    Demand then moves continuously with prices, though each household's jumps when it pays the fee.
    """
    worth = choice[WORTH]
    one = np.uint64(1)
    below = here = worth[other * nodes] - worth[own * nodes]
    for n in range(nodes):
        j = np.uint64(own * nodes + n)
        rival = np.uint64(other * nodes + n)
        above = worth[rival + one] - worth[j + one] if n + 1 < nodes else here
        if not (below < 0 and here < 0 and above < 0):
            share = (_share_above_zero(here, below) + _share_above_zero(here, above)) / 2
            best = worth[j] + max(here, 0.0)
            for row in range(CHOICE_ROWS):
                choice[row, j] += share * (choice[row, rival] - choice[row, j])
            worth[j] = best
        below, here = here, above


@kernel
def decide(
    households: Households, futures: Array, states: IntArray, ahead: Array, guess: Array, out: Array
) -> None:
    """Write the choices [date, premium, row, type and node], in POLICY_ROWS or CHOICE_ROWS.

    The work for one date and premium is the unit called a household solve.
    """
    tastes, grid, wealth, plans, savers, choice = households
    dates, premia, rows, cells = out.shape
    types = cells // len(wealth)
    is_valued = rows > POLICY_ROWS or len(plans) > types
    for solve in range(dates * premia):
        t, p = solve // premia, solve % premia
        make_plans(tastes, grid, futures[t], ahead[t, p], savers, guess[t])
        _follow(tastes, wealth, plans, savers.table, states[t], ahead[t, p, 0, WAGES], choice)
        if is_valued:
            _value(tastes, plans, choice)
        for other in range(types, len(plans)):
            _take_the_better(choice, integer(plans[other, _TYPE]), other, len(wealth))
        for row in range(rows):
            for j in range(cells):
                out[t, p, row, j] = choice[row, j]


def decisions(
    households: Households, futures: Array, states: IntArray, ahead: Array, guess: Array, rows: int
) -> Array:
    """The choices [date, premium, row, type, node] under the outlooks `ahead`. Updates `guess`."""
    types = futures.shape[-1] // len(households.grid)
    nodes = len(households.wealth)
    out = np.empty((*ahead.shape[:2], rows, types * nodes))
    equity = np.ascontiguousarray(guess).reshape(len(states), -1)
    decide(households, futures, states, ahead, equity, out)
    if not guess.flags.c_contiguous:
        guess[:] = equity.reshape(guess.shape)
    return out.reshape(*out.shape[:3], types, nodes)


def choose(
    model: Model, future: Array, s: int, K: float, premium: float, wealth: Array, guess: Array
) -> Array:
    """The choices [type, row, node] at one date and premium, from its `bellman.future_value`."""
    states, capital = one_date(s, K)
    ahead = outlooks(model, 2, states, capital, [premium])  # the grid for capital plays no part
    flat = np.ascontiguousarray(future.transpose(3, 1, 0, 2)).reshape(1, 3, future.shape[1], -1)
    choices = decisions(households_of(model, wealth), flat, states, ahead, guess, CHOICE_ROWS)
    return choices[0, 0].swapaxes(0, 1)
