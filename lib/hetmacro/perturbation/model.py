"""How to pose a symmetric economy: its variables, their steady state and two functions."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from numbers import Real
from types import SimpleNamespace
from typing import Any

from hetmacro.numerics.checks import require, require_finite
from hetmacro.numerics.errors import ParameterError
from hetmacro.numerics.user_code import called
from hetmacro.perturbation.rings import Ring
from hetmacro.perturbation.series import Series, as_series, variables
from hetmacro.perturbation.shocks import Shock

Expectation = Callable[[Series], Series]

_ADVICE = "variables are Taylor series, so use NumPy's functions on them and not those of `math`"


class UnknownNameError(ParameterError, AttributeError):
    """An equation uses a name that the model does not have."""


class Variables(SimpleNamespace):
    """A series for each name, as in `now.k`."""

    def __getattr__(self, name: str) -> Any:
        raise UnknownNameError(f"{name!r} is not one of {', '.join(vars(self)) or 'no names'}")


@dataclass(frozen=True, kw_only=True)
class Model:
    """An economy of agents who differ only in their states, as one of them sees it.

    In the two functions, `now` holds the states, choices and prices in levels, and `sigma`.

    Parameters
    ----------
    own_states
        Each agent's states, by name, at their values in the deterministic steady state, which
        `steady_state` finds from a guess. A state that `transition` returns as it is never changes,
        which is how agents differ in a preference.
    common_states
        Likewise the states that all share.
    choices
        Likewise what each agent chooses.
    prices
        Likewise the unknowns that are the same for all.
    own_shocks
        The law of each innovation that is independent across agents, by name.
    common_shocks
        The law of each that all share.
    transition
        `transition(now, shocks)` gives every state's value in the next period. The shocks come
        already multiplied by sigma.
    residuals
        `residuals(now, expect_next)` gives the equilibrium conditions by name: one for each choice,
        and for each price one that is the same for all agents. `expect_next(f)` is the expectation
        of what f will be in the next period, and `mean(f)` its mean over agents.
    advice
        What to change if there is no solution; it ends the solver's error messages.
    """

    own_states: Mapping[str, float] = field(default_factory=dict)
    common_states: Mapping[str, float] = field(default_factory=dict)
    choices: Mapping[str, float] = field(default_factory=dict)
    prices: Mapping[str, float] = field(default_factory=dict)
    own_shocks: Mapping[str, Shock] = field(default_factory=dict)
    common_shocks: Mapping[str, Shock] = field(default_factory=dict)
    transition: Callable[[Variables, Variables], Mapping[str, Series | float]]
    residuals: Callable[[Variables, Expectation], Mapping[str, Series]]
    advice: str = "check the equations and their parameters"

    def __post_init__(self) -> None:
        for kind in (x for x in fields(self) if x.default_factory is dict):
            require(
                isinstance(getattr(self, kind.name), Mapping),
                f"{kind.name} must be a dict, with a value for each name",
            )
        names = [*self.own_states, *self.common_states, *self.choices, *self.prices, "sigma"]
        names += [*self.own_shocks, *self.common_shocks]
        for name in names:
            require(name.isidentifier(), f"{name!r} cannot be the name of a variable")
            require(names.count(name) == 1, f"the name {name} is taken: give each variable its own")
        require(self.states and self.unknowns, "a model needs a state, and a choice or a price")
        require_finite(**self.states, **self.unknowns)
        for name, shock in self.shocks.items():
            require(isinstance(shock, Shock), f"the shock {name} needs a law, such as normal(0.01)")
            require(abs(shock.moment(1)) < 1e-12, f"the shock {name} must have mean zero")

    @property
    def states(self) -> dict[str, float]:
        """Own states, then common ones."""
        return {**self.own_states, **self.common_states}

    @property
    def unknowns(self) -> dict[str, float]:
        """Choices, then prices."""
        return {**self.choices, **self.prices}

    @property
    def shocks(self) -> dict[str, Shock]:
        """Own shocks, then common ones."""
        return {**self.own_shocks, **self.common_shocks}

    @cached_property
    def constant_states(self) -> list[str]:
        """The states that the transition leaves as they are. The first order rules most out."""
        return self._unchanged(order=1) and self._unchanged(order=2)

    def _unchanged(self, order: int) -> list[str]:
        own = [*self.own_states, *self.choices, *self.own_shocks]
        common = [*self.common_states, *self.prices, *self.common_shocks, "sigma"]
        x = variables(Ring(order=order, own=own, common=common))
        levels = {name: value + x[name] for name, value in (self.states | self.unknowns).items()}
        now = Variables(**levels, sigma=x["sigma"])
        laws = self.next_states(now, Variables(**{name: x[name] for name in self.shocks}))
        return [name for name, law in laws.items() if not (law - levels[name]).coefficients.any()]

    def next_states(self, now: Variables, shocks: Variables) -> dict[str, Series]:
        """The transition, in the order of `states`."""
        laws = called("transition", self.transition, now, shocks, advice=_ADVICE)
        given = list(laws) if isinstance(laws, Mapping) else f"a {type(laws).__name__}"
        require(
            isinstance(laws, Mapping) and laws.keys() == self.states.keys(),
            f"transition must give the states {list(self.states)}, not {given}",
        )
        return {name: _one(f"the law of {name}", laws[name], now) for name in self.states}

    def conditions(self, now: Variables, expect_next: Expectation) -> dict[str, Series]:
        """The residuals, one for each unknown."""
        ring = now.sigma.ring
        found = called(
            "residuals",
            self.residuals,
            now,
            lambda f: expect_next(as_series(f, ring)),
            advice=_ADVICE,
        )
        require(isinstance(found, Mapping), "residuals must return a dict, with a name for each")
        require(
            len(found) == len(self.unknowns),
            f"the choices {list(self.choices)} and the prices {list(self.prices)} need "
            f"equations, one each: found {list(found)}",
        )
        return {name: _one(f"the equation {name!r}", f, now) for name, f in found.items()}


def _one(what: str, f: Any, now: Variables) -> Series:
    require(isinstance(f, Series | Real), f"{what} must be one expression in the variables")
    return as_series(f, now.sigma.ring)
