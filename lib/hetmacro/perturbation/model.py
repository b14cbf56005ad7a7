"""How to pose a symmetric economy: its variables, their steady state and two functions."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import SimpleNamespace

from hetmacro.numerics.checks import require, require_finite
from hetmacro.perturbation.series import Series, as_series
from hetmacro.perturbation.shocks import Shock

Variables = SimpleNamespace  # a series for each name, as in `now.k`
Expectation = Callable[[Series], Series]


@dataclass(frozen=True, kw_only=True)
class Model:
    """An economy of agents who differ only in their states, as one of them sees it.

    In the two functions, `now` holds the states, choices and prices in levels, and `sigma`.

    Parameters
    ----------
    own_states
        Each agent's states, by name, at their values in the deterministic steady state.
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
        names = [*self.own_states, *self.common_states, *self.choices, *self.prices, "sigma"]
        names += [*self.own_shocks, *self.common_shocks]
        for name in names:
            require(name.isidentifier(), f"{name!r} cannot be the name of a variable")
            require(names.count(name) == 1, f"the name {name} is taken: give each variable its own")
        require(self.states and self.unknowns, "a model needs a state, and a choice or a price")
        require_finite(**self.states, **self.unknowns)
        for name, shock in self.shocks.items():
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

    def next_states(self, now: Variables, shocks: Variables) -> dict[str, Series]:
        """The transition, in the order of `states`."""
        laws = self.transition(now, shocks)
        require(
            laws.keys() == self.states.keys(),
            f"transition must give the states {list(self.states)}, not {list(laws)}",
        )
        return {name: as_series(laws[name], now.sigma.ring) for name in self.states}
