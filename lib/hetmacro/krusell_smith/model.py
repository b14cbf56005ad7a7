"""An economy under given beliefs, as arrays and numbers that compiled code can read."""

from typing import NamedTuple

import numpy as np

from hetmacro.krusell_smith.economy import NO_LIMIT, Economy
from hetmacro.krusell_smith.laws import Laws, capital_node, forecast
from hetmacro.krusell_smith.population import Population
from hetmacro.krusell_smith.preferences import Preferences
from hetmacro.krusell_smith.prices import Firm, payout, terms
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.shocks import Shocks
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import SolverError

_CELL_GROWTH = 1800  # the top cell of a wealth grid is about this many times the bottom one
_LARGEST_EXPONENT = 650  # floating point ends at exp(709)


class Model(NamedTuple):
    """A household's state is its type i, its wealth, the aggregate state s and capital K.

    Wealth is the payoff of last quarter's portfolio plus any transfer, before this quarter's
    income. Transfers can be negative, so type i has wealth `grid + shift[i]` at the nodes.
    """

    tastes: Preferences
    people: Population
    firm: Firm
    laws: Laws
    grid: Array
    histogram: Array
    shift: Array


def firm_of(economy: Economy, shocks: Shocks, kappa: float = 1.0) -> Firm:
    """The firm and its taxes. Employment is measured relative to its mean."""
    employment = 1 - np.array(economy.unemployment_rates)[shocks.slump]
    labor = (employment / employment.mean()) ** (1 - economy.capital_share)
    return Firm(
        Pi=shocks.Pi,
        productivity=economy.tfp_scale * shocks.tfp * labor,
        depreciation=shocks.depreciation,
        capital_share=float(economy.capital_share),
        kappa=float(kappa),
        leverage=float(economy.leverage),
        equity_tax=float(economy.equity_tax or 0),
        tax_by_rule=economy.equity_tax is None,
        tax_wedge=float(economy.tax_wedge),
        spending_share=float(economy.spending_share),
        hands_back=bool(economy.rebate or economy.labor_tax_balances),
        has_bonds=not economy.has_one_asset,
    )


def build_model(
    economy: Economy,
    settings: Settings,
    shocks: Shocks,
    people: Population,
    laws: Laws,
    beta: float,
) -> Model:
    """Fit the wealth grids to the lowest wealth that these laws allow."""
    _require_comparable_values(economy, beta)
    held_at = economy.factor_prices_at
    firm = firm_of(economy, shocks, 1.0 if held_at is None else held_at / np.exp(laws.centre))
    tastes = (beta, economy.risk_aversion, 1 / economy.ies, economy.subsistence)
    bond, equity, _, transfer = _payouts(firm, laws).T
    if not np.all(np.isfinite(bond)):
        raise no_tax_rate(np.exp(laws.centre + laws.reach))
    if not equity.min() > 0:
        raise SolverError("the firm would default in a bad quarter: lower leverage or the shocks")
    bottom = economy.bond_limit * (bond.max() + 0.002) / people.survival.min()
    top = settings.wealth_max or 16 * np.exp(laws.centre)
    return Model(
        Preferences(*map(float, (*tastes, economy.surplus_floor, economy.participation_cost))),
        people,
        firm,
        laws,
        grid=_geometric_grid(bottom, top, settings.n_wealth),
        histogram=_geometric_grid(bottom, top, settings.n_histogram),
        shift=1.1 * min(transfer.min(), 0) * people.transfer.max(axis=0),
    )


def _require_comparable_values(economy: Economy, beta: float) -> None:
    """Refuse an ies so near 1 that a retiree's V, to the powers that we take, overflows."""
    psi = 1 / economy.ies
    if economy.stay_working == 1 or psi == 1:
        return
    log_scale = np.log((1 - beta) / (1 - economy.survival * beta)) / (1 - psi)
    require(
        abs(log_scale) * (abs(1 - economy.risk_aversion) + psi) < _LARGEST_EXPONENT,
        f"ies = {economy.ies:g} is too near 1: it scales a retiree's value by "
        f"exp({log_scale:.0f}). {NO_LIMIT}",
    )


def _payouts(firm: Firm, laws: Laws) -> Array:
    """A row for each pair of states, from both ends of the grid for capital."""
    rows = []
    for s, end in np.ndindex(len(firm.Pi), 2):
        K_next, premium = forecast(laws, s, capital_node(laws, end, 2))
        agreed = terms(firm, s, K_next, premium)
        rows += [payout(firm, agreed, s_next, K_next) for s_next in range(len(firm.Pi))]
    return np.array(rows)


def no_tax_rate(K: float) -> SolverError:
    """The error for a level of capital at which the tax rule has no solution."""
    return SolverError(
        f"with capital near {K:.3g} or above, its expected return is too low for any tax rate to "
        "pay for spending: lower spending_share, depreciation_shock or beta"
    )


def _geometric_grid(bottom: float, top: float, n: int) -> Array:
    return bottom + (top - bottom) * (np.geomspace(1, _CELL_GROWTH, n) - 1) / (_CELL_GROWTH - 1)
