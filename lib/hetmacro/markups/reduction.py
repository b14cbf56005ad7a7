"""A few dozen functions of a household's state that stand in for the whole grid.

Prices depend on the distribution only through a few sums and their expected futures, and the value
function moves only by present values of the change in the budget. Both are resolvents of the
generator. The idea is from Ahn, Kaplan, Moll, Winberry and Wolf (2018).
"""

from collections.abc import Sequence

import numpy as np

from hetmacro.markups.blocks import BlockLU
from hetmacro.markups.household import discount_rates
from hetmacro.markups.linearization import Linearization
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_count, require_in

DEPENDENT = 1e-7  # the relative singular value below which a direction repeats the others


def decay_rates(system: Linearization, n_rates: int = 6) -> Array:
    """The shock's own rate of decay, and others from far slower than discounting to the fastest."""
    require_count(0, 50, n_rates=n_rates)
    m = system.steady.calibration
    fastest = max(np.abs(m.Lambda_own).max(), 10 * (m.mean_beta + m.delta))
    return np.r_[-np.log(m.rho_a), np.geomspace(m.mean_beta / 4, fastest, n_rates)]


def reduced_basis(system: Linearization, rates: Sequence[float] | Array) -> Array:
    """Columns that span the weights, the windfalls and their resolvents at each rate of decay.

    They are orthonormal under the steady masses, which keeps the projected generator stable.
    """
    policy = system.steady.policy
    beta = discount_rates(system.steady.calibration)
    columns = [np.ones((len(system.beta), 1)), system.weights, system.windfall]
    for rate in rates:
        require_in("(0, inf)", rates=rate)
        columns.append(BlockLU(policy.A, rate).solve(system.weights))
        columns.append(BlockLU(policy.A, rate + beta).solve(system.windfall))
    return orthonormal(np.hstack(columns), system.steady.mass.ravel())


def orthonormal(columns: Array, mass: Array) -> Array:
    """A basis B of the columns' span with B' diag(mass) B = I."""
    lengths = np.sqrt(mass @ columns**2)
    columns = columns[:, lengths > 0] / lengths[lengths > 0]
    _, strength, directions = np.linalg.svd(np.sqrt(mass)[:, None] * columns, full_matrices=False)
    kept = strength > DEPENDENT * strength[0]
    return columns @ directions[kept].T / strength[kept]
