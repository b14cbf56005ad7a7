"""The distribution of wealth from one date to the next, as masses [type and node]."""

from typing import NamedTuple

import numpy as np

from hetmacro.krusell_smith.household import HOLDERS, IN_EQUITY, SAVED
from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.population import FREE
from hetmacro.krusell_smith.prices import Payout
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.compiling import helper, integer
from hetmacro.numerics.interpolation import locate, share_above

_NEGLIGIBLE = 1e-30  # mass; left alone it would shrink into the slow range of subnormal numbers

_FEE, _WEALTH, _INCOME = range(3)  # the rows of `cells`; _INCOME + s by state
_NODES, _PAYOFF, _BELOW, _ABOVE = range(4)  # the rows of `grid`


class Census(NamedTuple):
    """What it takes to add households up and move them on, and room for the work."""

    cells: Array  # [row, type and node]
    grid: Array  # [row, node]
    moves: Array
    births: Array
    survival: Array
    transfer: Array
    shift: Array


def census_of(model: Model) -> Census:
    """The `Census` of a model."""
    people = model.people
    nodes = model.histogram
    by_type = [model.tastes.fee * (people.access == FREE), model.shift, *people.income]
    cells = np.repeat(by_type, len(nodes), axis=1)
    grid = np.zeros((4, len(nodes)))
    cells[_WEALTH] += np.tile(nodes, len(model.shift))
    grid[_NODES] = nodes
    flows = (people.moves, people.births, people.survival, people.transfer)
    return Census(cells, grid, *flows, model.shift)


@helper
def totals(cells: Array, s: int, wages: float, mass: Array, policy: Array) -> tuple[float, ...]:
    """Savings, equity, holders of equity, fees and consumption."""
    savings = equity = holders = fees = cash = 0.0
    for j in range(len(mass)):
        savings += mass[j] * policy[SAVED, j]
        equity += mass[j] * policy[IN_EQUITY, j]
        holders += mass[j] * policy[HOLDERS, j]
        fees += mass[j] * policy[HOLDERS, j] * cells[_FEE, j]
        cash += mass[j] * (cells[_WEALTH, j] + cells[_INCOME + s, j] * wages)
    return savings, equity, holders, fees, cash - savings - fees


@helper
def _scatter(grid: Array, mass: Array, plus: float) -> None:
    """Young's (2010) lottery: split the mass at each payoff between two nodes, keeping its mean.

    The parts go to separate rows, so that one addition need not wait for the last.
    """
    nodes, below, above = grid[_NODES], grid[_BELOW], grid[_ABOVE]
    for j in range(len(nodes)):
        below[j] = 0.0
    for j in range(len(nodes)):
        above[j] = 0.0
    n = integer(0)
    for j in range(len(mass)):
        if mass[j] > _NEGLIGIBLE:
            wealth = grid[_PAYOFF, j] + plus
            n = locate(nodes, wealth, n)
            up = mass[j] * share_above(nodes, wealth, n)
            below[n] += mass[j] - up
            above[n + 1] += up


@helper
def move_on(
    census: Census, s: int, s_next: int, mass: Array, policy: Array, paid: Payout, out: Array
) -> None:
    """Write next quarter's masses: portfolios pay off, types change, and the dead are replaced."""
    _, grid, moves, births, survival, transfer, shift = census
    types = len(shift)
    nodes = grid.shape[1]
    for cell in range(len(out)):
        out[cell] = 0.0
    for i in range(types):
        own = mass[i * nodes : (i + 1) * nodes]
        annuity = 1 / survival[i]
        total = 0.0
        for n in range(nodes):
            at = np.uint64(i * nodes + n)
            equity = policy[IN_EQUITY, at]
            payoff = paid.bond * (policy[SAVED, at] - equity) + paid.equity * equity
            grid[_PAYOFF, n] = payoff * annuity
            total += own[n]
        landed_with = np.nan
        for j in range(types):
            plus = transfer[s_next, j] * paid.transfer - shift[j]
            chance = survival[i] * moves[s, s_next, i, j]
            if chance > 0:
                if plus != landed_with:  # types with the same transfer share one lottery
                    _scatter(grid, own, plus)
                    landed_with = plus
                for n in range(nodes):
                    out[np.uint64(j * nodes + n)] += chance * (grid[_BELOW, n] + grid[_ABOVE, n])
            newborn = (1 - survival[i]) * total * births[s_next, i, j]
            if newborn > 0:  # they own nothing but the transfer
                n = locate(grid[_NODES], plus, integer(0))
                up = share_above(grid[_NODES], plus, n)
                out[j * nodes + n] += (1 - up) * newborn
                out[j * nodes + n + 1] += up * newborn
