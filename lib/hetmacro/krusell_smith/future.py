"""The value of the future: V between its nodes, and its certainty equivalent over types.

Kernels hold a value function as *planes* [column, s, K node, type and wealth node], and the future
at one date as [column, s', type and wealth node], so that their loops are long and flat.
"""

from typing import NamedTuple

import numpy as np

from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.outlook import CELL, LEAST_SHARE, TRANSFER, UP, position
from hetmacro.krusell_smith.preferences import SLOPE, SURPLUS, VALUE, Preferences, hermite
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.compiling import helper, integer, kernel
from hetmacro.numerics.interpolation import locate
from hetmacro.numerics.powers import raise_to, root_of

_WEALTH, _LEVEL, _MARGINAL, _V, _FELT = range(3, 8)  # rows of `work`, below a table of values


class Prospects(NamedTuple):
    """What `expect` needs of a model, and room for its work."""

    tastes: Preferences
    grid: Array
    moves: Array
    transfer: Array
    shift: Array
    work: Array


def prospects_of(model: Model) -> Prospects:
    """The `Prospects` of a model."""
    people = model.people
    work = np.empty((8, len(model.shift) * len(model.grid)))
    return Prospects(model.tastes, model.grid, people.moves, people.transfer, model.shift, work)


def planes_of(values: Array) -> Array:
    """A value function as planes. The solver's own are stored so, and need no copy."""
    return np.ascontiguousarray(values.transpose(4, 0, 1, 2, 3)).reshape(3, *values.shape[:2], -1)


@kernel
def _at_capital(planes: Array, s: int, k: int, up: float, least_share: float, table: Array) -> None:
    """The table [column, type and node] between capital nodes k and k + 1: linear in log K."""
    for column in range(3):
        low = planes[column, s, k]
        high = planes[column, s, k + 1]
        out = table[column]
        edge = low if up < 0 else high
        share = least_share if column == VALUE else 0.0
        for j in range(len(out)):
            mixed = (1 - up) * low[j] + up * high[j]
            out[j] = max(max(mixed, low[j] / 4), share * edge[j])  # even when extrapolating


@kernel
def _at_wealth(grid: Array, table: Array, wealth: Array, V: Array, felt: Array) -> None:
    """V, cubic in wealth, and the felt surplus, linear. Each type has as many points of wealth."""
    types = table.shape[1] // len(grid)
    points = len(wealth) // types
    for i in range(types):
        n = integer(0)
        for point in range(points):
            j = np.uint64(i * points + point)
            y = max(wealth[j], grid[0])
            n = locate(grid, y, n)
            low, high = np.uint64(i * len(grid) + n), np.uint64(i * len(grid) + n + 1)
            width = grid[n + 1] - grid[n]
            t = (y - grid[n]) / width
            V0, V1 = table[VALUE, low], table[VALUE, high]
            V[j] = hermite(t, width, V0, V1, table[SLOPE, low], table[SLOPE, high])
            felt[j] = (1 - t) * table[SURPLUS, low] + t * table[SURPLUS, high]


def read_values(
    model: Model, values: Array, s: int, K: float, wealth: Array
) -> tuple[Array, Array]:
    """V and the felt surplus at `wealth[type, j]`."""
    planes = planes_of(values)
    table = np.empty((3, planes.shape[-1]))
    V, felt = np.empty((2, wealth.size))
    _at_capital(planes, int(s), *position(model.laws, K, values.shape[1]), table)
    _at_wealth(model.grid, table, (wealth - model.shift[:, None]).ravel(), V, felt)
    return V.reshape(wealth.shape), felt.reshape(wealth.shape)


@helper
def _over_types(moves: Array, x: Array, mean: Array) -> None:
    """The expectation of x [type and node] over next quarter's type."""
    nodes = len(x) // len(moves)
    for n in range(len(mean)):
        mean[n] = 0.0
    for i in range(len(moves)):
        for j in range(len(moves)):
            chance = moves[i, j]
            for n in range(nodes if chance > 0 else 0):
                mean[np.uint64(i * nodes + n)] += chance * x[np.uint64(j * nodes + n)]


@kernel
def expect(prospects: Prospects, planes: Array, states: IntArray, ahead: Array, out: Array) -> None:
    """Write each date's certainty equivalent M over next quarter's type, at payoffs on the grid."""
    tastes, grid, moves, transfer, shift, work = prospects
    gamma, psi = tastes.gamma, tastes.psi
    level, marginal, wealth = work[_LEVEL], work[_MARGINAL], work[_WEALTH]
    for pair in range(len(states) * len(moves)):
        date, s_next = pair // len(moves), pair % len(moves)
        outlook = ahead[date, 0, s_next]
        chances = moves[states[date], s_next]

        # 1. V and the felt surplus x, after any transfer
        k, up, least_share = integer(outlook[CELL]), outlook[UP], outlook[LEAST_SHARE]
        _at_capital(planes, s_next, k, up, least_share, work)
        V = work[VALUE]
        felt = work[SURPLUS]
        is_off_the_nodes = False
        for i in range(len(shift)):
            plus = transfer[s_next, i] * outlook[TRANSFER] - shift[i]
            is_off_the_nodes |= plus != 0
            for n in range(len(grid)):
                wealth[np.uint64(i * len(grid) + n)] = grid[n] + plus
        if is_off_the_nodes:
            V, felt = work[_V], work[_FELT]
            _at_wealth(grid, work, wealth, V, felt)

        # 2. V^(1 - gamma) and V^(psi - gamma) x^-psi
        for j in range(len(V)):
            level[j] = V[j]
            marginal[j] = V[j] / felt[j]
        raise_to(level, 1 - gamma)
        raise_to(marginal, psi)
        for j in range(len(V)):
            marginal[j] *= (1.0 if gamma == 1 else level[j]) / V[j]

        # 3. Their means give M, its slope, and the surplus that has this marginal utility
        M, slope, C = out[date, VALUE, s_next], out[date, SLOPE, s_next], out[date, SURPLUS, s_next]
        _over_types(chances, level, M)
        _over_types(chances, marginal, slope)
        for j in range(len(M)):
            C[j] = slope[j] / (1.0 if gamma == 1 else M[j])
        raise_to(M, root_of(1 - gamma))
        for j in range(len(M)):
            C[j] *= M[j]
            slope[j] = (1 - tastes.beta) * C[j]
        raise_to(C, -1 / psi)
        for j in range(len(M)):
            C[j] *= M[j]


def futures(prospects: Prospects, planes: Array, states: IntArray, ahead: Array) -> Array:
    """The future at each date, from its outlook `ahead` at the forecast premium."""
    out = np.empty((len(states), 3, planes.shape[1], planes.shape[3]))
    expect(prospects, planes, states, ahead, out)
    return out
