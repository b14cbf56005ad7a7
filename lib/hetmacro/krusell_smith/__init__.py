"""A Krusell-Smith economy with equity and bonds (Bakota 2020).

Households forecast mean capital and the equity premium by log-linear laws. Given the laws we solve
their problem, simulate the distribution of wealth with the bond market cleared at each date, and
fit the laws to that sample. The loop ends when the laws reproduce themselves.

>>> from hetmacro import krusell_smith as ks
>>> equilibrium = ks.solve(ks.Calibration(leverage=0.35))
>>> slump = ks.simulate(equilibrium, [3, 3, 3, 3])
>>> print(f"{ks.long_run_moments(equilibrium)['premium']:.2f} {slump.K[-1] / slump.K[0]:.2f}")
0.86 0.94

`solver` is that loop. Data flow one way, in the order of this list:

- Parameters: `economy`, `settings`, `calibrations`, and `readings` for the thesis's other
  unemployment benefit.
- Arrays, built once: `shocks`, `population`, `prices` and `preferences`, which `primitives`
  gathers. `model` adds the `laws`.
- Policies: `future`, `outlook`, `portfolio`, `household`, `bellman` and `value_iteration`.
- A history: `market`, `histogram` and `simulation`.
- What the loop calls: `starts` to guess, `beliefs` to regress, `patience` to calibrate beta,
  `clearing` to choose an algorithm, `acceleration` or `broyden` to update, `convergence` to stop,
  and `diagnosis` and `refinement` to check.
- The answer: `equilibrium`, read by `moments`, `policies`, `paths`, `welfare` and `accuracy`.
- The two-period model of taxes: `ramsey`, which stands alone.
"""

from hetmacro.krusell_smith import _released  # noqa: F401
from hetmacro.krusell_smith.economy import Calibration
from hetmacro.krusell_smith.equilibrium import Equilibrium
from hetmacro.krusell_smith.moments import moments as long_run_moments
from hetmacro.krusell_smith.paths import simulate
from hetmacro.krusell_smith.policies import policies as choices
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.solver import solve
from hetmacro.krusell_smith.welfare import gain as welfare_gain
from hetmacro.krusell_smith.welfare import long_run_gain

__all__ = ["Calibration", "Settings", "solve", "Equilibrium"]
__all__ += ["simulate", "long_run_moments", "choices", "welfare_gain", "long_run_gain"]
