"""The household's Hamilton-Jacobi-Bellman equation (34), at given prices."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hetmacro.markups.blocks import BlockLU
from hetmacro.markups.calibration import Calibration
from hetmacro.markups.choices import Tastes, best_choices
from hetmacro.markups.generator import Factor, Factorization, Generator
from hetmacro.markups.preferences import subutility
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_count
from hetmacro.numerics.errors import ConvergenceError

OWN_STATES = 6  # three levels of patience, with and without a job


class Prices(NamedTuple):
    """The rental rate, the wage, the price of consumption and lump-sum income, by TFP state."""

    r: Array
    w: Array
    p: Array
    transfer: Array


@dataclass(frozen=True)
class Policy:
    """Choices indexed [k, a, beta, employed], and the generator `A` of the states under them.

    `hours` are weighted by their efficiency, so that earnings are w times `hours`.
    """

    c: Array
    hours: Array
    saving: Array
    felicity: Array
    V_k: Array
    eis: Array
    A: Generator


def discount_rates(calibration: Calibration) -> Array:
    """The discount rate in each of the states [a, beta, employed], flattened."""
    return np.tile(np.repeat(calibration.betas, 2), calibration.n_a)


def best_policy(calibration: Calibration, prices: Prices, V: Array) -> Policy:
    """The choices that maximize the right side of the HJB equation, given V."""
    return _policy(calibration, prices, V, centred=False)


def _policy(calibration: Calibration, prices: Prices, V: Array, *, centred: bool) -> Policy:
    m, k = calibration, calibration.k_grid
    r, w, p, transfer = (np.repeat(x, OWN_STATES) for x in prices)
    efficiency = np.resize(m.efficiencies, len(w))
    income = (r - m.delta) * k[:, None] + transfer
    tastes = Tastes(float(m.gamma), float(m.theta), float(m.frisch), float(m.benchmark.nu), centred)
    flat = np.ascontiguousarray(V).reshape(income.shape)
    choices = best_choices(flat, k, income, p, w * efficiency, tastes).reshape(-1, *V.shape)
    c, hours, saving, felicity, V_k, eis = choices
    hours *= m.efficiencies
    return Policy(c, hours, saving, felicity, V_k, eis, Generator.upwind(k, saving, m.Lambda))


def first_guess(calibration: Calibration) -> Array:
    """The value of consuming for ever a wage and the interest on one's wealth."""
    m, rest = calibration, calibration.benchmark
    c = rest.c + m.mean_beta * (m.k_grid - rest.k) / rest.p
    V = np.log(subutility(c, m.gamma, m.theta)) / m.mean_beta
    return np.tile(V[:, None, None, None], (1, m.n_a, 3, 2))


def solve_household(
    calibration: Calibration,
    prices: Prices,
    V: Array | None = None,
    *,
    factor: Factor = BlockLU,
    tol: float = 1e-6,
    max_iter: int = 300,
) -> tuple[Array, Policy, Factorization]:
    """The value function, its policy and the factored matrix beta - A, by policy iteration.

    This is the implicit scheme (A.2) with an infinite time step. Only the slope of V matters for
    choices, and its level would swamp that slope in rounding errors. So we iterate on V less its
    value at the top of the grid, with felicity less its constant, and put both back last.
    """
    require_count(1, 10**6, max_iter=max_iter)
    V = first_guess(calibration) if V is None else V
    V = V - V[-1]
    beta = discount_rates(calibration)
    policy = _policy(calibration, prices, V, centred=True)
    for _ in range(max_iter):
        discounted = factor(policy.A, beta)
        gap = policy.felicity + policy.A @ V - beta.reshape(V.shape[1:]) * V
        step = discounted.solve(gap - gap[-1])
        V = V + (step - step[-1])
        policy = _policy(calibration, prices, V, centred=True)
        scale = np.abs(np.diff(V, axis=0)) + 1e-9 * np.abs(V).max()
        change = (np.abs(np.diff(step, axis=0)) / scale).max()
        if change < tol:  # convergence is quadratic, so the error left is far smaller
            constant = -np.log(1 - 1 / calibration.theta)
            top = np.linalg.solve(np.diag(beta) - calibration.Lambda, gap[-1].ravel() + constant)
            policy = replace(policy, felicity=policy.felicity + constant)
            return V + step[-1] + top.reshape(V.shape[1:]), policy, discounted
        if not np.isfinite(change):
            break
    raise ConvergenceError(
        f"the value function did not converge in {max_iter} iterations (its slope last moved by "
        f"{change:.1e}): raise max_iter, or check the prices"
    )
