"""The monomials that a truncated polynomial can hold, and their multiplication table."""

import hashlib
import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from numbers import Integral

import numpy as np
from scipy import sparse

from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.checks import require, require_count

MAX_DEGREE = 100
MAX_MONOMIALS = 200_000
MAX_PRODUCTS = 10_000_000


class Ring:
    """All monomials up to degree `order` in one agent's view of a symmetric economy.

    The *generators* are the agent's `own` variables, the `common` ones, and a cross-sectional
    moment such as mean(k^2 b) for each monomial in the own variables. A moment has the degree of
    what it averages. With no own variables these are ordinary monomials.

    Monomials are sorted by degree, and number i is monomial `parent[i]` times generator `last[i]`.
    Each has a `code`, the sum of hashes of its factors' names: to multiply is to add codes, and a
    monomial has the same code in every ring.
    """

    size: int
    degree: IntArray

    def __init__(self, *, order: int, common: Sequence[str] = (), own: Sequence[str] = ()) -> None:
        _require_room(order, len(own), len(common))
        require_count(1, MAX_DEGREE, order=order)
        self.order, self.own, self.common = order, tuple(own), tuple(common)
        self.generators = [*own, *common]
        degrees = [1] * len(self.generators)
        if own:
            moments = range(1, self.own_ring.size)
            self.generators += [f"mean({self.own_ring.name(i)})" for i in moments]
            degrees += self.own_ring.degree[1:].tolist()
        self.degree, self.parent, self.last = _monomials(degrees, order)
        self.size = len(self.degree)
        self.starts = np.searchsorted(self.degree, np.arange(order + 2))
        self.generator_code = np.array([_hash(name) for name in self.generators], dtype=np.int64)
        self.code = self.sum_over_factors(self.generator_code)
        self._by_code = np.argsort(self.code)
        self._sorted_codes = self.code[self._by_code]
        require(np.all(np.diff(self._sorted_codes)), f"rename a variable: {[*own, *common]} clash")

    def block(self, degree: int) -> slice:
        """The monomials of one degree."""
        return slice(self.starts[degree], self.starts[degree + 1])

    def find(self, codes: Array) -> IntArray:
        """The positions of monomials of this ring, given their codes."""
        return self._by_code[np.searchsorted(self._sorted_codes, codes)]

    def factors(self, monomial: int) -> list[int]:
        """The generators whose product is the monomial, with repeats."""
        factors = []
        while monomial:
            factors.append(int(self.last[monomial]))
            monomial = self.parent[monomial]
        return factors[::-1]

    def name(self, monomial: int) -> str:
        """The monomial as text, such as "k^2 mean(k psi)"."""
        powers = Counter(self.generators[g] for g in self.factors(monomial))
        return " ".join(x if n == 1 else f"{x}^{n}" for x, n in powers.items()) or "1"

    def sum_over_factors(self, values: Array) -> Array:
        """For each monomial, the sum of its factors' values, given a value per generator."""
        sums = np.zeros((self.size, *values.shape[1:]), dtype=values.dtype)
        for block in map(self.block, range(1, self.order + 1)):
            sums[block] = sums[self.parent[block]] + values[self.last[block]]
        return sums

    @cached_property
    def products(self) -> tuple[IntArray, IntArray]:
        """(rows, table): monomial i times monomial j is number `table[rows[i] + j]`.

        Row i stops at the last j for which the product is not truncated.
        """
        lengths = self.starts[self.order + 1 - self.degree]
        rows = np.concatenate([[0], np.cumsum(lengths)])
        i = np.repeat(np.arange(self.size), lengths)
        return rows, self.find(self.code[i] + self.code[np.arange(rows[-1]) - rows[i]])

    @cached_property
    def own_ring(self) -> "Ring":
        """The monomials in the own variables alone. Those after the first name the moments."""
        return Ring(order=self.order, common=self.own)

    @cached_property
    def moment_code(self) -> IntArray:
        """The code of the mean of each monomial of `own_ring`."""
        return np.concatenate([[0], self.generator_code[len(self.own) + len(self.common) :]])

    @cached_property
    def own_part(self) -> IntArray:
        """Each monomial's factor in the own variables, as a position in `own_ring`."""
        is_own = np.arange(len(self.generators)) < len(self.own)
        return self.own_ring.find(self.sum_over_factors(self.generator_code * is_own))

    @cached_property
    def average(self) -> sparse.csr_array:
        """The matrix of the mean over agents, which turns a monomial's own part into a moment."""
        averaged = self.find(self.code + (self.moment_code - self.own_ring.code)[self.own_part])
        entries = np.ones(self.size), (averaged, np.arange(self.size))
        return sparse.csr_array(entries, shape=(self.size, self.size))


def _hash(name: str) -> int:
    """56 bits, so that a sum of `MAX_DEGREE` of them fits in 64."""
    return int.from_bytes(hashlib.blake2b(name.encode(), digest_size=7).digest())


def _monomials(degrees: list[int], order: int) -> tuple[IntArray, IntArray, IntArray]:
    """Degree, parent and last factor of each monomial. Factors never decrease, so none repeats."""
    degree, parent, last = [0], [0], [0]
    starts = [0, 1]
    for n in range(1, order + 1):
        for generator, step in enumerate(degrees):
            if step <= n:
                low, high = starts[n - step], starts[n - step + 1]
                parents = range(low, bisect_right(last, generator, low, high))
                parent += parents
                last += [generator] * len(parents)
        degree += [n] * (len(parent) - len(degree))
        starts.append(len(degree))
    return np.array(degree), np.array(parent), np.array(last)


def _require_room(order: int, n_own: int, n_common: int) -> None:
    """Count monomials and products before building any, by Euler's recurrence for multisets."""
    is_count = isinstance(order, Integral) and order >= 1
    require(is_count, f"order must be a whole number, at least 1, not {order}")
    degrees = range(min(order, MAX_DEGREE) + 1)
    generators = [math.comb(n_own + d - 1, d) if d else 0 for d in degrees]
    generators[1] += n_own + n_common
    weights = [sum(d * generators[d] for d in range(1, n + 1) if n % d == 0) for n in degrees]
    counts = [1]
    for n in degrees[1:]:
        counts.append(sum(weights[d] * counts[n - d] for d in range(1, n + 1)) // n)
        products = sum(count * sum(counts[: n + 1 - d]) for d, count in enumerate(counts))
        require(
            sum(counts) <= MAX_MONOMIALS and products <= MAX_PRODUCTS,
            f"order must be at most {n - 1} with this many variables, not {order}: the limits are "
            f"{MAX_MONOMIALS:,} monomials and {MAX_PRODUCTS:,} products of two",
        )
