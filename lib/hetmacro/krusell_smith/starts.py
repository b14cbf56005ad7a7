"""Where the search begins: from nothing, from given laws, or from a neighbouring equilibrium."""

from typing import TYPE_CHECKING

import numpy as np

from hetmacro.krusell_smith.beliefs import Beliefs
from hetmacro.krusell_smith.bellman import first_values
from hetmacro.krusell_smith.economy import Economy
from hetmacro.krusell_smith.laws import Laws
from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.simulation import Snapshot
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require

if TYPE_CHECKING:
    from hetmacro.krusell_smith.equilibrium import Equilibrium


def starting_beliefs(
    economy: Economy, first: Beliefs, start: "Equilibrium | Laws | None"
) -> Beliefs:
    """Those of `start`, with `first` for whatever it lacks."""
    if start is None:
        return first
    laws, beta = (start, first.beta) if isinstance(start, Laws) else (start.laws, start.beta)
    require(
        laws.capital.shape == first.laws.capital.shape,
        f"start has {len(laws.capital)} aggregate states, not {len(first.laws.capital)}",
    )
    if economy.has_one_asset or not laws.premium.any():
        laws = laws._replace(premium=first.laws.premium)
    return Beliefs(laws, economy.beta or beta)


def starting_households(
    model: Model, settings: Settings, start: "Equilibrium | Laws | None"
) -> tuple[Array, Array, Snapshot]:
    """Values, portfolios and a histogram: those of `start`, on these grids, if it has our types."""
    K = float(np.exp(model.laws.centre))
    density = np.exp((model.histogram[0] - model.histogram) / K) * np.gradient(model.histogram)
    snapshot = Snapshot(0, K, np.outer(model.people.mass[0], density / density.sum()))
    if start is None or isinstance(start, Laws) or len(start.model.shift) != len(model.shift):
        values = first_values(model, settings.n_capital)
        return values, np.zeros(values.shape[:-1]), snapshot

    last = start.history.last
    held, mass = last.D.sum(axis=1), model.people.mass[last.state]
    if np.allclose(held, mass, atol=1e-15, rtol=1e-7):  # rounding adds up over a long simulation
        D = last.D * np.divide(mass, held, out=np.ones(len(mass)), where=held > 0)[:, None]
        if D.shape[1] != len(model.histogram):
            D = _moved(D, start.model.histogram, model.histogram)
        snapshot = last._replace(D=D)
    return _resized(start.values, settings), _resized(start.portfolios, settings), snapshot


def _weights(grid: Array, points: Array) -> Array:
    """The matrix [point, node] that interpolates linearly from the grid to the points."""
    return np.column_stack([np.interp(points, grid, unit) for unit in np.eye(len(grid))])


def _moved(D: Array, old_grid: Array, new_grid: Array) -> Array:
    return D @ _weights(new_grid, old_grid)


def _resized(table: Array, settings: Settings) -> Array:
    """An array [s, K node, type, wealth node, ...] with more or fewer nodes over the same range."""
    for axis, nodes in ((1, settings.n_capital), (3, settings.n_wealth)):
        if table.shape[axis] != nodes:
            weights = _weights(np.linspace(0, 1, table.shape[axis]), np.linspace(0, 1, nodes))
            table = np.moveaxis(np.tensordot(weights, table, (1, axis)), 0, axis)
    return table.copy()
