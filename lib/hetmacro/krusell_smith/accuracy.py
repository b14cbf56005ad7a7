"""How far an equilibrium is from the equations that define it."""

import numpy as np

from hetmacro.krusell_smith.bellman import value_at
from hetmacro.krusell_smith.equilibrium import Equilibrium
from hetmacro.krusell_smith.laws import forecast
from hetmacro.krusell_smith.policies import policies
from hetmacro.krusell_smith.prices import payout, terms
from hetmacro.krusell_smith.simulation import History
from hetmacro.numerics.arrays import Array


def goods_market(equilibrium: Equilibrium, history: History | None = None) -> Array:
    """C + fees + G + K' - Y - (1 - delta) K over output, by date. The solver never imposes it."""
    h = history or equilibrium.history
    kept = (1 - equilibrium.model.firm.depreciation[h.states]) * h.K
    return (h.consumption + h.fees + h.spending + h.K_next - kept) / h.output - 1


def law_fit(equilibrium: Equilibrium) -> dict[str, float]:
    """The R2 of both laws over all dates, and the errors of the law for capital in percent."""
    h = equilibrium.history
    a0, a1, b0, b1 = equilibrium.laws.coefficients().T
    s = h.states
    k_next = np.log(h.K_next)
    capital_error = k_next - a0[s] - a1[s] * np.log(h.K)
    fit = {"r2_capital": 1 - np.mean(capital_error**2) / k_next.var()}
    if equilibrium.model.firm.has_bonds:
        premium_error = np.log(h.premium) - b0[s] - b1[s] * k_next
        fit["r2_premium"] = 1 - np.mean(premium_error**2) / np.log(h.premium).var()
    return fit | {
        "mean_error_capital": 100 * np.abs(capital_error).mean(),
        "max_error_capital": 100 * np.abs(capital_error).max(),
    }


def capital_by_law_alone(equilibrium: Equilibrium) -> Array:
    """Den Haan's (2010) test: the law run on its own forecasts, to set beside `history.K`."""
    h = equilibrium.history
    a0, a1, _, _ = equilibrium.laws.coefficients().T
    logs = [np.log(h.K[0])]
    for s in h.states[:-1]:
        logs.append(a0[s] + a1[s] * logs[-1])
    return np.exp(logs)


def euler_errors(equilibrium: Equilibrium, state: int, K: float) -> np.ma.MaskedArray:
    """The surplus that the Euler equation implies, over the one chosen, less one.

    The histogram's nodes lie between the household's. The expectation is taken in full, over
    types and states, with the return on whatever is saved above the limit. Masked are those at
    the limit, and the cell in which households start to pay the fee.
    """
    model = equilibrium.model
    chosen = policies(equilibrium, state, K)
    people = model.people
    beta, gamma, psi = model.tastes.beta, model.tastes.gamma, model.tastes.psi
    K_next, premium = forecast(model.laws, state, K)
    agreed = terms(model.firm, state, K_next, premium)
    room = chosen.savings - people.limit[:, None]
    equity_share = chosen.equity / np.maximum(room, 1e-12)

    level, marginal = np.zeros((2, *room.shape))
    for s_next, i in np.ndindex(people.mass.shape):
        paid = payout(model.firm, agreed, s_next, K_next)
        payoff = (paid.bond * chosen.bonds[i] + paid.equity * chosen.equity[i]) / people.survival[i]
        wealth = payoff + paid.transfer * people.transfer[s_next, :, None]
        V, x = value_at(model, equilibrium.values, s_next, K_next, wealth)
        chances = model.firm.Pi[state, s_next] * people.moves[state, s_next, i]
        R = paid.bond + equity_share[i] * (paid.equity - paid.bond)
        level[i] += chances @ (np.log(V) if gamma == 1 else V ** (1 - gamma))
        marginal[i] += chances @ (V ** (psi - gamma) * x**-psi) * R
    mu = np.exp(level) if gamma == 1 else level ** (1 / (1 - gamma))
    implied = (beta * mu ** (gamma - psi) * marginal) ** (-1 / psi)
    excluded = (room < 1e-9) | ((chosen.holders > 0) & (chosen.holders < 1))
    return np.ma.masked_array(implied / chosen.felt_surplus - 1, excluded)


def mean_euler_error(equilibrium: Equilibrium) -> float:
    """The mean absolute error across households, at every twentieth snapshot."""
    means = [
        np.ma.average(np.abs(euler_errors(equilibrium, state, K)), weights=D)
        for state, K, D in equilibrium.history.snapshots[::20]
    ]
    return float(np.mean(means))


def summary(equilibrium: Equilibrium) -> dict[str, float]:
    """The errors of approximation, under headings fit for a table."""
    fit = law_fit(equilibrium)
    drift = 100 * np.abs(np.log(capital_by_law_alone(equilibrium) / equilibrium.history.K))
    return {
        "$R^2$, capital": fit["r2_capital"],
        **({"$R^2$, premium": fit["r2_premium"]} if "r2_premium" in fit else {}),
        "one-step error, %": fit["mean_error_capital"],
        "Den Haan mean, %": drift.mean(),
        "Den Haan max, %": drift.max(),
        "Euler error, %": 100 * mean_euler_error(equilibrium),
    }


SUMMARY_FORMATS = {"$R^2$, capital": ".5f", "$R^2$, premium": ".4f"} | dict.fromkeys(
    ("one-step error, %", "Den Haan mean, %", "Den Haan max, %", "Euler error, %"), ".3f"
)
