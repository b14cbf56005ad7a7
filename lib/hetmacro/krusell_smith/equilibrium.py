"""The Krusell-Smith loop: solve households, simulate, update beliefs, repeat."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.krusell_smith.beliefs import RegressionSearch, first_beliefs, fitted_beliefs
from hetmacro.krusell_smith.bellman import solve_values
from hetmacro.krusell_smith.broyden import BroydenSearch
from hetmacro.krusell_smith.diagnosis import not_converged, require_accurate, require_sensible
from hetmacro.krusell_smith.economy import Economy
from hetmacro.krusell_smith.laws import Laws
from hetmacro.krusell_smith.market import GAPS, NO_GAP, gaps_beyond, tabulate
from hetmacro.krusell_smith.model import Model, build_model
from hetmacro.krusell_smith.population import population
from hetmacro.krusell_smith.refinement import warn_if_coarse
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.shocks import aggregate_shocks, mirrored_path
from hetmacro.krusell_smith.simulation import History, Snapshot, run
from hetmacro.krusell_smith.starts import starting_beliefs, starting_households
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count, require_one_of

METHODS = ("tabulated", "resolved", "broyden")
_SNAPSHOTS = 200  # histograms kept from the sample
_MOST_NUMBERS = 200_000_000  # in one array: 1.6 GB


class Iteration(NamedTuple):
    """One pass of the loop. A household solve is one quarter's choices at one (s, K, premium)."""

    residual: float
    solves: int


@dataclass(frozen=True)
class Equilibrium:
    """Laws of motion that reproduce themselves, and a sample in which bonds clear at every date."""

    economy: Economy  # with beta filled in
    settings: Settings
    model: Model
    values: Array  # see `bellman`
    portfolios: Array  # equity at each node, from which further solves start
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


def solve(
    economy: Economy,
    settings: Settings | None = None,
    *,
    method: str = "tabulated",
    start: Equilibrium | Laws | None = None,
) -> Equilibrium:
    """The laws of motion that reproduce themselves.

    A `GridWarning` says which setting to raise if finer grids would move mean capital by more
    than `settings.grid_tol`.

    Parameters
    ----------
    economy
        Its parameters.
    settings
        The grids, the sample and the stopping rule; by default `Settings()`.
    method
        How the bond market is treated during the search. "tabulated" clears it at every date from
        policies stored at a few premia. "resolved" clears it by solving households at each trial
        premium. "broyden" leaves it uncleared, and corrects the law for the premium. With one asset
        they are the same.
    start
        A neighbouring equilibrium, or laws, to start from.

    Returns
    -------
    Equilibrium
        The `laws`, the discount factor `beta`, and a `history` in which bonds clear at every date.
    """
    require_one_of(METHODS, method=method)
    equilibrium = _search(economy, settings or Settings(), method, start)
    warn_if_coarse(equilibrium, lambda x, grids: _search(x.economy, grids, "tabulated", x))
    return equilibrium


def _search(
    economy: Economy, settings: Settings, method: str, start: Equilibrium | Laws | None
) -> Equilibrium:
    method = "no market" if economy.has_one_asset else method
    shocks = aggregate_shocks(economy)
    people, states = population(economy, shocks), mirrored_path(shocks.Pi, settings)
    policies = people.mass.size * settings.n_capital * len(GAPS) * 3 * settings.n_histogram
    _require_room(policies, "n_histogram or n_capital")
    beliefs = starting_beliefs(economy, first_beliefs(economy, shocks), start)
    model = build_model(economy, settings, shocks, people, *beliefs)
    values, portfolios, snapshot = starting_households(model, settings, start)
    search = (
        BroydenSearch(settings.damping)
        if method == "broyden"
        else RegressionSearch(len(beliefs.vector()), settings.damping)
    )

    def sample(gaps: Array | None) -> History:
        table = None if gaps is None else tabulate(model, values, portfolios, gaps)
        every = settings.periods // _SNAPSHOTS
        return run(model, values, portfolios, table, snapshot, states, settings.burn_in, every)

    gaps = {"tabulated": GAPS, "resolved": None, "broyden": NO_GAP, "no market": NO_GAP}[method]
    iterations: list[Iteration] = []
    residual = 0.003 if isinstance(start, Equilibrium) else 0.1
    for _ in range(settings.max_iter):
        tol = (1 - beliefs.beta) ** 2 * min(max(residual / 2, settings.tol), 0.05)
        values, sweeps = solve_values(model, values, portfolios, tol)
        history = sample(gaps)
        require_sensible(model, history, len(iterations) + 1)
        fitted = fitted_beliefs(economy, beliefs, history)
        beliefs, residual = search.propose(beliefs, fitted, history)

        passes = sweeps + (0 if gaps is None else len(gaps))
        solves = passes * len(shocks.Pi) * settings.n_capital + int(history.solves.sum())
        iterations.append(Iteration(residual, solves))
        if method == "tabulated":  # save the premia that this simulation came nowhere near
            gaps = gaps_beyond(2 * np.abs(history.premium_gap).max())
        drift, snapshot = np.abs(history.last.D - snapshot.D).sum(), history.last
        if residual < settings.tol and drift < 200 * settings.tol:
            break
        model = build_model(economy, settings, shocks, people, *beliefs)
    else:
        raise not_converged(history, settings, residual)

    history = sample(GAPS) if method == "broyden" else history
    require_accurate(model, history)
    economy = replace(economy, beta=model.tastes.beta)
    return Equilibrium(economy, settings, model, values, portfolios, history, tuple(iterations))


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
    """
    return simulator(equilibrium, clear=clear)(states, start=start, keep_every=keep_every)


def simulator(equilibrium: Equilibrium, *, clear: bool = True) -> Callable[..., History]:
    """`simulate` for many paths of one equilibrium, whose policies it stores only once."""
    model, values, last = equilibrium.model, equilibrium.values, equilibrium.history.last
    gaps = GAPS if clear and model.firm.has_bonds else NO_GAP
    table = tabulate(model, values, equilibrium.portfolios, gaps)

    def along(states: ArrayLike, *, start: Snapshot | None = None, keep_every: int = 10) -> History:
        start, path = start or last, np.asarray(states)
        require(
            path.ndim == 1 and path.size > 0 and np.isin(path, range(len(values))).all(),
            f"states must be a list of whole numbers from 0 to {len(values) - 1}",
        )
        require(
            start.D.shape == last.D.shape and start.state in range(len(values)),
            "start must be a snapshot of this equilibrium",
        )
        require_count(1, 10**9, keep_every=keep_every)
        numbers = len(path) * (20 + start.D.size // keep_every)
        _require_room(numbers, "the dates, or raise keep_every")
        history = run(model, values, equilibrium.portfolios, table, start, path, 0, keep_every)
        require_accurate(model, history, cleared=clear)
        return history

    return along


def _require_room(numbers: int, remedy: str) -> None:
    require(
        numbers <= _MOST_NUMBERS,
        f"this needs an array of {numbers:,} numbers, and the limit is {_MOST_NUMBERS:,}: "
        f"reduce {remedy}",
    )
