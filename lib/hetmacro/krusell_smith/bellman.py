"""The value function under given beliefs, as an array [s, K node, type, wealth node, column]."""

import numpy as np

from hetmacro.krusell_smith.household import FELT, WORTH, choose
from hetmacro.krusell_smith.laws import capital_cell, capital_node, forecast
from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.preferences import (
    SLOPE,
    SURPLUS,
    VALUE,
    hermite,
    locate,
    power,
    uncurved,
)
from hetmacro.krusell_smith.prices import payout, terms, wage_bill
from hetmacro.krusell_smith.value_iteration import iterate
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.jit import jit

# Beyond the grid for capital, V falls with at most this elasticity. Households near subsistence
# have a larger one, and extrapolating it would feed on itself from sweep to sweep.
_STEEPEST_FALL = 2.0


@jit
def value_at(model: Model, values: Array, s: int, K: float, wealth: Array) -> tuple[Array, Array]:
    """V and the felt surplus at `wealth[type, j]`: cubic and linear in wealth, linear in log K."""
    grid, shift = model.grid, model.shift
    k, up = capital_cell(model.laws, K, values.shape[1])
    low, high, table = values[s, k], values[s, k + 1], np.empty((len(grid), 3))
    V, surplus = np.empty(wealth.shape), np.empty(wealth.shape)
    beyond = abs(np.log(K) - model.laws.centre) - model.laws.reach
    edge = low if up < 0 else high
    least_share = np.exp(-_STEEPEST_FALL * beyond) if beyond > 0 else 0.0
    for i in range(len(wealth)):
        for n in range(len(grid)):
            for column in range(3):
                mixed = (1 - up) * low[i, n, column] + up * high[i, n, column]
                table[n, column] = max(mixed, low[i, n, column] / 4)  # even when extrapolating
            table[n, VALUE] = max(table[n, VALUE], least_share * edge[i, n, VALUE])
        n = 0
        for j in range(wealth.shape[1]):
            y = max(wealth[i, j] - shift[i], grid[0])
            n = locate(grid, y, n)
            width = grid[n + 1] - grid[n]
            t = (y - grid[n]) / width
            V0, V1 = table[n, VALUE], table[n + 1, VALUE]
            V[i, j] = hermite(t, width, V0, V1, table[n, SLOPE], table[n + 1, SLOPE])
            surplus[i, j] = (1 - t) * table[n, SURPLUS] + t * table[n + 1, SURPLUS]
    return V, surplus


@jit
def future_value(model: Model, values: Array, s: int, K: float) -> Array:
    """[type, s', node, column]: the certainty equivalent over next quarter's type.

    The nodes are payoffs of the portfolio. Transfers are those of the forecast premium.
    """
    gamma, psi, people, grid = model.tastes.gamma, model.tastes.psi, model.people, model.grid
    states, types, nodes = len(values), len(model.shift), len(grid)
    K_next, premium = forecast(model.laws, s, K)
    agreed = terms(model.firm, s, K_next, premium)
    future, wealth = np.empty((types, states, nodes, 3)), np.empty((types, nodes))
    for s_next in range(states):
        transfer = payout(model.firm, agreed, s_next, K_next).transfer
        for i in range(types):
            for n in range(nodes):
                wealth[i, n] = grid[n] + people.transfer[s_next, i] * transfer
        level, marginal = value_at(model, values, s_next, K_next, wealth)
        for i in range(types):  # V becomes V^(1 - gamma), and x becomes V^(psi - gamma) x^-psi
            for n in range(nodes):
                V, weight = level[i, n], power(level[i, n], 1 - gamma)
                marginal[i, n] = weight * power(V / marginal[i, n], psi) / V
                level[i, n] = np.log(V) if gamma == 1 else weight
        moves = people.moves[s, s_next]
        for i in range(types):
            for n in range(nodes):
                mean_level = mean_marginal = 0.0
                for j in range(types):
                    mean_level += moves[i, j] * level[j, n]
                    mean_marginal += moves[i, j] * marginal[j, n]
                M = uncurved(mean_level, gamma)
                slope = mean_marginal * (M if gamma == 1 else M / mean_level)
                future[i, s_next, n, VALUE] = M
                future[i, s_next, n, SLOPE] = (1 - model.tastes.beta) * slope
                future[i, s_next, n, SURPLUS] = M * power(slope, -1 / psi)
    return future


@jit
def sweep(model: Model, values: Array, guess: Array) -> Array:
    """One step of the Bellman equation. Returns V and the felt surplus, stacked."""
    states, capitals, types, nodes, _ = values.shape
    updated = np.empty((2, states, capitals, types, nodes))
    for s in range(states):
        for k in range(capitals):
            K = capital_node(model.laws, k, capitals)
            future, premium = future_value(model, values, s, K), forecast(model.laws, s, K)[1]
            choices = choose(model, future, s, K, premium, model.grid, guess[s, k])
            for i in range(types):
                for n in range(nodes):
                    updated[0, s, k, i, n] = choices[i, WORTH, n]
                    updated[1, s, k, i, n] = choices[i, FELT, n]
    return updated


def first_values(model: Model, n_capital: int) -> Array:
    """A start: consume something like permanent income."""
    people, K = model.people, np.exp(model.laws.centre)
    income = wage_bill(model.firm, 0, K) * (people.income[0] + people.income[0].min()) / 2
    surplus = 0.02 + income[:, None] / 2 + (1 - model.tastes.beta) * (model.grid - model.grid[0])
    surplus = np.broadcast_to(surplus, (len(people.mass), n_capital, *surplus.shape))
    return _with_slopes(model, surplus, surplus)


def _with_slopes(model: Model, V: Array, surplus: Array) -> Array:
    slope = (1 - model.tastes.beta) * (V / surplus) ** model.tastes.psi
    return np.stack([V, slope, surplus], axis=-1)


def solve_values(model: Model, values: Array, guess: Array, tol: float) -> tuple[Array, int]:
    """Iterate from `values` until no log moves by more than `tol`. Also counts the sweeps."""

    def sweep_in_logs(logs: Array) -> Array:
        return np.log(sweep(model, _with_slopes(model, *np.exp(logs)), guess))

    start = np.log(np.stack([values[..., VALUE], values[..., SURPLUS]]))
    logs, sweeps = iterate(sweep_in_logs, start, tol)
    return _with_slopes(model, *np.exp(logs)), sweeps
