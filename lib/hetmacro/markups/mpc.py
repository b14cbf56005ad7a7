"""The marginal propensity to consume over a horizon, by the Feynman-Kac formula (A.11)-(A.15)."""

import numpy as np

from hetmacro.markups.blocks import BlockLU
from hetmacro.markups.generator import Generator
from hetmacro.markups.markets import Economy
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_count, require_positive


def cumulative(A: Generator, flow: Array, *, horizon: float, mpc_steps: int = 100) -> Array:
    """The expected sum of a flow up to the horizon, from each state, in implicit steps."""
    require_positive(horizon=horizon)
    require_count(1, 100_000, mpc_steps=mpc_steps)
    dt = horizon / mpc_steps
    step = BlockLU(A, 1 / dt)
    total = np.zeros(flow.shape)
    for _ in range(mpc_steps):
        total = step.solve(flow + total / dt)
    return total


def mpc(economy: Economy, *, horizon: float, mpc_steps: int = 100) -> Array:
    """Extra goods consumed per unit of extra wealth, by forward differences (backward at the cap).

    Extra *spending* is larger by the price of consumption.
    """
    consumed = cumulative(economy.policy.A, economy.policy.c, horizon=horizon, mpc_steps=mpc_steps)
    slope = np.diff(consumed, axis=0) / np.diff(economy.calibration.k_grid)[:, None, None, None]
    return np.concatenate([slope, slope[-1:]])
