"""What households choose at a given aggregate state, and what that means for the bond market."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.krusell_smith.bellman import future_value
from hetmacro.krusell_smith.equilibrium import Equilibrium
from hetmacro.krusell_smith.household import FELT, HOLDERS, IN_EQUITY, SAVED, WORTH, choose
from hetmacro.krusell_smith.laws import forecast
from hetmacro.krusell_smith.population import FREE
from hetmacro.krusell_smith.prices import terms, wage_bill
from hetmacro.krusell_smith.simulation import Snapshot
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count, require_positive


@dataclass(frozen=True)
class Policies:
    """Arrays [type, node]. Cash on hand is wealth plus this quarter's income."""

    wealth: Array
    cash: Array
    consumption: Array
    savings: Array
    equity: Array
    holders: Array  # share that holds equity; between 0 and 1 only in the threshold's cell
    value: Array
    felt_surplus: Array  # see `preferences.felt_surplus`

    @property
    def bonds(self) -> Array:
        """Savings that are not in equity."""
        return self.savings - self.equity


def cash_on_hand(equilibrium: Equilibrium, state: int, K: float) -> Array:
    """Wealth plus income at the histogram's nodes, by type."""
    model = equilibrium.model
    income = model.people.income[state] * wage_bill(model.firm, state, K)
    return model.histogram + (model.shift + income)[:, None]


def policies(
    equilibrium: Equilibrium, state: int, K: float | None = None, premium: float | None = None
) -> Policies:
    """What households choose at one aggregate state.

    Parameters
    ----------
    equilibrium
        An equilibrium, from `solve`.
    state
        The aggregate state, numbered from 0 for the best.
    K
        Mean capital, in goods; by default its long-run mean.
    premium
        The equity premium, as a fraction per quarter; by default its forecast.

    Returns
    -------
    Policies
        `consumption`, `bonds`, `equity` and `value`, by type and node of the histogram.
    """
    model, values = equilibrium.model, equilibrium.values
    require_count(0, len(values) - 1, state=state)
    K = np.exp(model.laws.centre) if K is None else K
    require_positive(K=K)
    state, K = int(state), float(K)
    require(
        abs(np.log(K) - model.laws.centre) <= 2 * model.laws.reach,
        f"K = {K:g} is more than twice as far from mean capital as households plan for",
    )
    premium = forecast(model.laws, state, K)[1] if premium is None else premium
    if model.firm.has_bonds:
        require_positive(premium=premium)

    future = future_value(model, values, state, K)
    guess = equilibrium.portfolios[state, 0].copy()
    rows = choose(model, future, state, K, float(premium), model.histogram, guess).swapaxes(0, 1)
    cash = cash_on_hand(equilibrium, state, K)
    fees = model.tastes.fee * (model.people.access == FREE)[:, None] * rows[HOLDERS]
    return Policies(
        wealth=model.histogram + model.shift[:, None],
        cash=cash,
        consumption=cash - rows[SAVED] - fees,
        savings=rows[SAVED],
        equity=rows[IN_EQUITY],
        holders=rows[HOLDERS],
        value=rows[WORTH],
        felt_surplus=rows[FELT],
    )


def bond_market(equilibrium: Equilibrium, at: Snapshot, premia: ArrayLike) -> Array:
    """The bond rate after tax, demand and supply, as three rows with a column for each premium.

    Supply is the debt that the firm would issue against the equity that households want.
    """
    firm = equilibrium.model.firm
    columns = []
    require(firm.has_bonds, "this economy has one asset, and no market for bonds")
    K_next = forecast(equilibrium.laws, at.state, at.K)[0]
    for premium in np.ravel(premia):
        chosen = policies(equilibrium, at.state, at.K, premium)
        agreed = terms(firm, at.state, K_next, premium)
        supply = np.vdot(at.D, chosen.equity) * firm.leverage / (1 - firm.leverage)
        rate = agreed.bond_rate * (1 - agreed.bond_tax)
        columns.append([rate, np.vdot(at.D, chosen.bonds), supply])
    return np.array(columns).T
