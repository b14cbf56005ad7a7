"""The exact Jacobian of the price map, from the two matrices that are already factored.

A `d` is a derivative with respect to each element of x, along a last axis.
"""

import numpy as np

from hetmacro.markups.generator import Factorization
from hetmacro.markups.household import OWN_STATES
from hetmacro.markups.markets import Economy
from hetmacro.markups.preferences import demand_elasticity, monopoly_price
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.jit import jit


def sensitivity(
    economy: Economy, backward: Factorization, forward: Factorization
) -> tuple[Array, Array]:
    """The derivatives of the residual F(x) - x, as a square matrix, and of V."""
    m, policy = economy.calibration, economy.policy
    r, w, p, transfer = (price[:, None, None] for price in economy.prices)
    earnings, spending = w * policy.hours, p * policy.c
    rent = r * m.k_grid[:, None, None, None]

    # 1. By the envelope theorem, V moves by the present value of the change in the budget.
    budget = np.broadcast_arrays((m.alpha - 1) * rent + m.alpha * earnings, -spending, transfer)
    windfall = np.zeros((*economy.V.shape, 3, m.n_a))
    for a in range(m.n_a):
        windfall[:, a, :, :, :, a] = np.stack([(policy.V_k[:, a] * x[:, a]) for x in budget], -1)
    dV = backward.solve(windfall.reshape(*policy.A.up.shape, -1))

    # 2. Saving moves with prices and with V_k. The changed flows then shift the distribution.
    more_work, less_spending = m.frisch * earnings, policy.eis * spending
    direct = np.stack([budget[0] + m.alpha * more_work, budget[1] + less_spending, budget[2]])
    arrays = (policy.saving, policy.V_k, more_work + less_spending, economy.mass)
    saving, V_k, slope, mass = (x.reshape(policy.A.up.shape) for x in arrays)
    direct = direct.reshape(3, *mass.shape)
    dlog_V_k, inflow = _changed_flows(dV, m.k_grid, saving, V_k, direct, slope, mass)
    dmass = forward.solve(inflow, transposed=True)

    # 3. Aggregates move with the distribution and with choices.
    jacobian = _implied_prices(economy, dmass, dlog_V_k) - np.eye(economy.x.size)
    return jacobian, dV.reshape(*economy.V.shape, -1)


@jit
def _changed_flows(
    dV: Array, grid: Array, saving: Array, V_k: Array, direct: Array, slope: Array, mass: Array
) -> tuple[Array, Array]:
    """d log V_k and dA'g, where saving moves by `direct` + `slope` d log V_k."""
    n_k, n, n_x = dV.shape
    dlog_V_k, inflow = np.zeros(dV.shape), np.zeros(dV.shape)
    for k in range(n_k):
        for s in range(n):
            own_prices = range(s // OWN_STATES, n_x, n_x // 3)
            if saving[k, s] == 0:  # V_k is whatever keeps wealth at rest
                for row, j in enumerate(own_prices):
                    dlog_V_k[k, s, j] = -direct[row, k, s] / slope[k, s]
                continue
            to = k + 1 if saving[k, s] > 0 else k - 1
            per_step = 1 / (grid[to] - grid[k])
            to_log, to_flow = per_step / V_k[k, s], per_step * mass[k, s]
            for j in range(n_x):
                dlog_V_k[k, s, j] = (dV[to, s, j] - dV[k, s, j]) * to_log
            for level, weight in ((to, to_flow * slope[k, s]), (k, -to_flow * slope[k, s])):
                for j in range(n_x):
                    inflow[level, s, j] += weight * dlog_V_k[k, s, j]
            for row, j in enumerate(own_prices):
                inflow[to, s, j] += to_flow * direct[row, k, s]
                inflow[k, s, j] -= to_flow * direct[row, k, s]
    return dlog_V_k, inflow


def _implied_prices(economy: Economy, dmass: Array, dlog_V_k: Array) -> Array:
    """dF, from the changes in K, L, C and the integral of c times its elasticity."""
    m, policy = economy.calibration, economy.policy
    c = policy.c
    elasticity = demand_elasticity(policy.c, m.gamma, m.theta)
    k = np.broadcast_to(m.k_grid[:, None, None, None], c.shape)
    dc = -policy.eis * c  # per unit of log(p V_k), as hours rise with log(w V_k)
    dweighted = dc * (elasticity * (1 + 1 / m.theta) - 1)
    levels = np.stack([k, policy.hours, c, c * elasticity])
    slopes = np.stack([0 * k, m.frisch * policy.hours, dc, dweighted]) * economy.mass

    totals = np.array([economy.K, economy.L, economy.C, economy.C * economy.elasticity]) * m.tfp.pi
    d = _sum_by_tfp(levels, dmass) + _sum_by_tfp(slopes, dlog_V_k)
    d -= totals[..., None] * dmass.sum(axis=0).sum(axis=0)  # rounding may have changed total mass
    own = slopes.sum(axis=1).sum(axis=(2, 3))
    a = np.arange(m.n_a)
    d[1, a, a] += m.alpha * own[1]
    d[2:, a, m.n_a + a] += own[2:]
    dlog_K, dlog_L, dlog_C, dlog_weighted = d / totals[..., None]

    p = monopoly_price(economy.elasticity)[:, None]
    dlog_p = -(p - 1) * (dlog_weighted - dlog_C)
    is_paid = (m.profits == "rebated") & ((p - 1) * economy.C[:, None] > m.income_floor)
    return np.vstack([dlog_K - dlog_L, dlog_p, is_paid * (p / (p - 1) * dlog_p + dlog_C)])


def _sum_by_tfp(weights: Array, d: Array) -> Array:
    """Sum weights[i] * d over wealth and households' own states, giving [i, a, x]."""
    n_weights, n_k, n_a = weights.shape[:3]
    by_state = np.ascontiguousarray(weights.reshape(n_weights, n_k, -1).transpose(2, 0, 1))
    sums = by_state @ d.transpose(1, 0, 2)
    return sums.reshape(n_a, OWN_STATES, n_weights, -1).sum(axis=1).transpose(1, 0, 2)
