"""What a solved rule implies: impulse responses, simulations and Euler errors."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.longrun.conditions import STEP, conditions, mean_and_impact
from hetmacro.longrun.errors import ModelError
from hetmacro.longrun.model import Model, Rule, directions
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count, require_finite
from hetmacro.numerics.errors import AccuracyError
from hetmacro.numerics.progress import progress

MOST_VALUES = 5 * 10**7  # 400 MB


def law_of_motion(rule: Rule) -> tuple[Array, Array]:
    """P and K in z' - z_bar = P (z - z_bar) + K eps', with K at the steady state."""
    moved = rule.point + 1j * STEP * directions(rule.model, rule.Psi)
    mu, K = mean_and_impact(rule.model, moved, rule.Psi)
    return mu.imag.T / STEP, K[0].real


def loadings(rule: Rule) -> dict[str, Array]:
    """Each variable's response on impact to a unit of each shock, at the steady state."""
    return _by_name(rule.model, law_of_motion(rule)[1].T @ directions(rule.model, rule.Psi))


def impulse_response(rule: Rule, shock: str, periods: int, size: float = 1.0) -> dict[str, Array]:
    """The response to one shock in period 0.

    Parameters
    ----------
    rule
        A solved rule.
    shock
        The shock's name.
    periods
        The length of the response.
    size
        The value of the innovation; 1 is a standard deviation if it is standard normal.

    Returns
    -------
    dict
        Each variable's deviations from the steady state.
    """
    require_count(1, MOST_VALUES // len(rule.point), periods=periods)
    require_finite(size=size)
    P, K = law_of_motion(rule)
    z = np.empty((periods, rule.model.n_z))
    z[0] = size * K[:, rule.model.shock_index(shock)]
    for t in range(1, periods):
        z[t] = P @ z[t - 1]
    return _by_name(rule.model, z @ directions(rule.model, rule.Psi))


def simulate(rule: Rule, periods: int, *, paths: int = 1, seed: int = 0) -> dict[str, Array]:
    """Random paths from the steady state. The size of shocks varies with the state.

    Parameters
    ----------
    rule
        A solved rule.
    periods
        The length of a path.
    paths
        Their number. They advance together, so many short ones cost far less than one long one.
    seed
        The seed of the shocks.

    Returns
    -------
    dict
        Each variable's levels, by period and path.
    """
    require_count(0, 2**63, seed=seed)
    model = rule.model
    rng = np.random.default_rng(seed)
    P = law_of_motion(rule)[0]
    require_count(1, MOST_VALUES // len(rule.point), periods=periods)
    require_count(1, min(10**5, MOST_VALUES // (len(rule.point) * periods)), paths=paths)
    floors = np.array([model.floors.get(name, -np.inf) for name in model.states])
    z = np.tile(rule.z, (periods, paths, 1))
    for t in progress(range(1, periods), "simulating"):
        points = rule.at(z[t - 1])
        with np.errstate(invalid="ignore"):
            K = mean_and_impact(model, points, rule.Psi)[1]
        news = (K @ _draw(model, rng, points)[..., None])[..., 0]
        z[t] = np.maximum(rule.z + (z[t - 1] - rule.z) @ P.T + news, floors)
        if not np.isfinite(z[t]).all():
            raise AccuracyError(
                f"a state left the model's domain before period {t}: give it an entry in `floors`"
            )
    return _by_name(model, rule.at(z))


def euler_errors(rule: Rule, states: Mapping[str, ArrayLike]) -> Array:
    """The rule put into the nonlinear model. The cumulant gives each expectation exactly.

    Parameters
    ----------
    rule
        A solved rule.
    states
        Levels of some states, by name. The others are at the steady state.

    Returns
    -------
    Array
        log E exp(X) for each equation, along the last axis.
    """
    model = rule.model
    system = conditions(rule)
    shape = np.broadcast_shapes(*map(np.shape, states.values()))
    z = np.tile(rule.z, (*shape, 1))
    for name, values in states.items():
        z[..., model.state_index(name)] = values
    with np.errstate(all="ignore"):
        mu, _, V = system.terms(rule.at(z), rule.Psi)
        errors = model.exponents(rule.at(z), rule.at(mu)) + V
    require(np.isfinite(errors).all(), f"the model is undefined at some of these {list(states)}")
    return errors


def _draw(model: Model, rng: np.random.Generator, points: Array) -> Array:
    if model.draw is not None:
        draws = model.draw(rng, model.named(points))
        if {n: np.shape(x) for n, x in draws.items()} != dict.fromkeys(
            model.shocks, (len(points),)
        ):
            raise ModelError("draw must map each shock to an array with one value for each path")
        return np.column_stack([draws[name] for name in model.shocks])
    if model.cumulant is not None:
        raise ModelError("a model with its own cumulant needs a function `draw` to be simulated")
    return rng.standard_normal((len(points), len(model.shocks)))


def _by_name(model: Model, points: Array) -> dict[str, Array]:
    return {name: points[..., model.index(name)] for name in (*model.states, *model.jumps)}
