"""The paper's own two-type system (section 2), and the smallest repair that makes it determinate.

The paper lists 19 jumps for 23 equations, strips aside. To square it we add type 2's consumption,
bonds and stock, drop its budget constraint (Walras's law), and leave out the states W_{i,j}, which
enter no other equation. Eq. (3) has its factor `vol_of_vol`, and taxes have population weights.

Variables are totals for a type, over the endowment: c_i is log consumption, B_i bonds, S_i stock.
"""

from collections.abc import Callable

import numpy as np

from hetmacro.longrun import representative
from hetmacro.longrun.economy import FLOORS, SHOCKS, STATES, Calibration
from hetmacro.longrun.equilibrium import Equilibrium
from hetmacro.longrun.model import Model, Rule, Variables, guess
from hetmacro.longrun.population import Population
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_in
from hetmacro.numerics.differences import finite_differences, row_by_row

_JUMPS = ("q", "u", "r", *(f"{x}_{i}" for x in ("c", "B", "S", "omega", "t") for i in (1, 2)))
_STRIPS = tuple(f"{x}_{i}" for x in ("dq", "pq", "pw") for i in (1, 2))


def paper_system(
    economy: Calibration,
    population: Population,
    *,
    strips: bool = True,
    deflator: bool = False,
    wedge: bool = False,
) -> Model:
    """Wealth W' = Theta', with a constant Lambda, and last period's r, B and S as states.

    `strips` prices the tree and wealth by one strip each, eqs. (86) to (91), and not by (59) and
    (62) directly. `deflator` divides last period's bonds by growth. `wedge` lets a household
    expect no transfer.
    """
    _require_two(population)

    def transition(now: Variables, eps: Variables, surprise: Variables) -> dict[str, Array]:
        lags = {"r_lag": now.r, "B_lag": now.B_1, "S_lag": now.S_1}
        return economy.transition(now, eps) | lags | {"W": now.Theta_next + surprise.Theta}

    def equations(now: Variables, ahead: Variables) -> list[Array]:
        growth = economy.mu_y + now.g if deflator else 0
        w = now.S_lag + now.B_lag * np.exp(now.r_lag - now.u - growth)
        return [
            *_households(economy, population, now, ahead, now.W, w, wedge=wedge, strips=strips),
            population.after_transfers([w, 1 - w])[0] - now.Theta,  # eq. (72)
            np.log(now.Theta) - now.theta,  # eq. (80)
            ahead.theta - np.log(now.Theta_next),  # eq. (73)
        ]

    return Model(
        states=(*STATES, "r_lag", "B_lag", "S_lag", "W"),
        jumps=(*_JUMPS, "Theta", "theta", "Theta_next", *(_STRIPS if strips else ())),
        shocks=SHOCKS,
        transition=transition,
        equations=equations,
        floors=FLOORS,
    )


def paper_guess(
    economy: Calibration, population: Population, posed: Model, share: float = 0.5
) -> Rule:
    """Section 1.4.1: the representative agent's prices and slopes, stock by risk tolerance."""
    require_in("(0, 1)", share=share)
    tolerance = np.array([share, 1 - share]) / population.gamma
    agent = representative.solve(economy, 1 / tolerance.sum())
    S = tolerance[0] / tolerance.sum()
    B = (share - S) * np.exp(agent["q"])
    sources = {"q": "q", "u": "u", "r": "r", "omega_1": "omega", "omega_2": "omega"}
    sources |= {name: f"{name[:2]}_1" for name in _STRIPS if name in posed.jumps}
    levels = {jump: agent[own] for jump, own in sources.items()}
    levels |= {"s2": 1.0, "c_1": np.log(share), "c_2": np.log(1 - share), "theta": np.log(share)}
    levels |= {"B_1": B, "B_2": -B, "S_1": S, "S_2": 1 - S, "B_lag": B, "S_lag": S}
    levels |= {"r_lag": agent["r"], "W": share, "Theta": share, "Theta_next": share}
    slopes = {(jump, z): agent.slope(own, z) for jump, own in sources.items() for z in STATES}
    return guess(posed, levels, slopes)


def repaired_system(economy: Calibration, population: Population) -> Model:
    """With the deflator and the wedge, the share w as the only wealth state, and bonds in Lambda.

    The jump f is the log of the expected value of a unit of goods, as a share of next period's
    wealth.
    """
    _require_two(population)

    def transition(now: Variables, eps: Variables, surprise: Variables) -> dict[str, Array]:
        bonds = now.B_1 * np.exp(now.r + now.f) * (1 - surprise.g - surprise.u)
        return economy.transition(now, eps) | {"w": now.S_1 + bonds}

    def equations(now: Variables, ahead: Variables) -> list[Array]:
        W = population.after_transfers([now.w, 1 - now.w])[0]
        return [
            *_households(economy, population, now, ahead, W, now.w, wedge=True),
            -economy.mu_y - ahead.g - ahead.u - now.f,
            economy.mu_y + ahead.g + ahead.u - now.q - now.r - now.prem,
        ]

    return Model(
        states=(*STATES, "w"),
        jumps=(*_JUMPS, "f", "prem"),
        shocks=SHOCKS,
        transition=transition,
        equations=equations,
        floors=FLOORS,
    )


def repaired_guess(solved: Equilibrium) -> Rule:
    """A solution of the portfolio form, as a guess for the repaired system."""

    def jumps(z: Array) -> Array:
        shared, now = _translated(solved, z[:3], z[3])
        return np.r_[shared, -now.q - now.r, now.prem]

    posed = repaired_system(solved.economy, solved.population)
    return _tangent(posed, jumps, np.array([0, 0, 1, solved.shares_before_transfers[0]]))


def completed_guess(solved: Equilibrium) -> Rule:
    """The same for the paper's system, with the deflator and the wedge and without strips."""
    economy, population = solved.economy, solved.population
    posed = paper_system(economy, population, strips=False, deflator=True, wedge=True)
    w_rest = solved.shares_before_transfers[0]
    W_rest = solved.wealth_shares[0]

    def jumps(z: Array) -> Array:
        g, _, _, r_lag, B_lag, S_lag, W = z
        shared, now = _translated(solved, z[:3], W * w_rest / W_rest)
        w = S_lag + B_lag * np.exp(r_lag - now.u - economy.mu_y - g)
        Theta = population.after_transfers([w, 1 - w])[0]
        return np.r_[shared, Theta, np.log(Theta), W]

    at_rest = dict(zip(_JUMPS, _translated(solved, solved.rule.z[:3], w_rest)[0], strict=True))
    z = np.array([0, 0, 1, at_rest["r"], at_rest["B_1"], at_rest["S_1"], W_rest])
    return _tangent(posed, jumps, z)


def _translated(solved: Equilibrium, exogenous: Array, w: float) -> tuple[Array, Variables]:
    """The paper's `_JUMPS` at (g, x, s2) and w, and the portfolio form's variables there."""
    rule = solved.rule
    now = rule.model.named(rule.at(np.r_[exogenous, np.log(w / (1 - w)), rule.z[4:]]))
    before = [w, 1 - w]
    W = np.array(solved.population.after_transfers(before))
    omega = np.array([now.omega_1, now.omega_2])
    alpha = np.array([now.alpha_1, now.alpha_2])
    saved = W * np.exp(now.u) * (1 - np.exp(-omega))
    c = np.log(W) + now.u - omega
    B = saved * (1 - alpha)
    S = saved * alpha / np.exp(now.q)
    return np.r_[now.q, now.u, now.r, c, B, S, omega, np.log(before / W)], now


def _tangent(posed: Model, jumps: Callable[[Array], Array], z: Array) -> Rule:
    return Rule(posed, np.r_[z, jumps(z)], finite_differences(row_by_row(jumps), z, 1e-6))


def _require_two(population: Population) -> None:
    require(len(population.gamma) == 2, "the paper's own system is coded for two types")
    is_shared = population.beta is None and population.psi is None
    require(is_shared, "the paper's own system is coded for types that share beta and psi")


def _households(
    economy: Calibration,
    population: Population,
    now: Variables,
    ahead: Variables,
    W: Array,
    w: Array,
    *,
    wedge: bool,
    strips: bool = False,
) -> list[Array]:
    """Eqs. (57) to (70). The wedge t_i is the log of wealth before transfers over wealth after."""
    growth = economy.mu_y + ahead.g
    after = population.after_transfers([w, 1 - w])
    rows = [
        np.log(1 + np.exp(now.q)) - now.u,
        np.log(np.exp(now.c_1) + np.exp(now.c_2)),
        now.B_1 + now.B_2,
        now.S_1 + now.S_2 - 1,
        (np.exp(now.c_1) + now.B_1 + np.exp(now.q) * now.S_1) * np.exp(-now.u) - W,
        np.log(w / after[0]) - now.t_1,
        np.log((1 - w) / after[1]) - now.t_2,
    ]
    for i, gamma in zip(population.types, population.gamma, strict=True):
        omega, next_omega = now[f"omega_{i}"], ahead[f"omega_{i}"]
        dc = growth + ahead[f"c_{i}"] - now[f"c_{i}"] + wedge * ahead[f"t_{i}"]
        news = economy.value(next_omega) - economy.certainty_equivalent(omega)
        m = np.log(economy.beta) - gamma * dc + (economy.psi - gamma) * news
        rows.append(m + now.r)
        if strips:
            dq, pq, pw = now[f"dq_{i}"], now[f"pq_{i}"], now[f"pw_{i}"]
            rows += [m + growth - dq, m + growth + ahead.q - pq, m + dc + next_omega - pw]
            rows += [np.log(np.exp(dq) + np.exp(pq)) - now.q, np.log(1 + np.exp(pw)) - omega]
        else:
            rows.append(m + growth + ahead.u - now.q)
            rows.append(m + dc + next_omega - np.log(np.exp(omega) - 1))
    return rows
