"""An equilibrium along paths of aggregate states that the user chooses."""

from collections.abc import Callable
from dataclasses import fields

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.krusell_smith.diagnosis import require_accurate
from hetmacro.krusell_smith.equilibrium import Equilibrium
from hetmacro.krusell_smith.market import GAPS, NO_GAP, tabulate
from hetmacro.krusell_smith.settings import require_room
from hetmacro.krusell_smith.simulation import History, Snapshot, run
from hetmacro.numerics.checks import require, require_count


def simulate(
    equilibrium: Equilibrium,
    states: ArrayLike,
    *,
    start: Snapshot | None = None,
    clear: bool = True,
    keep_every: int = 10,
) -> History:
    """The economy along a given path of aggregate states.

    Parameters
    ----------
    equilibrium
        An equilibrium, from `solve`.
    states
        The aggregate state in each quarter, numbered from 0 for the best.
    start
        The snapshot that the path follows; by default the end of the equilibrium's sample.
    clear
        If false, the premium is the one forecast, and the excess demand for bonds stays.
    keep_every
        The quarters between snapshots of the distribution.

    Returns
    -------
    History
        Time series such as `K` and `premium`, with rates as fractions per quarter.

    Examples
    --------
    >>> from hetmacro import krusell_smith as ks
    >>> equilibrium = ks.solve(ks.Calibration())
    >>> slump, boom = ks.simulate(equilibrium, [3, 3, 3]), ks.simulate(equilibrium, [0, 0, 0])
    >>> bool(slump.K[-1] < boom.K[-1])
    True
    """
    return simulator(equilibrium, clear=clear)(states, start=start, keep_every=keep_every)


def simulator(equilibrium: Equilibrium, *, clear: bool = True) -> Callable[..., History]:
    """`simulate` for many paths of one equilibrium, whose policies it stores only once."""
    model = equilibrium.model
    values = equilibrium.values
    last = equilibrium.history.last
    gaps = GAPS if clear and model.firm.has_bonds else NO_GAP
    table = tabulate(model, values, equilibrium.portfolios, gaps)

    def along(states: ArrayLike, *, start: Snapshot | None = None, keep_every: int = 10) -> History:
        start = start or last
        path = np.asarray(states)
        require(
            path.ndim == 1 and path.size > 0 and np.isin(path, range(len(values))).all(),
            f"states must be a list of whole numbers from 0 to {len(values) - 1}",
        )
        require(
            start.D.shape == last.D.shape and start.state in range(len(values)),
            "start must be a snapshot of this equilibrium",
        )
        require_count(1, 10**9, keep_every=keep_every)
        numbers = len(path) * (len(fields(History)) + start.D.size // keep_every)
        require_room(numbers, "the dates, or raise keep_every")
        history = run(model, values, equilibrium.portfolios, table, start, path, 0, keep_every)
        require_accurate(model, history, cleared=clear)
        return history

    return along
