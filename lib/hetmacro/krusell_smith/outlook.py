"""What households expect of next quarter, as a table with a row for each aggregate state s'."""

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.krusell_smith.laws import Laws, capital_cell, capital_node, forecast
from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.prices import Firm, excess_return, payout, terms, wage_bill
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.compiling import helper, kernel

# The columns: the chance of s', the bond's gross return, equity's excess return and the transfer;
# then, alike in every row, this quarter's wage bill and the `position` of next quarter's capital.
CHANCE, BOND, EXCESS, TRANSFER, WAGES, CELL, UP, LEAST_SHARE = range(8)
COLUMNS = 8

# Beyond the grid for capital, V falls with at most this elasticity. Households near subsistence
# have a larger one, and extrapolating it would feed on itself from sweep to sweep.
_STEEPEST_FALL = 2.0


@helper
def position(laws: Laws, K: float, capitals: int) -> tuple[int, float, float]:
    """The `capital_cell` of K, and the least share of its value at the grid's edge that V keeps."""
    k, up = capital_cell(laws, K, capitals)
    beyond = abs(np.log(K) - laws.centre) - laws.reach
    return k, up, np.exp(-_STEEPEST_FALL * beyond) if beyond > 0 else 0.0


@helper
def foresee(
    firm: Firm, laws: Laws, capitals: int, s: int, K: float, premium: float, out: Array
) -> None:
    """Write the outlook at one date."""
    K_next = forecast(laws, s, K)[0]
    agreed = terms(firm, s, K_next, premium)
    wages = wage_bill(firm, s, K)
    k, up, least_share = position(laws, K_next, capitals)
    for s_next in range(len(out)):
        paid = payout(firm, agreed, s_next, K_next)
        row = out[s_next]
        row[CHANCE], row[BOND], row[TRANSFER] = firm.Pi[s, s_next], paid.bond, paid.transfer
        row[EXCESS] = excess_return(firm, agreed, s_next, K_next)
        row[WAGES], row[CELL], row[UP], row[LEAST_SHARE] = wages, k, up, least_share


@kernel
def _foresee_all(
    firm: Firm, laws: Laws, capitals: int, states: IntArray, K: Array, premia: Array, out: Array
) -> None:
    for date in range(len(out)):
        for p in range(premia.shape[1]):
            foresee(firm, laws, capitals, states[date], K[date], premia[date, p], out[date, p])


def outlooks(model: Model, capitals: int, states: IntArray, K: Array, premia: ArrayLike) -> Array:
    """[date, premium, s', column], for dates given by their states and capital."""
    premia = np.array(premia, float).reshape(len(states), -1)
    out = np.empty((*premia.shape, len(model.firm.Pi), COLUMNS))
    _foresee_all(model.firm, model.laws, capitals, states, K, premia, out)
    return out


def grid_dates(model: Model, capitals: int) -> tuple[IntArray, Array]:
    """The state and capital at every [s, K node], flattened."""
    states, k = np.divmod(np.arange(len(model.firm.Pi) * capitals), capitals)
    return states, capital_node(model.laws, k, capitals)


def one_date(s: int, K: float) -> tuple[IntArray, Array]:
    """A single date, in the form of `grid_dates`."""
    return np.array([s], np.int64), np.array([K], float)


def forecast_outlooks(
    model: Model, capitals: int, states: IntArray, K: Array, gaps: ArrayLike = (0.0,)
) -> Array:
    """`outlooks` at premia whose logs exceed the forecast by `gaps`."""
    premia = np.outer(forecast(model.laws, states, K)[1], np.exp(gaps))
    return outlooks(model, capitals, states, K, premia)
