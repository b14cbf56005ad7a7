"""What can be solved by hand, or with one equation in one unknown.

Throughout, k = 1 - 1/Omega is the share of its wealth that the representative agent saves.
"""

from dataclasses import replace

import numpy as np

from hetmacro.longrun.economy import Calibration
from hetmacro.longrun.errors import NoEquilibriumError
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.roots import bracketed_root

_HIGHEST_K = 1 - 1e-9


def deterministic_saving(economy: Calibration) -> float:
    """k without risk. Section 1.4 prints it with beta, too, raised to 1 - psi."""
    k = economy.beta * np.exp((1 - economy.psi) * economy.mu_y)
    if not k < 1:
        raise NoEquilibriumError(
            f"without risk wealth is infinite, as beta exp((1 - psi) mu_y) = {k:.6f} is not "
            "below one: lower beta"
        )
    return float(k)


def value_slopes(economy: Calibration, gamma: float, k: Array | float) -> tuple[Array, Array]:
    """The slopes of log V/C on x and on the variance, with one strip, given k."""
    b, h, discriminant = _quadratic(economy, gamma, np.asarray(k))
    on_variance = (1 - gamma) * h / (b + np.sqrt(np.maximum(discriminant, 0)))
    return np.asarray(k / (1 - k * economy.rho_x)), on_variance


def risky_saving(economy: Calibration, gamma: float) -> float:
    """k at the risky steady state with one strip: the lowest root of the level equation."""

    def level_gap(k: Array | float) -> Array:
        risk = (1 / k - economy.rho_sigma) * value_slopes(economy, gamma, k)[1] * economy.sigma_y**2
        return np.log(k / economy.beta) - (1 - economy.psi) * (economy.mu_y + risk)

    highest = highest_real_saving(economy, gamma)
    grid = highest * np.append(1 - np.geomspace(1 - 1e-6, 1e-10, 800), 1)
    above = np.flatnonzero(level_gap(grid) > 0)
    if not len(above):
        cause = (
            "wealth is infinite; lower beta"
            if highest == _HIGHEST_K
            else f"the price of variance risk is real only if a share of wealth below "
            f"{highest:.4f} is saved, and more is; lower vol_of_vol, sigma_x, gamma or beta"
        )
        raise NoEquilibriumError(f"no affine solution exists at risk aversion {gamma:.4g}: {cause}")
    low, high = grid[max(above[0] - 1, 0)], grid[above[0]]
    return bracketed_root(
        lambda k: float(level_gap(k)), low, high, what="the level equation", tol=1e-16
    )


def highest_real_saving(economy: Calibration, gamma: float) -> float:
    """The largest k at which the quadratic for the slope on the variance has a real root."""

    def discriminant(k: float) -> float:
        return float(_quadratic(economy, gamma, np.asarray(k))[2])

    if discriminant(_HIGHEST_K) >= 0:
        return _HIGHEST_K
    return bracketed_root(discriminant, 1e-9, _HIGHEST_K, what="the discriminant")


def has_solution(economy: Calibration, gamma: float) -> bool:
    """Whether the representative agent has an affine solution with one strip."""
    try:
        risky_saving(economy, gamma)
    except NoEquilibriumError:
        return False
    return True


def highest_vol_of_vol(economy: Calibration, gamma: float, ceiling: float = 1.0) -> float:
    """The largest `vol_of_vol` up to the ceiling that leaves a solution, or 0, by bisection."""
    low, high = 0.0, ceiling
    for _ in range(32):
        middle = (low + high) / 2
        exists = has_solution(replace(economy, vol_of_vol=middle), gamma)
        low, high = (middle, high) if exists else (low, middle)
    return low


def iid_two_types(
    economy: Calibration, gamma_1: float, gamma_2: float, W: float
) -> dict[str, float]:
    """Merton's approximation for iid growth, when type 1 has the share W of wealth.

    Gives its weight on stock, the premium per period, and the "residual" tax that keeps W still.
    """
    gamma = 1 / (W / gamma_1 + (1 - W) / gamma_2)
    variance = economy.sigma_y**2
    tolerance_gap = 1 / gamma_1 - 1 / gamma_2
    saving = 1 + 1 / economy.psi - 1 / gamma_1 - 1 / gamma_2
    tax = (1 - W) * gamma**2 * variance * tolerance_gap * saving / 2
    return {"weight": gamma / gamma_1, "premium": gamma * variance, "tax": tax}


def _quadratic(economy: Calibration, gamma: float, k: Array) -> tuple[Array, Array, Array]:
    b = 1 / k - economy.rho_sigma
    h = 1 + (economy.sigma_x * k / (1 - k * economy.rho_x)) ** 2
    return b, h, b**2 - ((1 - gamma) * economy.vol_of_vol) ** 2 * h
