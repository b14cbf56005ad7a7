"""Ordinary partial derivatives, in the states of particular agents.

A coefficient on own capital is not the derivative in own capital, which also moves the moments.
"""

import math
from collections import Counter
from collections.abc import Sequence

from scipy import sparse

from hetmacro.numerics.checks import require
from hetmacro.perturbation.rings import Ring
from hetmacro.perturbation.series import Series, as_series, variables
from hetmacro.perturbation.substitution import as_columns, substitution

Argument = str | tuple[str, int]  # "z", or ("k", 2) for the capital of agent 2


def derivative(f: Series, *arguments: Argument, n_agents: float) -> float:
    """A partial derivative of agent 1's f at the steady state.

    Parameters
    ----------
    f
        A variable, or any expression in variables.
    arguments
        The states to differentiate by, in turn: ("k", 1) for its own, ("k", 2) for agent 2's,
        and a common state or "sigma" by name alone.
    n_agents
        The number of agents at which the model was solved.

    Returns
    -------
    float
        The derivative, in levels.
    """
    require(
        1 <= len(arguments) <= f.ring.order,
        f"a series of order {f.ring.order} has no derivative of order {len(arguments)}",
    )
    powers = Counter(arguments)
    plain = restricted(f, list(powers), n_agents=n_agents, order=len(arguments))
    x = dict(zip(powers, variables(plain.ring).values(), strict=True))
    monomial = math.prod((x[argument] for argument in arguments), start=as_series(1.0, plain.ring))
    return plain.coefficient(monomial) * math.prod(map(math.factorial, powers.values()))


def restricted(f: Series, arguments: Sequence[Argument], *, n_agents: float, order: int) -> Series:
    """Agent 1's f as an ordinary polynomial in the given arguments, all else at rest.

    The variables of the result are named as in "z" and "k_2".
    """
    source = f.ring
    require(order <= source.order, f"the series has order {source.order}, not {order}")
    target = Ring(order=order, common=[_name(x, source, n_agents) for x in arguments])
    moving = dict(zip(arguments, variables(target).values(), strict=True))
    zero = as_series(0.0, target)

    def states_of(agent: int) -> sparse.sparray:
        return as_columns(target, [moving.get((name, agent), zero) for name in source.own])

    agents = {1, *(argument[1] for argument in arguments if not isinstance(argument, str))}
    sums = sum(substitution(source.own_ring, target, states_of(i), order)[:, 1:] for i in agents)
    common = as_columns(target, [moving.get(name, zero) for name in source.common])
    images = sparse.hstack([states_of(1), common, sums / n_agents])
    return Series(target, substitution(source, target, images, order) @ f.coefficients)


def _name(argument: Argument, ring: Ring, n_agents: float) -> str:
    choices = f"give one of {list(ring.common)}, or (state, agent) with one of {list(ring.own)}"
    if isinstance(argument, str):
        require(argument in ring.common, f"{argument!r} is not a common variable: {choices}")
        return argument
    state, agent = argument
    require(state in ring.own, f"{state!r} is not an agent's state: {choices}")
    require(1 <= agent <= n_agents, f"there is no agent {agent} among {n_agents}")
    return f"{state}_{agent}"
