"""Two small models whose solutions RiskAdjustedLinearizations.jl stores for its own tests.

`disaster` and `open_economy` return a guess, which carries its model. The defaults are the
package's.
"""

from contextlib import suppress
from dataclasses import replace
from inspect import signature

import numpy as np

from hetmacro.longrun import solvers
from hetmacro.longrun.economy import require_curvature, require_stationary
from hetmacro.longrun.model import Model, Rule, Variables, guess
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_in
from hetmacro.numerics.errors import ConvergenceError
from hetmacro.numerics.newton import follow


def disaster(
    *,
    beta: float = 0.997004495503373,  # exp(-0.003)
    gamma: float = 3.0,
    psi: float = 2.0,
    mu: float = 0.0063,
    sigma: float = 0.01,
    size: float = 0.3,
    p_bar: float = 0.008875,
    rho_p: float = 0.5318295896944989,  # 0.08 a year
    sigma_p: float = 0.00285,
) -> Rule:
    """Epstein-Zin pricing of Poisson disasters whose intensity p varies, after Wachter (2013).

    Log consumption grows by `mu` a quarter with noise `sigma`, and falls by `size` in a disaster.
    """
    require_in("(0, 1)", beta=beta)
    require_stationary(rho_p=rho_p)
    require_in("[0, 1]", sigma=sigma, sigma_p=sigma_p)
    require_in("[0, 5]", size=size)
    require_in("(0, 1]", p_bar=p_bar)
    require_in("(-1, 1)", mu=mu)
    require_curvature(psi=psi, gamma=gamma)

    def transition(now: Variables, eps: Variables, surprise: Variables) -> dict[str, Array]:
        p = (1 - rho_p) * p_bar + rho_p * now.p + sigma_p * np.sqrt(now.p / p_bar) * eps.p
        return {"p": p, "e_c": eps.c, "e_d": eps.d}

    def equations(now: Variables, ahead: Variables) -> list[Array]:
        growth = mu - size * now.p + sigma * ahead.e_c - size * ahead.e_d
        return [
            np.log(1 - beta + beta * np.exp((1 - psi) * now.ce)) - (1 - psi) * now.v,
            (1 - gamma) * (growth + ahead.v - now.ce),
            np.log(beta) - gamma * growth + (psi - gamma) * (ahead.v - now.ce) + now.r,
        ]

    def cumulant(a: Variables, now: Variables) -> Array:
        return (a.p**2 + a.c**2) / 2 + (np.exp(a.d) - 1 - a.d) * now.p

    def draw(rng: np.random.Generator, now: Variables) -> dict[str, Array]:
        p, c = rng.standard_normal((2, len(now.p)))
        return {"p": p, "c": c, "d": rng.poisson(now.p) - now.p}

    model = Model(
        states=("p", "e_c", "e_d"),
        jumps=("v", "ce", "r"),
        shocks=("p", "c", "d"),
        transition=transition,
        equations=equations,
        cumulant=cumulant,
        draw=draw,
        floors={"p": 0.0},
    )
    return guess(model, {"p": p_bar})


def open_economy(
    *,
    beta: float = 0.96,
    gamma: float = 2.0,
    r_bar: float = 0.01996,
    rho_r: float = 0.9,
    rho_e: float = 0.9,
    sigma_r: float = 0.025,
    sigma_e: float = 0.025,
) -> Rule:
    """Saving out of cash on hand n, after Coeurdacier, Rey and Winant (2011).

    The log return r and the log endowment e are risky; fr and fe are the logs of their expected
    levels. Without risk an impatient country would run down its wealth for ever.
    """
    require_in("(0, 1)", beta=beta)
    require_stationary(rho_r=rho_r, rho_e=rho_e)
    require_in("(0, 1]", r_bar=r_bar)
    require_in("[0, 1]", sigma_r=sigma_r, sigma_e=sigma_e)
    require_in("[0.01, 1000]", gamma=gamma)

    def transition(now: Variables, eps: Variables, surprise: Variables) -> dict[str, Array]:
        saved = now.n - np.exp(now.c)
        return {
            "n": np.exp(now.fe) + surprise.fe + saved * (np.exp(now.fr) + surprise.fr),
            "r": (1 - rho_r) * r_bar + rho_r * now.r + sigma_r * eps.r,
            "e": rho_e * now.e + sigma_e * eps.e,
        }

    def equations(now: Variables, ahead: Variables) -> list[Array]:
        euler = np.log(beta) - gamma * (ahead.c - now.c) + ahead.r
        return [euler, ahead.r - now.fr, ahead.e - now.fe]

    model = Model(
        states=("n", "r", "e"),
        jumps=("c", "fr", "fe"),
        shocks=("r", "e"),
        transition=transition,
        equations=equations,
    )
    # The slopes of a consumer with no debt who ignores risk.
    R = np.exp(r_bar)
    slopes = {
        ("c", "n"): 1 - 1 / R,
        ("c", "r"): -rho_r / (gamma * (R - rho_r)),
        ("c", "e"): (1 - 1 / R) * rho_e / (R - rho_e),
        ("fr", "r"): rho_r,
        ("fe", "e"): rho_e,
    }
    return guess(model, {"n": 1.0, "r": r_bar, "fr": r_bar}, slopes)


def solve_open_economy(**parameters: float) -> Rule:
    """Newton's method from the guess of `open_economy`, or else in steps from its defaults."""
    with suppress(ConvergenceError):
        return solvers.newton(open_economy(**parameters))
    defaults = {name: x.default for name, x in signature(open_economy).parameters.items()}

    def step(t: float, last: Rule) -> Rule:
        between = {name: (1 - t) * defaults[name] + t * x for name, x in parameters.items()}
        return solvers.newton(replace(last, model=open_economy(**between).model), verify=False)

    *_, (_, rule) = follow(
        step,
        solvers.newton(open_economy()),
        what="the search for the country's steady state",
        longest=0.25,
        advice="a country this patient may save for ever; lower beta or r_bar",
    )
    return solvers.verified(rule)
