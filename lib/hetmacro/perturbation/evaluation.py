"""Polynomials evaluated on a cross-section of agents, and simulated over time."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.checks import require, require_count
from hetmacro.numerics.jit import jit
from hetmacro.numerics.progress import progress
from hetmacro.perturbation.rings import Ring
from hetmacro.perturbation.series import Series, as_series
from hetmacro.perturbation.solver import Solution

MAX_SIMULATED_AGENTS = 10_000
MAX_SIMULATED_VALUES = 50_000_000


def evaluate(
    solution: Solution,
    functions: Sequence[Series],
    states: Mapping[str, ArrayLike],
    *,
    sigma: float = 1.0,
    counts: ArrayLike = 1.0,
) -> Array:
    """Polynomials evaluated on a cross-section of agents.

    Parameters
    ----------
    solution
        A solution, from `solve`.
    functions
        Variables, or expressions in them.
    states
        Levels by name. An own state has a value per agent, and a state left out is at rest.
    sigma
        The scale of future shocks; 0 is no risk.
    counts
        The number of agents for which each column stands.

    Returns
    -------
    Array
        A row for each function and a column for each agent.
    """
    lengths = {np.size(counts), *(np.size(states.get(name, 0)) for name in solution.ring.own)} - {1}
    require(len(lengths) <= 1, "own states and counts must have the same length, or one value")
    counts = np.broadcast_to(counts, max(lengths, default=1))
    return evaluator(solution, functions, sigma=sigma, counts=counts)(states)


def evaluator(
    solution: Solution, functions: Sequence[Series], *, sigma: float, counts: Array
) -> Callable[[Mapping[str, ArrayLike]], Array]:
    """`evaluate` as a function of the states alone, for use in a loop. Give every count."""
    require(counts.min() >= 0 and counts.sum() > 0, "counts must be numbers of agents")
    ring = solution.ring
    steady = solution.model.states
    at = _evaluator(ring, [as_series(f, ring) for f in functions], counts / counts.sum())

    def values(states: Mapping[str, ArrayLike]) -> Array:
        known = states.keys() <= steady.keys()
        require(known, f"the states are {list(steady)}, not {list(states)}")
        x = {name: np.asarray(states.get(name, value)) - value for name, value in steady.items()}
        own = np.empty((len(ring.own), 1, len(counts)))
        for row, name in enumerate(ring.own):
            own[row] = x[name]
        common = np.array([*(x[name] for name in solution.model.common_states), sigma])
        require(np.isfinite(own).all() and np.isfinite(common).all(), "the states must be finite")
        return at(own, common[:, None])[:, 0]

    return values


def simulate(
    solution: Solution, functions: Mapping[str, Series], *, periods: int, seed: int
) -> dict[str, Array]:
    """A random path at sigma = 1, starting from the steady state.

    The path is *pruned*: each state is kept as a series in the size of the shocks, and cut off at
    the solution's order. So it cannot explode, as iterating a polynomial can.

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

    Returns
    -------
    dict
        Each function by period and agent.
    """
    require_count(1, MAX_SIMULATED_AGENTS, n_agents=solution.n_agents)  # type: ignore[arg-type]
    model = solution.model
    ring = solution.extended
    n_agents = int(solution.n_agents)
    require_count(1, MAX_SIMULATED_VALUES // (n_agents * max(len(functions), 1)), periods=periods)
    require_count(0, 2**63, seed=seed)
    moves = [law - law.constant for law in solution.next_states.values()]
    shown = [solution.known(f) for f in functions.values()]
    at = _evaluator(ring, moves + shown, np.full(n_agents, 1 / n_agents))

    n_own, n_common = len(model.own_states), len(model.common_states)
    own = np.zeros((len(ring.own), ring.order + 1, n_agents))  # states, then shocks
    common = np.zeros((len(ring.common), ring.order + 1))  # states, sigma, then shocks
    common[n_common, 1] = 1.0
    paths = np.empty((len(shown), periods, n_agents))
    rng = np.random.default_rng(seed)
    for t in progress(range(periods), "simulating"):
        for row, shock in enumerate(model.own_shocks.values(), start=n_own):
            own[row, 1] = shock.draw(rng, n_agents)
        common[n_common + 1 :, 1] = [x.draw(rng, 1)[0] for x in model.common_shocks.values()]
        values = at(own, common)
        own[:n_own], common[:n_common] = values[:n_own], values[n_own : len(moves), :, 0]
        paths[:, t] = values[len(moves) :].sum(axis=1)
    return dict(zip(functions, paths, strict=True))


def _evaluator(
    ring: Ring, functions: Sequence[Series], shares: Array
) -> Callable[[Array, Array], Array]:
    """(own[variable, power, agent], common[variable, power]) -> values[function, power, agent].

    Each number is a truncated series in one scalar; a plain number has the power 0 alone.
    """
    own_ring = ring.own_ring
    coefficients = sparse.coo_array(np.array([f.coefficients for f in functions]))
    rows = coefficients.row * own_ring.size + ring.own_part[coefficients.col]
    shape = len(functions) * own_ring.size, ring.size
    by_own_part = sparse.csr_array((coefficients.data, (rows, coefficients.col)), shape=shape)

    def at(own: Array, common: Array) -> Array:
        n_powers = common.shape[1]
        own_monomials = _monomials(own_ring.parent, own_ring.last, np.asarray(own, dtype=float))
        ones = np.tile(np.eye(1, n_powers), (len(own), 1))
        generators = np.vstack([ones, common, own_monomials[1:] @ shares])
        shared = _monomials(ring.parent, ring.last, generators[:, :, None])[:, :, 0]
        loadings = (by_own_part @ shared).reshape(len(functions), own_ring.size, n_powers)
        values = np.zeros((len(functions), n_powers, len(shares)))
        for power in range(n_powers):
            kept = n_powers - power
            values[:, power:] += loadings[:, :, :kept].swapaxes(1, 2) @ own_monomials[:, power]
        return values

    return at


@jit
def _monomials(parent: IntArray, last: IntArray, generators: Array) -> Array:
    """values[monomial, power, point], given the same for the generators."""
    _, n_powers, n_points = generators.shape
    values = np.zeros((len(parent), n_powers, n_points))
    values[0, 0] = 1.0
    for i in range(1, len(parent)):
        for low in range(n_powers):
            for high in range(n_powers - low):
                for x in range(n_points):
                    values[i, low + high, x] += (
                        values[parent[i], low, x] * generators[last[i], high, x]
                    )
    return values
