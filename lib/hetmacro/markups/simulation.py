"""The paper's way to the conditional distributions: follow (37) along a long path of TFP."""

from dataclasses import dataclass

import numpy as np

from hetmacro.markups.blocks import BlockLU, substitute
from hetmacro.markups.calibration import Fundamentals
from hetmacro.markups.generator import Generator
from hetmacro.markups.household import OWN_STATES
from hetmacro.markups.markets import Economy
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.checks import require, require_count, require_positive
from hetmacro.numerics.jit import jit


@dataclass(frozen=True)
class History:
    """The TFP state, capital and hours at each date, and wealth's mean distribution [a, k]."""

    states: IntArray
    K: Array
    L: Array
    wealth_mass: Array


def tfp_path(calibration: Fundamentals, *, steps: int, dt: float, seed: int) -> IntArray:
    """The TFP state every `dt`: the number of Rouwenhorst's switches that are on."""
    require_count(0, 2**63 - 1, seed=seed)
    rng = np.random.default_rng(seed)
    flip = (1 - calibration.rho_a**dt) / 2
    states = np.zeros(steps, dtype=np.int64)
    for _ in range(calibration.n_a - 1):
        states += (rng.integers(2) + np.cumsum(rng.random(steps) < flip)) % 2
    return states


def simulate(economy: Economy, *, length: float, dt: float = 0.1, seed: int = 0) -> History:
    """Take implicit steps for `length` units of time, after a burn-in a tenth as long."""
    require_positive(length=length, dt=dt)
    steps = round(length / dt)
    require(10 <= steps <= 2e7, f"a simulation needs 10 to 20 million steps, not {steps:,}")
    m, policy = economy.calibration, economy.policy
    by_tfp = [Generator.upwind(m.k_grid, policy.saving[:, a], m.Lambda_own) for a in range(m.n_a)]
    inverses = np.array([BlockLU(A, 1 / dt).inverses for A in by_tfp])
    up, down = np.array([A.up for A in by_tfp]), np.array([A.down for A in by_tfp])
    hours = policy.hours.swapaxes(0, 1).reshape(up.shape).copy()
    mass = economy.mass.sum(axis=1).reshape(-1, OWN_STATES)

    burn_in, states = np.split(tfp_path(m, steps=steps + steps // 10, dt=dt, seed=seed), [-steps])
    for path in (burn_in, states):
        K, L, total = _follow(mass, path, dt, inverses, up, down, m.k_grid, hours)
    visits = np.maximum(np.bincount(states, minlength=m.n_a), 1)
    return History(states, K, L, total / visits[:, None])


@jit
def _follow(
    mass: Array,
    states: IntArray,
    dt: float,
    inverses: Array,
    up: Array,
    down: Array,
    grid: Array,
    hours: Array,
) -> tuple[Array, Array, Array]:
    K = np.zeros(len(states))
    L = np.zeros(len(states))
    total = np.zeros(hours.shape[:2])
    for t, a in enumerate(states):
        mass /= dt
        substitute(inverses[a], up[a], down[a], mass, True)
        for k in range(len(grid)):
            for s in range(OWN_STATES):
                K[t] += mass[k, s] * grid[k]
                L[t] += mass[k, s] * hours[a, k, s]
                total[a, k] += mass[k, s]
    return K, L, total


def conditional_means(history: History, values: Array, batches: int = 40) -> tuple[Array, Array]:
    """The mean of a series in each TFP state, and its standard error from batches of dates."""
    n_a = len(history.wealth_mass)
    steps = len(values)
    cell = np.arange(steps) * batches // steps * n_a + history.states
    sums, visits = (np.bincount(cell, x, batches * n_a).reshape(-1, n_a) for x in (values, None))
    all_visits = np.maximum(visits.sum(axis=0), 1)
    means = sums.sum(axis=0) / all_visits
    return means, np.sqrt(batches) * (sums - means * visits).std(axis=0, ddof=1) / all_visits


def forecast_errors(economy: Economy, history: History) -> Array:
    """The rental rate that clears the market at each date, over the one expected, less one."""
    expected = np.exp(economy.x[0, history.states])
    return (history.K / history.L / expected) ** (economy.calibration.alpha - 1) - 1
