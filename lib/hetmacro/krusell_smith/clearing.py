"""The three algorithms: how each treats the bond market in a simulation, and updates the laws."""

import numpy as np

from hetmacro.krusell_smith.acceleration import RegressionSearch
from hetmacro.krusell_smith.beliefs import count_unknowns
from hetmacro.krusell_smith.broyden import BroydenSearch
from hetmacro.krusell_smith.household import POLICY_ROWS
from hetmacro.krusell_smith.market import GAPS, NO_GAP, gaps_beyond, tabulate
from hetmacro.krusell_smith.model import Model
from hetmacro.krusell_smith.primitives import Primitives
from hetmacro.krusell_smith.settings import Settings, require_room
from hetmacro.krusell_smith.shocks import mirrored_path
from hetmacro.krusell_smith.simulation import History, Snapshot, run
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.checks import require_one_of

METHODS = ("tabulated", "resolved", "broyden")
_SNAPSHOTS = 200  # histograms kept from the sample


class Market:
    """Simulates one path of `states` again and again, from policies stored at the premia `gaps`.

    With no gaps, households are solved at each trial premium. With NO_GAP the premium is the one
    forecast, and bonds do not clear.
    """

    def __init__(self, states: IntArray, burn_in: int, gaps: Array | None) -> None:
        self._states = states
        self._burn_in = burn_in
        self._gaps = self._next_gaps = gaps

    def simulate(self, model: Model, values: Array, guess: Array, start: Snapshot) -> History:
        """The sample. The next leaves out the premia that this one comes nowhere near."""
        self._gaps = gaps = self._next_gaps
        table = None if gaps is None else tabulate(model, values, guess, gaps)
        every = (len(self._states) - self._burn_in) // _SNAPSHOTS
        history = run(model, values, guess, table, start, self._states, self._burn_in, every)
        if gaps is not None and gaps is not NO_GAP:
            self._next_gaps = gaps_beyond(2 * np.abs(history.premium_gap).max())
        return history

    def solves(self, sweeps: int, values: Array, history: History) -> int:
        """The household solves in so many sweeps of the Bellman equation, and the last sample."""
        passes = sweeps + (0 if self._gaps is None else len(self._gaps))
        return passes * values.shape[0] * values.shape[1] + int(history.solves.sum())

    def cleared(self, model: Model, values: Array, guess: Array, history: History) -> History:
        """The last sample, or one more if bonds did not clear in it."""
        if self._gaps is not NO_GAP or not model.firm.has_bonds:
            return history
        return Market(self._states, self._burn_in, GAPS).simulate(
            model, values, guess, history.last
        )


def algorithm(
    method: str, primitives: Primitives, settings: Settings
) -> tuple[Market, RegressionSearch | BroydenSearch]:
    """The market and the update of the laws that make up a method."""
    require_one_of(METHODS, method=method)
    firm = primitives.firm
    nodes = primitives.people.mass.size * settings.n_capital * settings.n_histogram
    require_room(nodes * len(GAPS) * POLICY_ROWS, "n_histogram or n_capital")
    gaps = {"tabulated": GAPS, "resolved": None, "broyden": NO_GAP}[method]
    states = mirrored_path(firm.Pi, settings)
    market = Market(states, settings.burn_in, gaps if firm.has_bonds else NO_GAP)
    if method == "broyden" and firm.has_bonds:
        return market, BroydenSearch(settings.damping)
    return market, RegressionSearch(count_unknowns(len(firm.Pi)), settings.damping)
