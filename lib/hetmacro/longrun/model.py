"""How a model is posed, and the affine rule y = y_bar + Psi (z - z_bar) that solves it.

With states z, jumps y and mean-zero shocks eps, the form is that of section 2 of the paper:

    z' = mu(z, y) + Lambda(z, y) (y' - E y') + Sigma(z, y) eps'
    0  = log E exp(xi(z, y) + Gamma5 z' + Gamma6 y')

The user writes the right-hand sides as they stand, and the solver finds the matrices in them.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from hetmacro.longrun.errors import ModelError
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_finite
from hetmacro.numerics.user_code import called

_called = partial(
    called,
    error=ModelError,
    advice="variables are arrays, so use NumPy's functions on them, and no `if`",
)

MOST_UNKNOWNS = 5000  # Newton's Jacobian then takes 200 MB


class Variables:
    """Values by name, as `now.q` or `now["q"]`. Each is an array, and may be complex."""

    def __init__(self, positions: Mapping[str, int], values: Array) -> None:
        self._positions, self._values = positions, values

    def __getitem__(self, name: str) -> Array:
        return self._values[..., _position(self._positions, name)]

    def __getattr__(self, name: str) -> Array:
        if name.startswith("_"):
            raise AttributeError(name)
        return self[name]


class _Ahead(Variables):
    """Next period's values. A parameter does not change, so it has the value that it has now."""

    def __init__(self, model: "Model", values: Array, now: Variables) -> None:
        super().__init__(model.positions, values)
        self._parameters = model.parameters
        self._now = now

    def __getitem__(self, name: str) -> Array:
        return self._now[name] if name in self._parameters else super().__getitem__(name)


@dataclass(frozen=True, kw_only=True)
class Model:
    """A model, as names and plain functions of `Variables`.

    Parameters
    ----------
    states
        The names of the variables that history fixes.
    jumps
        The names of the others.
    shocks
        The names of the innovations, which have mean zero.
    transition
        `transition(now, eps, surprise)` maps each state's name to its next value. It is linear in
        the shocks `eps` and in `surprise`, which is next period's value less its expectation.
    equations
        `equations(now, ahead)` lists one X per jump, for 0 = log E exp(X). Each is linear in next
        period's values, `ahead`, with coefficients that depend on parameters alone.
    cumulant
        `cumulant(a, now)` is log E exp(sum of a * eps). Without it, shocks are standard normal.
    draw
        `draw(rng, now)` maps each shock's name to a random draw, to simulate other shocks.
    parameters
        Values that appear in `now` and `ahead`, so that `newton` can calibrate them.
    floors
        The least values that states may take in a simulation.
    """

    states: Sequence[str]
    jumps: Sequence[str]
    shocks: Sequence[str]
    transition: Callable[[Variables, Variables, Variables], Mapping[str, Any]]
    equations: Callable[[Variables, Variables], Sequence[Any]]
    cumulant: Callable[[Variables, Variables], Array] | None = None
    draw: Callable[[np.random.Generator, Variables], Mapping[str, Any]] | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    floors: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for kind in ("states", "jumps", "shocks"):
            if isinstance(names := getattr(self, kind), str) or not names:
                raise ModelError(f"{kind} must be a list of one or more names, not {names!r}")
        for names in ([*self.states, *self.jumps, *self.parameters], list(self.shocks)):
            if repeated := sorted({name for name in names if names.count(name) > 1}):
                raise ModelError(f"these names are used twice: {', '.join(repeated)}")
        if (unknowns := self.n_z + self.n_y * (1 + self.n_z)) > MOST_UNKNOWNS:
            raise ModelError(f"{unknowns:,} levels and slopes exceed the limit, {MOST_UNKNOWNS:,}")
        require_finite(**self.parameters)
        for name in self.floors:
            self.state_index(name)

    @property
    def n_z(self) -> int:
        return len(self.states)

    @property
    def n_y(self) -> int:
        return len(self.jumps)

    @cached_property
    def positions(self) -> dict[str, int]:
        """Where each name stands in a *point*: states, then jumps, then parameters."""
        return _numbered([*self.states, *self.jumps, *self.parameters])

    @cached_property
    def labels(self) -> list[str]:
        """What messages call the laws, and then the equations."""
        laws = [f"the law of {name}" for name in self.states]
        return laws + [f"equation {k + 1}" for k in range(self.n_y)]

    def index(self, name: str) -> int:
        return _position(self.positions, name)

    def state_index(self, name: str) -> int:
        return _position(_numbered(self.states), name)

    def jump_index(self, name: str) -> int:
        return _position(_numbered(self.jumps), name)

    def shock_index(self, name: str) -> int:
        return _position(_numbered(self.shocks), name)

    def named(self, points: Array) -> Variables:
        """Points by name. Here and below, leading axes are evaluated all at once."""
        return Variables(self.positions, points)

    def next_states(self, points: Array, eps: Array, surprise: Array) -> Array:
        shocks = Variables(_numbered(self.shocks), eps)
        law = _called(
            "transition", self.transition, self.named(points), shocks, self.named(surprise)
        )
        if not isinstance(law, Mapping) or set(law) != set(self.states):
            raise ModelError(f"transition must return a dict with keys {', '.join(self.states)}")
        return _stacked([law[name] for name in self.states], self.labels, points, eps, surprise)

    def exponents(self, points: Array, ahead: Array) -> Array:
        now = self.named(points)
        rows = _called("equations", self.equations, now, _Ahead(self, ahead, now))
        if not isinstance(rows, Sequence):
            raise ModelError("equations must return a list, with one entry for each jump")
        if len(rows) != self.n_y:
            raise ModelError(f"the model has {self.n_y} jumps but {len(rows)} equations")
        return _stacked(rows, self.labels[self.n_z :], points, ahead)

    def gaps_at_rest(self, points: Array) -> Array:
        """The laws' and the equations' residuals if nothing ever changes and there is no risk."""
        mu = self.next_states(points, np.zeros(len(self.shocks)), np.zeros(points.shape[-1]))
        return np.concatenate([mu - points[..., : self.n_z], self.exponents(points, points)], -1)

    def entropy(self, loadings: Array, points: Array) -> Array:
        """log E exp(a . eps) for each row a of the loadings."""
        if self.cumulant is None:
            return (loadings * loadings).sum(axis=-1) / 2
        a = Variables(_numbered(self.shocks), loadings)
        return _called("cumulant", self.cumulant, a, self.named(points[..., None, :]))


@dataclass(frozen=True, eq=False)
class Rule:
    """A steady state and the slopes of jumps on states: a guess, or a solver's answer."""

    model: Model
    point: Array
    Psi: Array

    def __getitem__(self, name: str) -> float:
        """The steady-state value of a state or a jump, or the value of a parameter."""
        return float(self.point[self.model.index(name)])

    @property
    def z(self) -> Array:
        return self.point[: self.model.n_z]

    @property
    def y(self) -> Array:
        return self.point[self.model.n_z :][: self.model.n_y]

    def slope(self, jump: str, state: str) -> float:
        return float(self.Psi[self.model.jump_index(jump), self.model.state_index(state)])

    def at(self, z: Array) -> Array:
        """The points that the rule gives at other values of the states."""
        return self.point + (z - self.z) @ directions(self.model, self.Psi)

    def with_levels(self, x: Array) -> Array:
        """The points with these states and jumps, and the rule's parameters."""
        parameters = np.tile(self.point[x.shape[-1] :], (*x.shape[:-1], 1))
        return np.concatenate([x, parameters], axis=-1)

    def changed(self, **values: float) -> "Rule":
        """The same slopes, with other values for some variables or parameters."""
        require_finite(**values)
        point = self.point.copy()
        point[[self.model.index(name) for name in values]] = list(values.values())
        return replace(self, point=point)


def guess(
    model: Model,
    levels: Mapping[str, float],
    slopes: Mapping[tuple[str, str], float] | None = None,
) -> Rule:
    """A rule to start a solver from. Whatever is left out is zero.

    Parameters
    ----------
    model
        The model.
    levels
        Steady-state values, by name.
    slopes
        Slopes, by (jump, state).

    Returns
    -------
    Rule
        The guess.
    """
    Psi = np.zeros((model.n_y, model.n_z))
    for (jump, state), slope in (slopes or {}).items():
        require_finite(**{f"the slope of {jump} on {state}": slope})
        Psi[model.jump_index(jump), model.state_index(state)] = slope
    return Rule(model, np.zeros(len(model.positions)), Psi).changed(
        **{**model.parameters, **levels}
    )


def directions(model: Model, Psi: Array) -> Array:
    """Row j is the move of a point when state j rises by one and the jumps follow."""
    rows = np.zeros((*Psi.shape[:-2], model.n_z, len(model.positions)))
    rows[..., : model.n_z] = np.eye(model.n_z)
    rows[..., model.n_z : model.n_z + model.n_y] = Psi.mT
    return rows


def _numbered(names: Iterable[str]) -> dict[str, int]:
    return {name: k for k, name in enumerate(names)}


def _position(positions: Mapping[str, int], name: str) -> int:
    if name not in positions:
        raise ModelError(f"{name!r} is not one of {', '.join(positions)}")
    return positions[name]


def _stacked(columns: Sequence[Any], labels: Sequence[str], *arguments: Array) -> Array:
    shape = np.broadcast_shapes(*(argument.shape[:-1] for argument in arguments))
    stacked = np.empty((*shape, len(columns)), np.result_type(*arguments))
    for k, column in enumerate(columns):
        try:
            stacked[..., k] = column + 0
        except (TypeError, ValueError):
            raise ModelError(f"{labels[k]} must be one expression in the variables") from None
    return stacked
