"""Risk-adjusted linearization, and long-run risk with Epstein-Zin types (Chen 2021).

The model is linearized around a steady state that allows for risk. Risk enters through an entropy
term that depends on the slopes, so levels and slopes are solved together. Premia then appear in a
linear solution, and move with the state.

>>> from hetmacro import longrun
>>> types = longrun.Population(gamma=(7.5, 12.5))
>>> equilibrium = longrun.solve_types(longrun.Calibration(), types)
>>> paths = longrun.impulse_response(equilibrium.rule, "trend", periods=12)
>>> print(f"{equilibrium.wealth_shares[0]:.2f} {paths['x'][-1] / paths['x'][0]:.2f}")
0.50 0.79

- The method, for any model: `model`, `conditions`, `solvers`, `portfolios`, `stability` and
  `dynamics`, with two small models in `examples`.
- The paper's endowment, with one agent: `economy`, `closed_forms` and `representative`.
- With several types: `population`, `portfolio_form`, `wealth` and `equilibrium`.
- The paper's own system: `as_written` and `completed`.
- The global solution: `euler` and `collocation`.
"""

from hetmacro.longrun import _released  # noqa: F401
from hetmacro.longrun.dynamics import euler_errors, impulse_response, simulate
from hetmacro.longrun.economy import Calibration
from hetmacro.longrun.model import Model, guess
from hetmacro.longrun.population import Population
from hetmacro.longrun.solvers import homotopy as solve
from hetmacro.longrun.solvers import newton
from hetmacro.longrun.wealth import solve as solve_types

__all__ = ["Model", "guess", "solve", "newton", "impulse_response", "simulate", "euler_errors"]
__all__ += ["Calibration", "Population", "solve_types"]
