"""The parameters as arrays, built once. Nothing here depends on what households believe."""

from typing import NamedTuple

import numpy as np

from hetmacro.krusell_smith.economy import Calibration
from hetmacro.krusell_smith.population import Population, population
from hetmacro.krusell_smith.preferences import Preferences
from hetmacro.krusell_smith.prices import Firm
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.shocks import Shocks, aggregate_shocks
from hetmacro.numerics.arrays import Array

_CELL_GROWTH = 1800  # the top cell of a wealth grid is about this many times the bottom one


class Primitives(NamedTuple):
    """`model.model_under` adds beta, and stretches the two grids from [0, 1] to fit wealth."""

    tastes: Preferences
    people: Population
    firm: Firm
    grid: Array
    histogram: Array
    wealth_max: float | None
    factor_prices_at: float | None


def primitives_of(economy: Calibration, settings: Settings) -> Primitives:
    """The households, the firm and the spacing of the grids."""
    shocks = aggregate_shocks(economy)
    tastes = Preferences(
        beta=np.nan,
        gamma=float(economy.risk_aversion),
        psi=float(1 / economy.ies),
        subsistence=float(economy.subsistence),
        floor=float(economy.surplus_floor),
        fee=float(economy.participation_cost),
    )
    return Primitives(
        tastes,
        population(economy, shocks),
        firm_of(economy, shocks),
        grid=_geometric_grid(settings.n_wealth),
        histogram=_geometric_grid(settings.n_histogram),
        wealth_max=settings.wealth_max,
        factor_prices_at=economy.factor_prices_at,
    )


def firm_of(economy: Calibration, shocks: Shocks, kappa: float = 1.0) -> Firm:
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


def _geometric_grid(n: int) -> Array:
    return (np.geomspace(1, _CELL_GROWTH, n) - 1) / (_CELL_GROWTH - 1)
