"""The deterministic steady state, in which all agents are alike."""

from dataclasses import replace

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import ParameterError
from hetmacro.numerics.newton import find_root
from hetmacro.perturbation.model import Model, Variables
from hetmacro.perturbation.rings import Ring
from hetmacro.perturbation.series import Series, as_series, variables


def steady_state(model: Model) -> Model:
    """Find the steady state by Newton's method, with the model's values as a guess.

    Parameters
    ----------
    model
        The economy. A state that never changes keeps its value.

    Returns
    -------
    Model
        The same economy at its steady state, ready for `solve`.

    Examples
    --------
    >>> from hetmacro import perturbation
    >>> def residuals(now, expect_next):
    ...     return {"euler": 0.95 * now.c * expect_next((0.5 * now.k**-0.5 + 0.9) / now.c) - 1}
    >>> growth = perturbation.Model(
    ...     common_states={"k": 1.0},
    ...     prices={"c": 1.0},
    ...     transition=lambda now, shocks: {"k": now.k**0.5 + 0.9 * now.k - now.c},
    ...     residuals=residuals,
    ... )
    >>> print(f"{perturbation.steady_state(growth).states['k']:.3f}")
    10.731
    """
    guess = model.states | model.unknowns
    names = [name for name in guess if name not in model.constant_states]
    ring = Ring(order=1, common=[*names, "sigma"])
    x = variables(ring)
    no_shocks = Variables(**dict.fromkeys(model.shocks, as_series(0.0, ring)))

    def equations(values: Array) -> dict[str, Series]:
        levels = {name: as_series(value, ring) for name, value in guess.items()}
        levels |= {name: value + x[name] for name, value in zip(names, values, strict=True)}
        now = Variables(**levels, sigma=x["sigma"])
        laws = model.next_states(now, no_shocks)
        gaps = {f"the law of {name}": laws[name] - levels[name] for name in laws if name in names}
        return gaps | {
            f"the equation {k!r}": f for k, f in model.conditions(now, lambda f: f).items()
        }

    def residuals(values: Array) -> Array:
        try:
            return np.array([f.constant for f in equations(values).values()])
        except (ParameterError, OverflowError):  # a step has left the domain of a power or a log
            return values * np.nan

    def jacobian(values: Array) -> Array:
        return np.array([[f.coefficient(x[n]) for n in names] for f in equations(values).values()])

    first = np.array([guess[name] for name in names], dtype=float)
    labels = list(equations(first))
    idle = [name for name, column in zip(names, jacobian(first).T, strict=True) if not column.any()]
    require(not idle, f"at the guess no equation pins down {', '.join(idle)}: {model.advice}")
    found = find_root(
        residuals,
        first,
        what="the steady state",
        jacobian=jacobian,
        tol=1e-13,
        max_iter=100,
        advice=f"improve the guess, or {model.advice}",
        labels=labels,
    )
    values = guess | dict(zip(names, found.tolist(), strict=True))
    kinds = ("own_states", "common_states", "choices", "prices")
    changes: dict = {kind: {name: values[name] for name in getattr(model, kind)} for kind in kinds}
    return replace(model, **changes)
