"""The representative household's long-run capital and MPC, on a fine grid."""

from typing import NamedTuple

import numpy as np

from hetmacro.markups.blocks import BlockLU
from hetmacro.markups.generator import Generator, stationary_mass
from hetmacro.markups.mpc import cumulative
from hetmacro.markups.representative import Representative
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_count


class CapitalLaw(NamedTuple):
    """An evenly spaced grid `K`, the generator on it, and the long-run `mass` indexed [K, a]."""

    K: Array
    A: Generator
    mass: Array

    def quantiles(self, *levels: float) -> Array:
        """Quantiles of capital."""
        return np.interp(levels, self.mass.sum(axis=1).cumsum(), self.K)


def capital_law(solution: Representative, points: int = 2000) -> CapitalLaw:
    """Solve (B.11) between the levels at which capital would rest in the extreme TFP states."""
    require_count(10, 100_000, points=points)
    K = np.geomspace(solution.basis.low, solution.basis.high, 1001)
    saving = solution.at(K).saving
    low, high = K[(saving > 0).all(axis=0)].max(), K[(saving < 0).all(axis=0)].min()
    K = np.linspace(low, high, points)
    A = Generator.upwind(K, solution.at(K).saving.T, solution.calibration.Lambda_a)
    return CapitalLaw(K, A, stationary_mass(A, BlockLU)[0])


def representative_mpc(
    solution: Representative, law: CapitalLaw, *, horizon: float, mpc_steps: int = 100
) -> Array:
    """The MPC, indexed [K, a]. The windfall goes to everyone, so it moves prices too."""
    consumed = cumulative(law.A, solution.at(law.K).C.T, horizon=horizon, mpc_steps=mpc_steps)
    return np.gradient(consumed, law.K, axis=0)
