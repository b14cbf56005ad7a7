"""The expectation of a polynomial in next period's shocks, exact for any number of agents.

A monomial's random factors are the common shocks, the agent's own shocks, and moments such as
mean(k theta^2). The mean of a product is a sum, over all ways to split the factors into blocks,
of products of the blocks' joint cumulants. Cumulants add over independent agents, so a block of
s factors is I^(1-s) times a cumulant of one agent's shocks, times the mean of the states in it
(the agent's own states, if it holds the own shocks). The number of agents I enters nowhere else.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple, TypeVar

import numpy as np
from scipy import sparse

from hetmacro.perturbation.rings import Ring
from hetmacro.perturbation.shocks import Shock

Item = TypeVar("Item")
Powers = tuple[int, ...]  # an exponent for each of an agent's shocks
Polynomial = dict[int, float]  # coefficients by the code of their monomial


class _Factor(NamedTuple):
    """A monomial in an agent's shocks and states: the own agent's, or its mean over agents."""

    shocks: Powers
    states: int  # the code of the monomial in the states
    is_own: bool


def expectation(
    extended: Ring, base: Ring, shocks: Mapping[str, Shock], n_agents: float
) -> sparse.csr_array:
    """The matrix that integrates the shocks out of `extended`, leaving a polynomial of `base`.

    A shock of `extended` stands for sigma times its innovation, so each leaves a factor sigma.
    """
    is_random = ~np.isin(extended.generator_code, base.generator_code)
    random_code = extended.sum_over_factors(extended.generator_code * is_random)
    distinct, which = np.unique(random_code, return_inverse=True)
    integral = _integral(extended, base, shocks, n_agents)
    means = [integral(int(monomial)) for monomial in extended.find(distinct)]

    codes = np.array([code for polynomial in means for code in polynomial])
    values = [value for polynomial in means for value in polynomial.values()]
    ends = np.cumsum([0, *map(len, means)])
    terms = sparse.csr_array((values, np.arange(len(codes)), ends))[which].tocoo()
    known_code = extended.code - random_code
    rows = base.find(codes[terms.col] + known_code[terms.row])
    return sparse.csr_array((terms.data, (rows, terms.row)), shape=(base.size, extended.size))


def joint_cumulant(shocks: Sequence[Shock]) -> Callable[[tuple[Powers, ...]], float]:
    """The joint cumulant of monomials in independent shocks, as a function of their exponents."""

    @cache
    def moment(monomials: tuple[Powers, ...]) -> float:
        powers = map(sum, zip(*monomials, strict=True))
        return math.prod(shock.moment(n) for shock, n in zip(shocks, powers, strict=True))

    @cache
    def cumulant(monomials: tuple[Powers, ...]) -> float:
        smaller = (cumulant(block) * moment(rest) for block, rest in _splits(monomials) if rest)
        return moment(monomials) - sum(smaller)

    return cumulant


def _integral(
    extended: Ring, base: Ring, shocks: Mapping[str, Shock], n_agents: float
) -> Callable[[int], Polynomial]:
    """The expectation of a monomial of `extended` that has only random factors."""
    own_shocks = extended.own[len(base.own) :]
    sigma = int(base.generator_code[base.generators.index("sigma")])
    moments = _moment_factors(extended, len(base.own))
    across_agents = _mean_of_product(base, [shocks[name] for name in own_shocks], n_agents)

    def integral(monomial: int) -> Polynomial:
        names = [extended.generators[g] for g in extended.factors(monomial)]
        common = [name for name in names if name in extended.common]
        scale = math.prod(shocks[name].moment(common.count(name)) for name in dict.fromkeys(common))
        if scale == 0:
            return {}
        factors = [moments[name] for name in names if name in moments]
        if any(own := tuple(map(names.count, own_shocks))):
            factors.append(_Factor(own, 0, True))
        power = len(common) + sum(sum(factor.shocks) for factor in factors)
        terms = across_agents(tuple(factors)).items()
        return {code + power * sigma: scale * value for code, value in terms}

    return integral


def _moment_factors(extended: Ring, n_states: int) -> dict[str, _Factor]:
    """Each moment of `extended`, by name, split into its shocks and its states."""
    ring = extended.own_ring
    powers = ring.sum_over_factors(np.eye(len(extended.own), dtype=np.int64))
    states = powers[:, :n_states] @ ring.generator_code[:n_states]
    names = extended.generators[len(extended.own) + len(extended.common) :]
    parts = zip(names, powers[1:, n_states:].tolist(), states[1:].tolist(), strict=True)
    return {name: _Factor(tuple(exponents), code, False) for name, exponents, code in parts}


def _mean_of_product(
    base: Ring, shocks: Sequence[Shock], n_agents: float
) -> Callable[[tuple[_Factor, ...]], Polynomial]:
    """The expectation of a product of factors at sigma = 1, by recursion on its first block."""
    cumulant = joint_cumulant(shocks)
    averaged = dict(zip(base.own_ring.code.tolist(), base.moment_code.tolist(), strict=True))

    @cache
    def mean_of_product(factors: tuple[_Factor, ...]) -> Polynomial:
        if not factors:
            return {0: 1.0}
        total: Polynomial = defaultdict(float)
        for block, rest in _splits(factors):
            powers, states, is_own = zip(*block, strict=True)
            if weight := cumulant(powers) * float(n_agents) ** (1 - len(block)):
                monomial = sum(states) if any(is_own) else averaged[sum(states)]
                for code, value in mean_of_product(rest).items():
                    total[monomial + code] += weight * value
        return total

    return mean_of_product


def _splits(items: tuple[Item, ...]) -> Iterator[tuple[tuple[Item, ...], tuple[Item, ...]]]:
    """Every way to split items into a block that holds the first, and the rest."""
    others = range(1, len(items))
    for size in range(len(items)):
        for chosen in combinations(others, size):
            rest = tuple(items[i] for i in others if i not in chosen)
            yield (items[0], *(items[i] for i in chosen)), rest
