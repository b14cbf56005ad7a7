"""The representative agent, with prices written as sums of N strips (sections 1.4 and 2.3).

The jumps are logs: q, price over dividend; u = log(1 + e^q); r, the safe rate; prem, the equity
premium; v and ce, value and certainty equivalent over consumption; omega, wealth over consumption.
Strip dq_n prices the dividend n periods ahead and pq_n the tree then; dw_n and pw_n do the same
for consumption and wealth.
"""

import numpy as np

from hetmacro.longrun import closed_forms, solvers
from hetmacro.longrun.economy import FLOORS, SHOCKS, STATES, Calibration, require_curvature
from hetmacro.longrun.model import Model, Rule, Variables, guess
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_count

MOST_STRIPS = 200


def model(economy: Calibration, gamma: float, n_strips: int = 1) -> Model:
    require_curvature(gamma=gamma)
    require_count(1, MOST_STRIPS, n_strips=n_strips)
    strips = _strips(n_strips)

    def equations(now: Variables, ahead: Variables) -> list[Array]:
        growth = economy.mu_y + ahead.g
        m = np.log(economy.beta) - gamma * growth + (economy.psi - gamma) * (ahead.v - now.ce)
        rows = [
            economy.value(now.omega) - now.v,
            economy.certainty_equivalent(now.omega) - now.ce,
            np.log(1 + np.exp(now.q)) - now.u,
            m + now.r,
            growth + ahead.u - now.q - now.r - now.prem,
            np.log(_total(now, [*strips["dq"], strips["pq"][-1]])) - now.q,
            np.log(1 + _total(now, [*strips["dw"], strips["pw"][-1]])) - now.omega,
        ]
        for family, payoff in {"dq": 0, "pq": ahead.q, "dw": 0, "pw": ahead.omega}.items():
            for name in strips[family]:
                rows.append(m + growth + payoff - now[name])
                payoff = ahead[name]
        return rows

    return Model(
        states=STATES,
        jumps=("q", "u", "r", "prem", "v", "ce", "omega", *sum(strips.values(), [])),
        shocks=SHOCKS,
        transition=lambda now, eps, surprise: economy.transition(now, eps),
        equations=equations,
        floors=FLOORS,
    )


def deterministic(economy: Calibration, gamma: float, n_strips: int = 1) -> Rule:
    """The steady state without risk, and the ordinary linearization around it."""
    posed = model(economy, gamma, n_strips)
    k = closed_forms.deterministic_saving(economy)
    return solvers.deterministic(guess(posed, _levels(economy, k, n_strips)))


def solve(economy: Calibration, gamma: float, n_strips: int = 1) -> Rule:
    """The risk-adjusted linearization, by Newton's method from the one-strip closed form."""
    posed = model(economy, gamma, n_strips)
    k = closed_forms.risky_saving(economy, gamma)
    on_x, on_variance = closed_forms.value_slopes(economy, gamma, k)
    strips = _strips(n_strips)
    scale = 1 - economy.psi
    relative_to_v = {"v": 1, "ce": 1 / k, "q": scale / k}
    relative_to_v |= dict.fromkeys(["omega", "u", *strips["pq"], *strips["pw"]], scale)
    slopes = {
        (jump, state): float(factor * slope)
        for jump, factor in relative_to_v.items()
        for state, slope in (("x", on_x), ("s2", on_variance * economy.sigma_y**2))
    }
    return solvers.newton(guess(posed, _levels(economy, k, n_strips), slopes))


def summary(economy: Calibration, rule: Rule) -> dict[str, float]:
    """Ratios to one period's dividend, rates in percent a year, and the slopes of q."""
    return {
        "price_dividend": float(np.exp(rule["q"])),
        "risk_free_rate": economy.percent_a_year * rule["r"],
        "equity_premium": economy.percent_a_year * rule["prem"],
        "wealth_consumption": float(np.exp(rule["omega"])),
        "q_slope_x": rule.slope("q", "x"),
        "q_slope_variance": rule.slope("q", "s2") / economy.sigma_y**2,
    }


def _strips(n_strips: int) -> dict[str, list[str]]:
    longest = {"dq": n_strips, "pq": n_strips, "dw": n_strips - 1, "pw": n_strips}
    return {family: [f"{family}_{n + 1}" for n in range(N)] for family, N in longest.items()}


def _total(now: Variables, names: list[str]) -> Array:
    return np.sum([np.exp(now[name]) for name in names], axis=0)


def _levels(economy: Calibration, k: float, n_strips: int) -> dict[str, float]:
    """The levels when a share k of wealth is saved and each strip is k times the one before."""
    omega = -np.log(1 - k)
    q = np.log(k / (1 - k))
    levels = {"s2": 1.0, "q": q, "u": omega, "omega": omega, "r": economy.mu_y - np.log(k)}
    levels |= {"v": economy.value(omega), "ce": economy.certainty_equivalent(omega)}
    payoffs = {"dq": 0, "pq": q, "dw": 0, "pw": omega}
    for family, names in _strips(n_strips).items():
        levels |= {name: payoffs[family] + n * np.log(k) for n, name in enumerate(names, start=1)}
    return levels
