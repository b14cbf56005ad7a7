"""Markov chains in continuous time. `Lambda[i, j]` is the rate of jumps from i to j."""

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.markov import stationary_law


def birth_death(up: Array, down: Array) -> Array:
    """The generator with rate `up[i]` from i to i + 1, and `down[i]` from i + 1 back to i."""
    rates = np.diag(up, 1) + np.diag(down, -1)
    return rates - np.diag(rates.sum(axis=1))


def employment_generator(*, p_uu: float, p_eu: float) -> Array:
    """The matrix logarithm of [[p_uu, 1 - p_uu], [p_eu, 1 - p_eu]]; state 0 is unemployment."""
    persistence = p_uu - p_eu
    speed = -np.log(persistence) / (1 - persistence)
    return birth_death(np.array([speed * (1 - p_uu)]), np.array([speed * p_eu]))


def rouwenhorst_generator(*, rho: float, n: int) -> Array:
    """The matrix logarithm of Rouwenhorst's chain: n - 1 switches flip at rate -log(rho) / 2."""
    flips = -np.log(rho) / 2 * np.arange(1, n)
    return birth_death(flips[::-1], flips)


def independent(*generators: Array) -> Array:
    """The generator of several independent chains, with the last one's state varying fastest."""
    joint = np.zeros((1, 1))
    for chain in generators:
        joint = np.kron(joint, np.eye(len(chain))) + np.kron(np.eye(len(joint)), chain)
    return joint


def long_run_law(Lambda: Array) -> Array:
    """The one distribution with pi Lambda = 0; an error if there are several."""
    return stationary_law(np.eye(len(Lambda)) + Lambda / (2 * np.abs(Lambda).max() or 1.0))


def interpolation_in_tfp(n_old: int, n_new: int) -> Array:
    """The matrix that carries a function of TFP from one Rouwenhorst grid to another."""
    old, new = (np.linspace(-1, 1, n) * np.sqrt(n - 1) for n in (n_old, n_new))
    degree = min(n_old - 1, 4)
    return np.vander(new, degree + 1) @ np.linalg.pinv(np.vander(old, degree + 1))
