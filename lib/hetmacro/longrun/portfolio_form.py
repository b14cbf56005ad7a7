"""The economy with H types, with each discount factor written in its own portfolio return.

Beyond the endowment's, the states are l_i, the log of type i's wealth over type H's before
transfers, and rp_i, its realized log portfolio return. Beyond q, u, r and prem, the jumps are
omega_i, log wealth over consumption; alpha_i, the weight of stock in savings; and e_i = E rp_i'.
The one approximation added to the paper's model is that portfolio returns are lognormal.
"""

from typing import Any

import numpy as np

from hetmacro.longrun.economy import FLOORS, SHOCKS, STATES, Calibration
from hetmacro.longrun.model import Model, Rule, Variables, guess
from hetmacro.longrun.population import Population
from hetmacro.numerics.arrays import Array


def shares_before_transfers(population: Population, now: Variables | Rule) -> list[Any]:
    """w_i: shares of all wealth, as returns leave them."""
    odds: list[Any] = [*(np.exp(now[f"l_{i}"]) for i in population.types[:-1]), 1.0]
    return [x / sum(odds) for x in odds]


def wealth_shares(population: Population, now: Variables | Rule) -> list[Any]:
    """W_i: shares of all wealth, after transfers."""
    taxes = [now[name] for name in population.taxes]
    return population.after_transfers(shares_before_transfers(population, now), taxes)


def savings(population: Population, now: Variables | Rule) -> dict[int, Any]:
    """A_i: each type's savings as a share of all wealth."""
    shares = zip(population.types, wealth_shares(population, now), strict=True)
    return {i: W * (1 - np.exp(-now[f"omega_{i}"])) for i, W in shares}


def log_discount_factor(
    economy: Calibration, gamma: Any, omega: Any, next_omega: Any, portfolio_return: Any
) -> Any:
    """Eq. (17), after (14), (15) and the budget of a household that expects no transfer."""
    theta = (1 - gamma) / (1 - economy.psi)
    revaluation = next_omega - np.log(np.exp(omega) - 1)
    return theta * (np.log(economy.beta) + economy.psi * revaluation) - gamma * portfolio_return


def model(economy: Calibration, population: Population) -> Model:
    types = population.types
    H = population.types[-1]
    preferences = population.preferences(economy)

    def transition(now: Variables, eps: Variables, surprise: Variables) -> dict[str, Array]:
        A = savings(population, now)
        stock_surprise = surprise.g + surprise.u
        rp = {i: now[f"e_{i}"] + now[f"alpha_{i}"] * stock_surprise for i in types}
        odds = {f"l_{i}": np.log(A[i] / A[H]) + rp[i] - rp[H] for i in types[:-1]}
        return economy.transition(now, eps) | odds | {f"rp_{i}": rp[i] for i in types}

    def equations(now: Variables, ahead: Variables) -> list[Array]:
        A = savings(population, now)
        stock_return = economy.mu_y + ahead.g + ahead.u - now.q
        shares = zip(types, wealth_shares(population, now), strict=True)
        rows: list[Any] = [
            stock_return - now.r - now.prem,
            np.log(1 + np.exp(now.q)) - now.u,
            now.u + np.log(sum(W * np.exp(-now[f"omega_{i}"]) for i, W in shares)),  # goods
            sum(A[i] * (now[f"alpha_{i}"] - 1) for i in types),  # bonds
        ]
        for i, gamma, own in zip(types, population.gamma, preferences, strict=True):
            omega = f"omega_{i}"
            rp = ahead[f"rp_{i}"]
            m = log_discount_factor(own, gamma, now[omega], ahead[omega], rp)
            rows += [m + now.r, m + stock_return, rp - now.r - now[f"alpha_{i}"] * now.prem]
        return rows

    return Model(
        states=(*STATES, *(f"l_{i}" for i in types[:-1]), *(f"rp_{i}" for i in types)),
        jumps=(
            "q",
            "u",
            "r",
            "prem",
            *(f"{x}_{i}" for x in ("omega", "alpha", "e") for i in types),
        ),
        shocks=SHOCKS,
        transition=transition,
        equations=equations,
        parameters=population.taxes,
        floors=FLOORS,
    )


def copies(economy: Calibration, population: Population, agent: Rule) -> Rule:
    """A guess in which every type behaves as the representative agent does."""
    sources = {"q": "q", "u": "omega", "r": "r", "prem": "prem"}
    levels = {"s2": 1.0}
    for i in population.types:
        sources |= {f"omega_{i}": "omega", f"e_{i}": "r"}
        levels |= dict.fromkeys([f"rp_{i}", f"e_{i}"], economy.mu_y + agent["u"] - agent["q"])
        levels[f"alpha_{i}"] = 1.0
    slopes = {(jump, z): agent.slope(own, z) for jump, own in sources.items() for z in STATES}
    levels = {jump: agent[own] for jump, own in sources.items()} | levels
    return guess(model(economy, population), levels, slopes)
