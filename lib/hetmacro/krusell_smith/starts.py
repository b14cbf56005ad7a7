"""Where the search begins: from nothing, from given laws, or from a neighbouring equilibrium."""

import numpy as np

from hetmacro.krusell_smith.beliefs import Beliefs
from hetmacro.krusell_smith.bellman import first_values
from hetmacro.krusell_smith.economy import Calibration
from hetmacro.krusell_smith.equilibrium import Equilibrium
from hetmacro.krusell_smith.laws import Laws
from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.prices import Firm, capital_return, output
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.simulation import Snapshot
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require

# Rules of thumb for the first guess. They change the number of iterations, and not the answer.
_SAVED = 0.7  # the share of a windfall that goes into capital
_PERSISTENCE = 0.95  # of capital
_INCOME_EXPOSURE = 0.3  # the elasticity of consumption to output
_LARGEST_PREMIUM = 0.05
_IMPATIENCE = 0.9**0.5  # (beta R)^ies in Bakota's economies, at any ies


def guessed_beliefs(economy: Calibration, firm: Firm) -> Beliefs:
    """Capital absorbs most of a windfall, and the premium is risk aversion times a covariance."""
    K = (economy.capital_output * economy.tfp_scale) ** (1 / (1 - firm.capital_share))
    Y = np.array([output(firm, s, K) for s in range(len(firm.Pi))])
    r_K = np.array([capital_return(firm, s, K) for s in range(len(firm.Pi))])
    windfall = Y / K - firm.depreciation
    windfall = _SAVED * (windfall - windfall.mean())

    surprise = (1 - firm.equity_tax) * (r_K - (firm.Pi @ r_K)[:, None])
    covariance = (firm.Pi * surprise * (surprise + _INCOME_EXPOSURE * np.log(Y))).sum(axis=1)
    premium = economy.risk_aversion * covariance / (1 - firm.leverage)
    premium = np.minimum(premium + economy.participation_cost / (4 * K), _LARGEST_PREMIUM)

    capital = np.column_stack([windfall, np.full(len(Y), _PERSISTENCE)])
    reach = 0.05 + 10 * np.abs(windfall).max()  # room for ten quarters of the same luck
    log_premium = np.log(premium) if firm.has_bonds else 0 * premium
    laws = Laws(np.log(K), reach, capital, np.column_stack([log_premium, 0 * premium]))
    beta = 1 / (1 + max(r_K.mean(), 1e-3))
    if economy.stay_working < 1:  # saving for old age takes the place of patience
        beta *= _IMPATIENCE ** (1 / economy.ies)
    return Beliefs(laws, economy.beta or beta)


def starting_beliefs(economy: Calibration, firm: Firm, start: Equilibrium | Laws | None) -> Beliefs:
    """Those of `start`, with a guess for whatever it lacks."""
    first = guessed_beliefs(economy, firm)
    if start is None:
        return first
    laws, beta = (start, first.beta) if isinstance(start, Laws) else (start.laws, start.beta)
    require(
        laws.capital.shape == first.laws.capital.shape,
        f"start has {len(laws.capital)} aggregate states, not {len(first.laws.capital)}",
    )
    if not (firm.has_bonds and laws.premium.any()):
        laws = laws._replace(premium=first.laws.premium)
    return Beliefs(laws, economy.beta or beta)


def starting_households(
    model: Model, settings: Settings, start: Equilibrium | Laws | None
) -> tuple[Array, Array, Snapshot]:
    """Values, portfolios and a histogram: those of `start`, on these grids, if it has our types."""
    K = float(np.exp(model.laws.centre))
    density = np.exp((model.histogram[0] - model.histogram) / K) * np.gradient(model.histogram)
    snapshot = Snapshot(0, K, np.outer(model.people.mass[0], density / density.sum()))
    if start is None or isinstance(start, Laws) or len(start.model.shift) != len(model.shift):
        values = first_values(model, settings.n_capital)
        return values, np.zeros(values.shape[:-1]), snapshot

    last = start.history.last
    held = last.D.sum(axis=1)
    mass = model.people.mass[last.state]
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
