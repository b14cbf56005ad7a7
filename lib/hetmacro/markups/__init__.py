"""Variable markups in continuous time (Cavallari, D'Addona and Porchia).

An upwind scheme turns the household's HJB equation into a sparse linear system, whose transpose
moves the distribution of wealth. In the paper's equilibrium prices depend on TFP alone, and
Newton's method finds them. In the model's own, households foresee prices, and a linearization finds
their path.

>>> from hetmacro import markups
>>> calibration = markups.Calibration(gamma=0.9, n_k=200)
>>> steady = markups.steady_state(calibration)
>>> paths = markups.linear_dynamics(calibration).responses([0.0, 1.0, 5.0])
>>> print(f"{steady.markup[0]:.2f} {paths['C'][-1]:.2f}")
0.46 0.35

- The description: `calibration`, `preferences`, `chains` and `readings`.
- The household and the distribution: `choices`, `household`, `generator` and `blocks`, with `tiles`
  and `sixes` for speed.
- The paper's equilibrium: `markets`, `sensitivity`, `guesses` and `equilibrium`, with `shortcuts`
  for those who need thousands.
- The model's own: `linearization`, `reduction` and `dynamics`.
- The answer: `process`, `moments`, `impulse`, `mpc` and `accuracy`.
- Data and uncertainty: `sample`, `estimation`, `search`, `inference`, `bootstrap`, `draws` and
  `stored_draws`.
- Other economies: `representative` and `aiyagari`.

Households' arrays are indexed `[k, a, beta, employed]`: wealth, TFP, patience and employment.
Equation numbers are the paper's.
"""

from hetmacro.markups import _released  # noqa: F401
from hetmacro.markups.calibration import Calibration, models_from_names
from hetmacro.markups.dynamics import dynamics as linear_dynamics
from hetmacro.markups.equilibrium import equilibrium as solve
from hetmacro.markups.equilibrium import steady_state
from hetmacro.markups.impulse import impulse_responses
from hetmacro.markups.moments import model_moments
from hetmacro.markups.process import Process
from hetmacro.markups.readings import three_readings

__all__ = ["Calibration", "models_from_names", "three_readings", "steady_state", "solve"]
__all__ += ["linear_dynamics", "Process", "impulse_responses", "model_moments"]
