"""An economy under given beliefs, as arrays and numbers that compiled code can read."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hetmacro.krusell_smith.laws import Laws, capital_node, forecast
from hetmacro.krusell_smith.population import Population
from hetmacro.krusell_smith.preferences import Preferences, require_comparable_values
from hetmacro.krusell_smith.prices import Firm, Payout, payout, terms
from hetmacro.krusell_smith.primitives import Primitives
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.errors import SolverError

_TOP_OVER_CAPITAL = 16  # the default top of the wealth grids
# The market's prices stray from the forecast, so the grids leave room below.
_RATE_MARGIN = 0.002
_TRANSFER_MARGIN = 1.1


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


def model_under(primitives: Primitives, laws: Laws, beta: float) -> Model:
    """The model under these beliefs. Its grids start from the lowest wealth that the laws allow."""
    tastes = primitives.tastes._replace(beta=float(beta))
    people = primitives.people
    require_comparable_values(tastes, people.survival.min())
    K = np.exp(laws.centre)
    firm = primitives.firm._replace(kappa=float((primitives.factor_prices_at or K) / K))

    payouts = list(_payouts(firm, laws))
    if not all(np.isfinite(paid.bond) for paid in payouts):
        raise no_tax_rate(np.exp(laws.centre + laws.reach))
    if not all(paid.equity > 0 for paid in payouts):
        raise SolverError("the firm would default in a bad quarter: lower leverage or the shocks")

    dearest_debt = max(paid.bond for paid in payouts) + _RATE_MARGIN
    bottom = people.limit.min() * dearest_debt / people.survival.min()
    width = (primitives.wealth_max or _TOP_OVER_CAPITAL * K) - bottom
    grid, histogram = bottom + width * primitives.grid, bottom + width * primitives.histogram
    lowest_transfer = min(0, *(paid.transfer for paid in payouts))
    shift = _TRANSFER_MARGIN * lowest_transfer * people.transfer.max(axis=0)
    return Model(tastes, people, firm, laws, grid, histogram, shift)


def _payouts(firm: Firm, laws: Laws) -> Iterator[Payout]:
    """One for each pair of states, from both ends of the grid for capital."""
    for s, end in np.ndindex(len(firm.Pi), 2):
        K_next, premium = forecast(laws, s, capital_node(laws, end, 2))
        agreed = terms(firm, s, K_next, premium)
        yield from (payout(firm, agreed, s_next, K_next) for s_next in range(len(firm.Pi)))


def no_tax_rate(K: float) -> SolverError:
    """The error for a level of capital at which the tax rule has no solution."""
    return SolverError(
        f"with capital near {K:.3g} or above, its expected return is too low for any tax rate to "
        "pay for spending: lower spending_share, depreciation_shock or beta"
    )
