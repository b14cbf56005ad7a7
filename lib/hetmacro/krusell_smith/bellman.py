"""The value function under given beliefs, as an array [s, K node, type, wealth node, column]."""

from collections.abc import Callable

import numpy as np

from hetmacro.krusell_smith.future import futures, planes_of, prospects_of, read_values
from hetmacro.krusell_smith.household import CHOICE_ROWS, FELT, WORTH, decisions, households_of
from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.outlook import forecast_outlooks, grid_dates, one_date
from hetmacro.krusell_smith.preferences import SLOPE, SURPLUS, VALUE
from hetmacro.krusell_smith.prices import wage_bill
from hetmacro.krusell_smith.value_iteration import iterate
from hetmacro.numerics.arrays import Array


def value_at(model: Model, values: Array, s: int, K: float, wealth: Array) -> tuple[Array, Array]:
    """V and the felt surplus at `wealth[type, j]`: cubic and linear in wealth, linear in log K."""
    return read_values(model, values, s, K, wealth)


def future_value(model: Model, values: Array, s: int, K: float) -> Array:
    """[type, s', node, column]: the certainty equivalent over next quarter's type.

    The nodes are payoffs of the portfolio. Transfers are those of the forecast premium.
    """
    states, capital = one_date(s, K)
    ahead = forecast_outlooks(model, values.shape[1], states, capital)
    future = futures(prospects_of(model), planes_of(values), states, ahead)
    return future.reshape(3, len(values), *values.shape[2:4]).transpose(2, 1, 3, 0)


def sweep(model: Model, values: Array, guess: Array) -> Array:
    """One step of the Bellman equation. Returns V and the felt surplus, stacked."""
    return _sweeper(model, guess)(values).copy()


def _sweeper(model: Model, guess: Array) -> Callable[[Array], Array]:
    """`sweep` as a function of the values alone, with all else worked out once."""
    states, K = grid_dates(model, guess.shape[1])
    ahead = forecast_outlooks(model, guess.shape[1], states, K)
    prospects = prospects_of(model)
    households = households_of(model, model.grid)

    def step(values: Array) -> Array:
        future = futures(prospects, planes_of(values), states, ahead)
        choices = decisions(households, future, states, ahead, guess, CHOICE_ROWS)
        return choices[:, 0, WORTH : FELT + 1].swapaxes(0, 1).reshape(2, *guess.shape)

    return step


def first_values(model: Model, n_capital: int) -> Array:
    """A start: consume something like permanent income."""
    people = model.people
    K = np.exp(model.laws.centre)
    income = wage_bill(model.firm, 0, K) * (people.income[0] + people.income[0].min()) / 2
    surplus = 0.02 + income[:, None] / 2 + (1 - model.tastes.beta) * (model.grid - model.grid[0])
    shape = (2, len(people.mass), n_capital, *surplus.shape)
    return _from_logs(model, np.broadcast_to(np.log(surplus), shape))


def _from_logs(model: Model, logs: Array) -> Array:
    """The value function with this log V and log surplus, stored column by column."""
    planes = np.empty((3, *logs.shape[1:]))
    V, surplus = np.exp(logs[0], out=planes[VALUE]), np.exp(logs[1], out=planes[SURPLUS])
    np.multiply(1 - model.tastes.beta, (V / surplus) ** model.tastes.psi, out=planes[SLOPE])
    return planes.transpose(1, 2, 3, 4, 0)


def solve_values(model: Model, values: Array, guess: Array, tol: float) -> tuple[Array, int]:
    """Iterate from `values` until no log moves by more than `tol`. Also counts the sweeps."""
    step = _sweeper(model, guess)
    start = np.log(np.array([values[..., VALUE], values[..., SURPLUS]]))
    logs, sweeps = iterate(lambda x: np.log(step(_from_logs(model, x)), order="C"), start, tol)
    return _from_logs(model, logs), sweeps
