"""Perturbation of any order for many symmetric agents (Mertens and Judd 2012).

Agents who differ only in their states share one policy, in their own states and in means over
all. So its Taylor series has as many coefficients for a million agents as for three. The first
order solves a quadratic matrix equation, and each higher order one sparse linear system.

>>> from hetmacro import perturbation
>>> from hetmacro.perturbation.economy import PAPER, model
>>> solution = perturbation.solve(model(PAPER), order=2, n_agents=100)
>>> own = perturbation.derivative(solution.now.c, ("k", 1), n_agents=100)
>>> print(f"{own:.4f} {perturbation.long_run_mean(solution, solution.now.k):.4f}")
0.3104 3.2276

- Truncated polynomials: `rings`, `series` and `substitution`.
- Next period: `shocks` and `expectations`.
- Posing an economy: `model`. Solving it: `at_rest`, `first_order` and `solver`.
- The answer: `derivatives`, `evaluation`, `paths` and `long_run`, checked by `divergence`.
- The paper's examples: `economy` with `accuracy`, and `tree` with `tree_expansion` and
  `perceived_laws`.
"""

from hetmacro.perturbation import _released  # noqa: F401
from hetmacro.perturbation.at_rest import steady_state
from hetmacro.perturbation.derivatives import derivative
from hetmacro.perturbation.evaluation import evaluate
from hetmacro.perturbation.long_run import long_run_mean
from hetmacro.perturbation.model import Model
from hetmacro.perturbation.paths import impulse_response, simulate
from hetmacro.perturbation.series import exp, log, mean
from hetmacro.perturbation.shocks import normal, uniform
from hetmacro.perturbation.solver import solve

__all__ = ["Model", "normal", "uniform", "mean", "exp", "log"]
__all__ += ["steady_state", "solve", "derivative", "evaluate"]
__all__ += ["impulse_response", "simulate", "long_run_mean"]
