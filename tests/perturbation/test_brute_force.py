"""The symmetric solution of the paper's economy against methods that know nothing of symmetry."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from hetmacro.perturbation import economy
from hetmacro.perturbation.derivatives import restricted
from hetmacro.perturbation.evaluation import evaluate
from hetmacro.perturbation.model import Model
from hetmacro.perturbation.shocks import uniform
from hetmacro.perturbation.solver import solve

CAL = replace(economy.PAPER, gamma=3.0, nu_3=0.002, sigma_z=0.2, shock_bound=1.0)


def conditions(k, b, psi, z, c, k_next, b_next, p, expect_next):
    """Every agent's equations 3, 10 and 11, for lists of series or of numbers."""
    n, K = len(k), sum(k) / len(k)
    wage = (1 - CAL.alpha) * z * K**CAL.alpha
    R = 1 - CAL.delta + CAL.alpha * z * K ** (CAL.alpha - 1)
    nu_4 = 2 * CAL.nu_1 / (CAL.k_ss - CAL.k_lower) ** 3
    yield sum(b_next)
    for i in range(n):
        invested = p * b_next[i]
        barrier = nu_4 - 2 * CAL.nu_1 / (k_next[i] + invested - CAL.k_lower) ** 3
        on_k, on_b = 2 * CAL.nu_2 * (k_next[i] - CAL.k_ss), 2 * CAL.nu_3 * invested
        u_c = c[i] ** -CAL.gamma
        yield c[i] + k_next[i] + p * b_next[i] - R * k[i] - b[i] - wage * n * psi[i] / sum(psi)
        yield u_c - CAL.beta * (expect_next(R * u_c) - barrier - on_k)
        yield u_c - CAL.beta * (expect_next(u_c) / p - barrier - on_b)


def next_psi(psi, theta):
    volatility = CAL.psi_vol_intercept + CAL.psi_vol_slope * psi
    return CAL.psi_intercept + CAL.rho_psi * psi + volatility * theta


def agent_by_agent(n):
    """The economy with 3n + 1 unrelated states: no moments and no cumulants."""
    agents = range(1, n + 1)

    def each(**values):
        return {f"{name}_{i}": value for name, value in values.items() for i in agents}

    def lists(x, *names):
        return [[getattr(x, f"{name}_{i}") for i in agents] for name in names]

    def transition(now, shocks):
        k, b, psi = lists(now, "k_next", "b_next", "psi")
        own = [*k, *b, *map(next_psi, psi, *lists(shocks, "theta"))]
        z = 1 + CAL.rho_z * (now.z - 1) + CAL.sigma_z * shocks.epsilon
        return dict(zip(each(k=0, b=0, psi=0), own, strict=True)) | {"z": z}

    def residuals(now, expect_next):
        states, choices = lists(now, "k", "b", "psi"), lists(now, "c", "k_next", "b_next")
        equations = conditions(*states, now.z, *choices, now.p, expect_next)
        return {str(number): f for number, f in enumerate(equations)}

    return Model(
        common_states=each(k=CAL.k_ss, b=0.0, psi=CAL.psi_ss) | {"z": 1.0},
        prices=each(c=CAL.c_ss, k_next=CAL.k_ss, b_next=0.0) | {"p": CAL.beta},
        common_shocks=each(theta=uniform(1.0)) | {"epsilon": uniform(1.0)},
        transition=transition,
        residuals=residuals,
    )


@pytest.mark.parametrize(("n_agents", "order"), [(2, 5), (3, 4), (4, 3)])
def test_every_coefficient_matches_a_solution_without_symmetry(n_agents, order):
    ours = solve(economy.model(CAL), order=order, n_agents=n_agents).now
    brute = solve(agent_by_agent(n_agents), order=order).now
    arguments = [*product(["k", "b", "psi"], range(1, n_agents + 1)), "z", "sigma"]
    for name, twin in {"c": "c_1", "k_next": "k_next_1", "b_next": "b_next_1", "p": "p"}.items():
        plain = restricted(getattr(ours, name), arguments, n_agents=n_agents, order=order)
        gap = plain - getattr(brute, twin)
        assert np.abs(gap.coefficients).max() < 1e-10


@pytest.mark.parametrize("order", [1, 2, 3, 4, 5])
def test_residuals_by_quadrature_vanish_at_the_rate_of_the_order(order):
    """Ordinary numbers throughout, so this shares no arithmetic with the solver."""
    solution = solve(economy.model(CAL), order=order, n_agents=2)
    policies = [getattr(solution.now, name) for name in ("c", "k_next", "b_next", "p")]
    nodes, weights = np.polynomial.legendre.leggauss(4)
    draws = np.array(list(product(nodes, repeat=3))).T
    odds = np.prod(list(product(weights / 2, repeat=3)), axis=1)

    def worst(sigma):
        k, b = CAL.k_ss + sigma * np.array([1.0, -0.4]), sigma * np.array([-0.5, 0.5])
        psi, z = CAL.psi_ss + sigma * np.array([0.3, -0.1]), 1 + 0.2 * sigma

        def chosen(**states):
            return evaluate(solution, policies, states, sigma=sigma)

        c, k_next, b_next, p = chosen(k=k, b=b, psi=psi, z=z)
        z_next = 1 + CAL.rho_z * (z - 1) + CAL.sigma_z * sigma * draws[0]
        futures = zip(next_psi(psi, sigma * draws[1:].T), z_next, strict=True)
        c_next = np.array([chosen(k=k_next, b=b_next, psi=x, z=y)[0] for x, y in futures])
        R_next = 1 - CAL.delta + CAL.alpha * z_next * k_next.mean() ** (CAL.alpha - 1)
        means = (odds @ (R * u_c) for u_c in c_next.T**-CAL.gamma for R in (R_next, 1))
        return max(
            map(abs, conditions(k, b, psi, z, c, k_next, b_next, p[0], lambda _: next(means)))
        )

    assert worst(0.04) / worst(0.02) == pytest.approx(2 ** (order + 1), rel=0.2)
