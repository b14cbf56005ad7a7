"""Stable solutions of A E(z', y') = B (z, y), by the generalized Schur (QZ) decomposition."""

import numpy as np
from scipy.linalg import eigvals, ordqz, svdvals

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.errors import (
    ManyStableSolutionsError,
    NoStableSolutionError,
    SingularPencilError,
    StationarityError,
)

SINGULAR = 1e-13
_TRIAL_ROOTS = (0.6 + 0.7j, -0.8 + 0.3j, 0.2 - 1.3j)


def regularity(A: Array, B: Array) -> float:
    """The smallest singular value of B - lambda A, at a lambda that is no root.

    It is zero, up to rounding, only if the pencil is singular. Rows and columns are scaled first.
    """
    A, B = scaled_rows(A, B)
    widths = np.abs(np.vstack([A, B])).max(axis=0).clip(1e-300)
    return float(max(svdvals((B - trial * A) / widths)[-1] for trial in _TRIAL_ROOTS))


def root_moduli(A: Array, B: Array) -> Array:
    """The absolute values of the roots of det(B - lambda A) = 0, rising; some may be infinite."""
    A, B = scaled_rows(A, B)
    return np.sort(np.abs(eigvals(B, A)))


def stable_slopes(A: Array, B: Array, n_z: int, *, margin: float = 0.0) -> Array:
    """Psi in y = Psi z, if the Blanchard-Kahn conditions hold.

    A root within `margin` of the unit circle is refused as a unit root.
    """
    if regularity(A, B) < SINGULAR:
        raise SingularPencilError(
            "the linearized equations are dependent (B - lambda A is singular for every lambda): "
            "look for a redundant equation, or a variable that no equation pins down"
        )
    A, B = scaled_rows(A, B)
    *_, alpha, beta, _, Z = ordqz(B, A, sort=lambda a, b: np.abs(a) < np.abs(b), output="complex")
    if np.any(np.abs(np.abs(alpha) - np.abs(beta)) < margin * np.abs(beta)):
        raise StationarityError("there is a unit root, so no long-run distribution")
    stable = int(np.sum(np.abs(alpha) < np.abs(beta)))
    if stable != n_z:
        moduli = root_moduli(A, B)
        count = (
            f"{stable} roots are stable for {n_z} states "
            f"(the modulus nearest to one is {moduli[np.abs(moduli - 1).argmin()]:.8g})"
        )
        if stable > n_z:
            raise ManyStableSolutionsError(
                f"there are many stable solutions: {count}; is a state declared as a jump?"
            )
        raise NoStableSolutionError(
            f"there is no stable solution: {count}; some state does not return to its mean"
        )
    if n_z and svdvals(Z[:n_z, :n_z])[-1] < SINGULAR:
        raise NoStableSolutionError(
            "there is no stable solution: the stable roots belong to jumps, and a state explodes"
        )
    return np.linalg.solve(Z[:n_z, :n_z].T, Z[n_z:, :n_z].T).T.real


def scaled_rows(A: Array, B: Array) -> tuple[Array, Array]:
    """The same pencil, with each row divided by its largest entry."""
    heights = np.abs(np.hstack([A, B])).max(axis=1, keepdims=True).clip(1e-300)
    return A / heights, B / heights
