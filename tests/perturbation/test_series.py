"""Polynomial arithmetic against ordinary numbers."""

import math

import numpy as np
import pytest

from hetmacro.numerics.errors import ParameterError
from hetmacro.perturbation.rings import Ring
from hetmacro.perturbation.series import Series, exp, log, mean, variables


def value(f, own, z):
    """f for each agent, given own[agent, variable], by multiplying out every monomial."""
    ring = f.ring
    monomials = [
        own[:, ring.own_ring.factors(i)].prod(axis=1) for i in range(1, ring.own_ring.size)
    ]
    generators = [*own.T, z, *(m.mean() for m in monomials)]
    products = (math.prod(generators[g] for g in ring.factors(i)) for i in range(ring.size))
    return sum(c * product for c, product in zip(f.coefficients, products, strict=True))


def random_series(ring, rng, degree):
    return Series(ring, rng.normal(size=ring.size)).truncated(degree)


@pytest.fixture(scope="module")
def ring():
    return Ring(order=4, own=["k", "b"], common=["z"])


def test_counts_for_one_state_are_sums_of_partition_numbers():
    partitions = [1, 1, 2, 3, 5, 7, 11, 15, 22]
    assert np.bincount(Ring(order=8, own=["k"]).degree).tolist() == np.cumsum(partitions).tolist()


def test_counts_without_agents_are_binomial():
    assert Ring(order=6, common=list("abcd")).size == math.comb(10, 4)


@pytest.mark.parametrize("seed", range(3))
def test_products_and_means_match_numbers(ring, seed):
    rng = np.random.default_rng(seed)
    f, g = random_series(ring, rng, 2), random_series(ring, rng, 2)
    point = rng.normal(size=(5, 2)), rng.normal()
    np.testing.assert_allclose(value(f * g, *point), value(f, *point) * value(g, *point))
    np.testing.assert_allclose(value(mean(f * g), *point), value(f * g, *point).mean())


@pytest.mark.parametrize(
    ("on_series", "on_numbers"),
    [(exp, np.exp), (log, np.log), (lambda f: f**-2.5,) * 2, (lambda f: (1 - f) / (3 + f),) * 2],
)
def test_functions_are_right_up_to_the_order(ring, on_series, on_numbers):
    x = variables(ring)
    f = 2 + x["k"] + x["z"] * x["b"] + mean(x["k"] ** 2)
    own = np.random.default_rng(0).normal(size=(3, 2))

    def error(size):
        point = size * own, size
        return np.abs(value(on_series(f), *point) - on_numbers(value(f, *point))).max()

    assert error(0.02) / error(0.01) == pytest.approx(2**5, rel=0.2)


@pytest.mark.parametrize("seed", range(3))
def test_identities(ring, seed):
    f = random_series(ring, np.random.default_rng(seed), 4) / 4
    f = f - f.constant + 1.5
    for same in (exp(log(f)), (f**0.5) ** 2, 1 / (1 / f), f**3 / f / f, np.float64(2) * f - f):
        np.testing.assert_allclose(same.coefficients, f.coefficients, atol=1e-11)


def test_series_show_their_terms(ring):
    k = variables(ring)["k"]
    f = 1 + 2 * k - 3 * k * mean(k**2)
    assert repr(f) == "Series(1 +2 k + ...)"
    assert f.terms(3) == {"k mean(k^2)": -3}


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (log, "no Taylor series at x = 0"),
        (lambda k: 1 / k, "no Taylor series at x = 0"),
        (lambda k: (k - 1) ** 0.5, "no Taylor series at x = -1"),
        (lambda k: k.coefficient(k + k**2), "one monomial"),
        (lambda k: k.coefficient(k**5), "of degree 4 at most"),
        (lambda k: k + variables(Ring(order=2, own=["k"]))["k"], "same variables and order"),
    ],
)
def test_misuse_is_named(ring, misuse, message):
    with pytest.raises(ParameterError, match=message):
        misuse(variables(ring)["k"])
