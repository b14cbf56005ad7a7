"""The first order, which splits into two small linear models.

Averaged over agents, the linearized equations are those of a representative agent. Less their
averages, they describe one agent's gap to the mean, in which prices and common states drop out.
"""

from dataclasses import dataclass

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import StationarityError
from hetmacro.numerics.qz import stable_slopes
from hetmacro.perturbation.model import Model, Variables
from hetmacro.perturbation.rings import Ring
from hetmacro.perturbation.series import Series, as_series, mean, variables

UNIT_ROOT = 1e-7  # a root this close to the unit circle counts as on it
_FIND_IT = "`steady_state` finds one from a guess"


@dataclass(frozen=True, kw_only=True)
class LinearModel:
    """A solved linear model: unknowns = `policy` @ states, and next states = `law` @ states.

    A further term d in the unknowns changes the residuals by `today` @ d + `tomorrow` @ E d'.
    """

    policy: Array
    law: Array
    today: Array
    tomorrow: Array


@dataclass(frozen=True, kw_only=True)
class FirstOrder:
    """The linear models of the means and of an agent's gap to them.

    `scales` holds each equation's largest slope. The agent's equations come before the markets'.
    """

    means: LinearModel
    gaps: LinearModel
    scales: dict[str, float]


def first_order(model: Model) -> FirstOrder:
    """Linearize, and find the one stable solution or say why there is none."""
    residuals, laws = _linearized(model)
    scales = _scales(model, residuals)
    equations = [residuals[name] / scale for name, scale in scales.items()]
    x = variables(equations[0].ring)

    def slopes(functions: list[Series], names: list[str]) -> Array:
        table = [[f.coefficient(x[name]) for name in names] for f in functions]
        return np.reshape(table, (len(functions), len(names)))

    def solve(rows: list[Series], states: list[Series], names: list[str], what: str) -> LinearModel:
        leads = [f"{name}'" for name in names]
        is_constant = np.isin(names, model.constant_states)
        matrices = slopes(rows, names), slopes(rows, leads), slopes(states, names)
        return _stable(*matrices, is_constant, what)

    own_laws = [laws[name] for name in model.own_states]
    own = [*model.own_states, *model.choices]
    try:
        gaps = solve(equations[: len(model.choices)], own_laws, own, "an agent's gap to the mean")
        x = {name: mean(variable) for name, variable in x.items()}
        averaged, averaged_laws = list(map(mean, equations)), list(map(mean, laws.values()))
        means = solve(averaged, averaged_laws, [*model.states, *model.unknowns], "the aggregates")
    except StationarityError as error:
        raise type(error)(f"{error}; {model.advice}") from None
    return FirstOrder(means=means, gaps=gaps, scales=scales)


def _linearized(model: Model) -> tuple[dict[str, Series], dict[str, Series]]:
    """Residuals and laws of motion, with every variable and its lead x' as free variables."""
    own, common = [*model.own_states, *model.choices], [*model.common_states, *model.prices]
    ring = Ring(
        order=1,
        own=[*own, *(f"{name}'" for name in own)],
        common=[*common, *(f"{name}'" for name in common), "sigma"],
    )
    x = variables(ring)
    steady = model.states | model.unknowns
    pairs = [(x[name], x[f"{name}'"]) for name in steady]
    pairs += [(mean(x[name]), mean(x[f"{name}'"])) for name in own]

    def expect_next(f: Series) -> Series:
        is_current = not any(f.coefficient(lead) for _, lead in pairs)
        require(is_current, "expect_next cannot be nested: make the inner one a choice or a price")
        return as_series(f.constant, ring) + sum(f.coefficient(now) * lead for now, lead in pairs)

    now = Variables(**{name: value + x[name] for name, value in steady.items()}, sigma=x["sigma"])
    no_shocks = Variables(**dict.fromkeys(model.shocks, as_series(0.0, ring)))
    laws = model.next_states(now, no_shocks)
    for name, law in laws.items():
        rests = abs(law.constant - steady[name]) <= 1e-9 * max(1.0, abs(steady[name]))
        move = f"{name} moves from {steady[name]:g} to {law.constant:g}"
        require(rests, f"no steady state: {move}; {_FIND_IT}")
    return model.conditions(now, expect_next), laws


def _scales(model: Model, residuals: dict[str, Series]) -> dict[str, float]:
    """Check the steady state and count the equations; put the agent's before the markets'."""
    scales = {name: float(np.abs(f.coefficients[1:]).max()) for name, f in residuals.items()}
    for name, f in residuals.items():
        require(0 < scales[name] < np.inf, f"the equation {name!r} has no usable first-order terms")
        holds = abs(f.constant) < 1e-8 * scales[name]
        require(
            holds, f"no steady state: the equation {name!r} is off by {f.constant:.3g}; {_FIND_IT}"
        )
    agent = [name for name, f in residuals.items() if np.any((f - mean(f)).coefficients)]
    markets = [name for name in residuals if name not in agent]
    require(
        (len(agent), len(markets)) == (len(model.choices), len(model.prices)),
        f"the choices {list(model.choices)} need one equation each that differs between agents, "
        f"and the prices {list(model.prices)} one each that does not: found {agent} and {markets}",
    )
    return {name: scales[name] for name in agent + markets}


def _stable(now: Array, lead: Array, laws: Array, is_constant: Array, what: str) -> LinearModel:
    """Solve now @ x + lead @ E x' = 0 with next states = laws @ x, where x = (states, unknowns).

    The stable roots give the policy in the states that move. A constant state acts as a change
    that lasts for ever, so its terms meet the matrices of today and of tomorrow alike.
    """
    n = len(laws)
    moves, stays = np.flatnonzero(~is_constant[:n]), np.flatnonzero(is_constant)
    policy = np.zeros((len(now), n))
    if (~is_constant).any():
        left = np.vstack([laws[moves], -now])[:, ~is_constant]
        right = np.vstack([np.eye(*laws.shape)[moves], lead])[:, ~is_constant]
        try:
            policy[:, moves] = stable_slopes(right, left, len(moves), margin=UNIT_ROOT)
        except StationarityError as error:
            raise type(error)(f"in {what}, {error}") from None
    on_states = lead[:, :n] + lead[:, n:] @ policy
    today, tomorrow = now[:, n:] + on_states @ laws[:, n:], lead[:, n:]
    if len(stays):
        lasting = now[:, stays] + on_states @ laws[:, stays]
        policy[:, stays] = -np.linalg.solve(today + tomorrow, lasting)
    law = laws[:, :n] + laws[:, n:] @ policy
    return LinearModel(policy=policy, law=law, today=today, tomorrow=tomorrow)
