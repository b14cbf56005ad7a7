"""A Krusell-Smith economy with equity and bonds (Bakota 2020).

Households forecast mean capital and the equity premium by log-linear laws. Given the laws we solve
their problem, simulate the distribution of wealth with the bond market cleared at each date, and
fit the laws to that sample. The loop ends when the laws reproduce themselves.

>>> from hetmacro import krusell_smith as ks
>>> equilibrium = ks.solve(ks.Economy(leverage=0.35))
>>> slump = ks.simulate(equilibrium, [3, 3, 3, 3])
>>> print(f"{ks.long_run_moments(equilibrium)['premium']:.2f} {slump.K[-1] / slump.K[0]:.2f}")
0.86 0.94

- The description: `economy`, `settings`, `calibrations`, and `readings` for the thesis's other
  unemployment benefit.
- Its arrays: `shocks`, `population`, `prices`, `preferences` and `laws`, which `model` gathers.
- The household: `future`, `outlook`, `portfolio`, `household`, `bellman` and `value_iteration`.
- The economy over time: `market`, `histogram` and `simulation`.
- For speed: `compiling` and `powers`.
- The loop: `equilibrium`, with `starts`, `beliefs` and `broyden`, and the checks in `diagnosis` and
  `refinement`.
- The answer: `moments`, `policies`, `welfare` and `accuracy`.
- The two-period model of taxes: `ramsey`, which stands alone.
"""

from hetmacro.krusell_smith.economy import Economy
from hetmacro.krusell_smith.equilibrium import simulate, solve
from hetmacro.krusell_smith.moments import moments as long_run_moments
from hetmacro.krusell_smith.policies import policies as choices
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.welfare import gain as welfare_gain
from hetmacro.krusell_smith.welfare import long_run_gain

__all__ = [
    "Economy",
    "Settings",
    "solve",
    "simulate",
    "long_run_moments",
    "choices",
    "welfare_gain",
    "long_run_gain",
]
