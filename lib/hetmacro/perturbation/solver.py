"""The symmetric perturbation of section 4: one sparse linear solve for each order."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import block_diag
from scipy.sparse.linalg import splu

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count
from hetmacro.numerics.errors import AccuracyError
from hetmacro.perturbation.expectations import expectation
from hetmacro.perturbation.first_order import FirstOrder, first_order
from hetmacro.perturbation.model import Model, Variables
from hetmacro.perturbation.rings import Ring
from hetmacro.perturbation.series import Series, as_series, embedded, variables
from hetmacro.perturbation.substitution import as_columns, substitution

MAX_AGENTS = 10**15
TOLERANCE = 1e-8  # on the residuals of each degree, relative to its largest coefficient


@dataclass(frozen=True, kw_only=True)
class Solution:
    """Taylor polynomials in deviations from the steady state and in sigma.

    `now` holds the states, choices and prices, and `sigma`. Arithmetic on them gives the expansion
    of any other variable. `shocks` and `next_states` lie in an extended ring that also holds next
    period's shocks, as do the results of `ahead` and `known`.
    """

    model: Model
    n_agents: float
    now: Variables
    shocks: Variables
    next_states: dict[str, Series]
    substitute: sparse.sparray  # the matrix of `ahead`
    integrate: sparse.sparray  # the matrix of `expect`

    @property
    def ring(self) -> Ring:
        """The monomials in today's states."""
        return self.now.sigma.ring

    @property
    def extended(self) -> Ring:
        """The monomials in today's states and next period's shocks."""
        return next(iter(self.next_states.values())).ring

    @property
    def deviations(self) -> Variables:
        """The states less their steady state, and sigma: what monomials are made of."""
        return Variables(**variables(self.ring))

    @property
    def system_sizes(self) -> list[int]:
        """The number of unknowns in the linear system of each order."""
        return (len(self.model.unknowns) * np.diff(self.ring.starts[1:])).tolist()

    def ahead(self, f: Series) -> Series:
        """What f will be in the next period, given today's states and the shocks to come."""
        return Series(self.extended, self.substitute @ as_series(f, self.ring).coefficients)

    def known(self, f: Series) -> Series:
        """Today's f in the extended ring, where it can be combined with `ahead(g)`."""
        return embedded(as_series(f, self.ring), self.extended)

    def expect(self, f: Series) -> Series:
        """The expectation today of a polynomial of the extended ring."""
        return Series(self.ring, self.integrate @ as_series(f, self.extended).coefficients)

    def expect_next(self, f: Series) -> Series:
        """The expectation today of what f will be in the next period."""
        return self.expect(self.ahead(f))

    def residuals(self) -> dict[str, Series]:
        """The equilibrium conditions at this solution."""
        return self.model.conditions(self.now, self.expect_next)


def solve(model: Model, *, order: int, n_agents: float = math.inf) -> Solution:
    """Expand the equilibrium around its deterministic steady state.

    Parameters
    ----------
    model
        The economy.
    order
        The highest degree. The size of a `Ring` limits it: to 7 for the paper's economy, and 23 for
        its tree.
    n_agents
        The number of agents; by default a continuum.

    Returns
    -------
    Solution
        Its `now` holds a polynomial for each variable, on which arithmetic gives that of any other.

    Examples
    --------
    >>> from hetmacro import perturbation
    >>> from hetmacro.perturbation.economy import PAPER, model
    >>> solution = perturbation.solve(model(PAPER), order=1, n_agents=10)
    >>> print(f"{perturbation.derivative(solution.now.c, 'z', n_agents=10):.3f}")
    0.887
    """
    if n_agents != math.inf:
        require_count(1, MAX_AGENTS, n_agents=n_agents)  # type: ignore[arg-type]
    own, common = [*model.own_states], [*model.common_states, "sigma"]
    extended = Ring(
        order=order, own=[*own, *model.own_shocks], common=[*common, *model.common_shocks]
    )
    ring = Ring(order=order, own=own, common=common)
    linear = first_order(model)
    integrate = expectation(extended, ring, model.shocks, n_agents)
    shocks = Variables(**{k: x for k, x in variables(extended).items() if k in model.shocks})

    def candidate(policies: Array, exact_to: int) -> Solution:
        now = _levels(model, ring, policies)
        known = Variables(**{name: embedded(f, extended) for name, f in vars(now).items()})
        laws = model.next_states(known, shocks)
        return Solution(
            model=model,
            n_agents=n_agents,
            now=now,
            shocks=shocks,
            next_states=laws,
            substitute=_step_ahead(ring, laws, known.sigma, exact_to),
            integrate=integrate,
        )

    policies = _linear_policies(model, linear, ring)
    for n in range(1, order + 1):  # the first round adds the term in sigma
        policies[:, ring.block(n)] += _correction(candidate(policies, n), linear, n)
    solution = candidate(policies, order)
    _require_solved(solution, linear, policies)
    return solution


def _linear_policies(model: Model, linear: FirstOrder, ring: Ring) -> Array:
    """A row of coefficients for each unknown: its response to the means and to own gaps."""
    x = variables(ring)
    states = np.array([x[name].coefficients for name in model.states])
    means = states @ ring.average.T
    policies = linear.means.policy @ means
    policies[: len(model.choices)] += linear.gaps.policy @ (states - means)[: len(model.own_states)]
    policies[:, 0] = list(model.unknowns.values())
    return policies


def _levels(model: Model, ring: Ring, policies: Array) -> Variables:
    x = variables(ring)
    states = {name: steady + x[name] for name, steady in model.states.items()}
    unknowns = {name: Series(ring, row) for name, row in zip(model.unknowns, policies, strict=True)}
    return Variables(**states, **unknowns, sigma=x["sigma"])


def _step_ahead(ring: Ring, laws: dict[str, Series], sigma: Series, order: int) -> sparse.sparray:
    """The substitution of next period's states, and so of their moments, for today's."""
    extended = sigma.ring
    moves = {name: law - law.constant for name, law in laws.items()} | {"sigma": sigma}
    for name in ring.common:
        require(_is_common(moves[name]), f"the law of {name} must not differ between agents")
    own = as_columns(extended, [moves[name] for name in ring.own])
    common = as_columns(extended, [moves[name] for name in ring.common])
    moments = extended.average @ substitution(ring.own_ring, extended, own, order)[:, 1:]
    return substitution(ring, extended, sparse.hstack([own, common, moments]), order)


def _is_common(f: Series) -> bool:
    """Whether f has no terms in own variables, beyond rounding error."""
    sizes = np.abs(f.coefficients)
    return not np.any(sizes[f.ring.own_part > 0] > TOLERANCE * max(1.0, sizes.max()))


def _scaled_residuals(solution: Solution, linear: FirstOrder) -> Array:
    residuals = solution.residuals()
    for name in list(linear.scales)[len(solution.model.choices) :]:
        require(
            _is_common(residuals[name]), f"the equation {name!r} must be the same for all agents"
        )
    return np.array([residuals[name].coefficients / scale for name, scale in linear.scales.items()])


def _correction(solution: Solution, linear: FirstOrder, degree: int) -> Array:
    """The terms d of one degree that cancel the residuals of that degree.

    They enter linearly, as today @ d + tomorrow @ T d, where T takes a term to its expectation one
    period on. The mean of d meets the matrices of the means, and the rest those of the gaps. A
    price has no gap, so its rows in the gaps' matrices say just that.
    """
    block = solution.ring.block(degree)
    n_prices = len(solution.model.prices)
    T = solution.integrate[block] @ solution.substitute[:, block]
    average = solution.ring.average[block, block]
    gap = sparse.eye_array(average.shape[0]) - average
    terms = [
        (linear.means.today, average),
        (linear.means.tomorrow, T @ average),
        (block_diag(linear.gaps.today, np.eye(n_prices)), gap),
        (block_diag(linear.gaps.tomorrow, np.zeros((n_prices, n_prices))), T @ gap),
    ]
    system = sum(sparse.kron(small, large, format="csc") for small, large in terms)
    residuals = _scaled_residuals(solution, linear)[:, block]
    return -splu(system).solve(residuals.ravel()).reshape(residuals.shape)


def _require_solved(solution: Solution, linear: FirstOrder, policies: Array) -> None:
    residuals = _scaled_residuals(solution, linear)
    for degree in range(1, solution.ring.order + 1):
        block = solution.ring.block(degree)
        error = np.abs(residuals[:, block]).max() / max(1.0, np.abs(policies[:, block]).max())
        if not error < TOLERANCE:
            raise AccuracyError(
                f"the terms of order {degree} leave a relative residual of {error:.1e}, as happens "
                f"close to a unit root: lower the order, or {solution.model.advice}"
            )
