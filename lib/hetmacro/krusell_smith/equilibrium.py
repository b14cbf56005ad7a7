"""What `solver.solve` returns, and all that the later stages read."""

from dataclasses import dataclass

from hetmacro.krusell_smith.convergence import Iteration
from hetmacro.krusell_smith.economy import Calibration
from hetmacro.krusell_smith.laws import Laws
from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.simulation import History
from hetmacro.numerics.arrays import Array


@dataclass(frozen=True)
class Equilibrium:
    """Laws of motion that reproduce themselves, and a sample in which bonds clear at every date.

    Parameters
    ----------
    economy
        The calibration, with `beta` filled in.
    settings
        Those with which it was solved.
    model
        Its arrays, under the final laws.
    values
        The value function; see `bellman`.
    portfolios
        Equity at each node, in goods, from which further solves start.
    history
        The simulated sample.
    iterations
        The residual and the work of each pass of the loop.
    """

    economy: Calibration
    settings: Settings
    model: Model
    values: Array
    portfolios: Array
    history: History
    iterations: tuple[Iteration, ...]

    @property
    def laws(self) -> Laws:
        """The perceived laws of motion."""
        return self.model.laws

    @property
    def beta(self) -> float:
        """The discount factor, given or calibrated."""
        return self.model.tastes.beta
