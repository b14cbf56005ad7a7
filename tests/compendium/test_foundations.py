"""The foundations' equilibrium against QuantEcon.py, which maximizes over a grid of choices."""

import numpy as np
import pytest
import quantecon
from scipy import sparse

from hetmacro.report.results import read_results
from hetmacro.workflow.notebooks import Notebook
from hetmacro.workflow.parameters import declared

GRID = 50 * np.linspace(0, 1, 300) ** 2


def stationary_wealth(r, *, beta, eis, alpha, delta, rho_e, sigma_e, n_e, **_):
    """The mass at each point of GRID, with no code of ours."""
    chain = quantecon.markov.rouwenhorst(n=n_e, rho=rho_e, sigma=sigma_e * np.sqrt(1 - rho_e**2))
    e = np.exp(chain.state_values)
    wage = (1 - alpha) * (alpha / (r + delta)) ** (alpha / (1 - alpha))
    cash = wage * e[:, None] / (chain.stationary_distributions[0] @ e) + (1 + r) * GRID
    state, choice = np.nonzero(cash.reshape(-1, 1) > GRID)
    utility = (cash.ravel()[state] - GRID[choice]) ** (1 - 1 / eis) / (1 - 1 / eis)
    moves = sparse.kron(chain.P, sparse.eye(len(GRID)), format="csr")
    chances = moves[state // len(GRID) * len(GRID) + choice]
    policy = quantecon.markov.DiscreteDP(utility, chances, beta, state, choice).solve()
    return policy.mc.stationary_distributions[0].reshape(n_e, -1).sum(axis=0)


@pytest.mark.filterwarnings("ignore:The API of rouwenhorst")
def test_the_equilibrium_agrees_with_quantecon(root):
    notebook = Notebook(root / "notebooks/foundations/02_equilibrium.py")
    calibration = {name: parameter.default for name, parameter in declared(notebook).items()}
    results = read_results(root / notebook.results_file)
    r, capital, gini = (
        results[f"foundations.equilibrium.{name}"] for name in ("r", "capital", "wealth_gini")
    )

    # Choosing from a grid moves supply by some percent, as much as ten basis points of r would.
    below, above = (stationary_wealth(r + step, **calibration) for step in (-1e-3, 1e-3))
    assert below @ GRID < capital < above @ GRID

    quantiles = (np.arange(2000) + 0.5) / 2000
    sample = GRID[np.searchsorted(np.cumsum(below + above) / 2, quantiles)]
    assert quantecon.gini_coefficient(sample) == pytest.approx(gini, abs=0.02)
