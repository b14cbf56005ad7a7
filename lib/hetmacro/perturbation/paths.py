"""Paths over time: random ones, and the response to one shock.

Paths are *pruned*: each state is kept as a series in the size of the shocks, and cut off at the
solution's order. So they cannot explode, as iterating a polynomial can.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count, require_finite
from hetmacro.numerics.progress import progress
from hetmacro.perturbation.divergence import warn_if_diverging
from hetmacro.perturbation.evaluation import deviations, series_evaluator
from hetmacro.perturbation.series import Series
from hetmacro.perturbation.solver import Solution

MAX_SIMULATED_AGENTS = 10_000
MAX_SIMULATED_VALUES = 50_000_000


def simulate(
    solution: Solution,
    functions: Mapping[str, Series],
    *,
    periods: int,
    seed: int,
    start: Mapping[str, ArrayLike] | None = None,
) -> dict[str, Array]:
    """A random, pruned path at sigma = 1.

    Parameters
    ----------
    solution
        A solution, from `solve`.
    functions
        Variables, or expressions in them, by name.
    periods
        The length of the path.
    seed
        The seed of the shocks.
    start
        The first levels of some states, as for `evaluate`. The others start at rest.

    Returns
    -------
    dict
        Each function by period and agent.
    """
    model = solution.model
    is_alone = solution.n_agents == np.inf and not solution.extended.own
    n_agents: Any = 1 if is_alone else solution.n_agents
    require(n_agents < np.inf, "a continuum cannot be simulated: give `solve` some n_agents")
    require_count(1, MAX_SIMULATED_AGENTS, n_agents=n_agents)
    require_count(1, MAX_SIMULATED_VALUES // (n_agents * max(len(functions), 1)), periods=periods)
    require_count(0, 2**63, seed=seed)
    for name, levels in (start or {}).items():
        require(np.size(levels) in (1, n_agents), f"give {name} one value, or one for each agent")
    rng = np.random.default_rng(seed)

    def draws(t: int) -> dict[str, Array]:
        own = {name: shock.draw(rng, n_agents) for name, shock in model.own_shocks.items()}
        return own | {name: shock.draw(rng, 1)[0] for name, shock in model.common_shocks.items()}

    shares = np.full(n_agents, 1 / n_agents)
    paths, sizes = _pruned(solution, functions, shares, start or {}, draws, periods)
    for name, by_order in zip(functions, sizes, strict=True):
        warn_if_diverging(f"the path of {name}", by_order)
    return dict(zip(functions, paths, strict=True))


def impulse_response(
    solution: Solution,
    functions: Mapping[str, Series],
    shock: str,
    *,
    periods: int,
    size: float | None = None,
) -> dict[str, Array]:
    """The path after one shock in period 0, minus the path without it.

    Both start from the deterministic steady state, and agents expect further shocks that never
    come. An own shock hits one agent, whose path this is; use `mean` to see the aggregates.

    Parameters
    ----------
    solution
        A solution, from `solve`.
    functions
        Variables, or expressions in them, by name.
    shock
        The shock's name.
    periods
        The length of the response.
    size
        The value of the innovation; by default one standard deviation.

    Returns
    -------
    dict
        The change in each function, by period.
    """
    shocks = solution.model.shocks
    require(shock in shocks, f"{shock!r} is not one of the shocks {list(shocks)}")
    require_count(1, 100_000, periods=periods)
    size = shocks[shock].moment(2) ** 0.5 if size is None else size
    require_finite(size=size)
    shares = np.array([1 / solution.n_agents, 1 - 1 / solution.n_agents])
    hit = np.array([size, 0.0]) if shock in solution.model.own_shocks else np.float64(size)

    def after(first: Mapping[str, ArrayLike]) -> tuple[Array, Array]:
        return _pruned(solution, functions, shares, {}, lambda t: {} if t else first, periods + 1)

    (paths, sizes), (calm, _) = after({shock: hit}), after({})
    for name, by_order in zip(functions, sizes, strict=True):
        warn_if_diverging(f"the response of {name}", by_order)
    return dict(zip(functions, (paths - calm)[:, 1:, 0], strict=True))


def _pruned(
    solution: Solution,
    functions: Mapping[str, Series],
    shares: Array,
    start: Mapping[str, ArrayLike],
    innovations: Callable[[int], Mapping[str, Any]],
    periods: int,
) -> tuple[Array, Array]:
    """Paths [function, period, agent], and the root mean square of their terms of each order."""
    require(isinstance(functions, Mapping), 'functions must be like {"c": solution.now.c}')
    model, ring = solution.model, solution.extended
    moves = [law - law.constant for law in solution.next_states.values()]
    shown = [solution.known(f) for f in functions.values()]
    at = series_evaluator(ring, moves + shown, shares)

    n_own, n_common = len(model.own_states), len(model.common_states)
    own = np.zeros((len(ring.own), ring.order + 1, len(shares)))  # states, then shocks
    common = np.zeros((len(ring.common), ring.order + 1))  # states, sigma, then shocks
    own[:n_own, 1:2], common[: n_common + 1, 1:2] = deviations(solution, start, 1.0, len(shares))
    paths = np.empty((len(shown), periods, len(shares)))
    squares = np.zeros((len(shown), ring.order + 1))
    for t in progress(range(periods), "simulating"):
        news = innovations(t)
        for row, name in enumerate(model.own_shocks, start=n_own):
            own[row, 1] = news.get(name, 0.0)
        common[n_common + 1 :, 1] = [news.get(name, 0.0) for name in model.common_shocks]
        values = at(own, common)
        own[:n_own], common[:n_common] = values[:n_own], values[n_own : len(moves), :, 0]
        paths[:, t] = values[len(moves) :].sum(axis=1)
        squares += (values[len(moves) :] ** 2).mean(axis=2)
    return paths, np.sqrt(squares / periods)
