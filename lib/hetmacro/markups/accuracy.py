"""Checks on a solved economy that do not use the equations it was solved from."""

import numpy as np

from hetmacro.markups.household import discount_rates
from hetmacro.markups.markets import Economy
from hetmacro.markups.preferences import marginal_felicity
from hetmacro.numerics.arrays import Array


def euler_error(economy: Economy) -> float:
    """The mean error in beta = r - delta + E[d V_k] / (V_k dt), midway between grid points.

    It is a rate per unit of time. Each cell counts by the lesser mass at its two ends, which leaves
    out the households held at the ends of the grid.
    """
    m, policy = economy.calibration, economy.policy
    r, p = economy.prices.r[:, None, None], economy.prices.p[:, None, None]
    log_V_k = np.log(marginal_felicity(policy.c, m.gamma, m.theta) / p)
    V_k = np.exp((log_V_k[1:] + log_V_k[:-1]) / 2)
    growth = np.diff(log_V_k, axis=0) / np.diff(m.k_grid)[:, None, None, None]
    jumps = (V_k.reshape(m.n_k - 1, -1) @ m.Lambda.T).reshape(V_k.shape) / V_k
    drift = growth * (policy.saving[1:] + policy.saving[:-1]) / 2
    errors = r - m.delta + drift + jumps - discount_rates(m).reshape(V_k.shape[1:])
    weights = np.minimum(economy.mass[1:], economy.mass[:-1])
    return float(np.vdot(weights, np.abs(errors)) / max(weights.sum(), 1e-300))


def goods_market_gap(economy: Economy) -> Array:
    """(Y - C - I) / Y in each TFP state, allowing for any profits that are not paid out."""
    unpaid = economy.markup * economy.C - economy.prices.transfer
    m = economy.calibration
    is_paid = (m.profits == "rebated") & (economy.markup * economy.C > m.income_floor)
    return (economy.Y - economy.C - economy.investment - np.where(is_paid, 0, unpaid)) / economy.Y
