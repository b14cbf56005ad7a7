"""The HJB and forward equations to first order about the steady state, with no assumed beliefs.

With v and g the changes in the value function and in the masses, a log TFP and q the changes in the
logs of the four prices (r, w, p and the transfer),

    dv/dt = (beta - A) v - windfall q
    dg/dt = A'g + flows_v v + flows_q q
    y = weights' g + choices_v v + choices_q q
    q = pricing y + direct a,

where y holds the changes in the logs of `AGGREGATES`. States are ordered by wealth first.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from hetmacro.markups.household import OWN_STATES, discount_rates
from hetmacro.markups.markets import Economy
from hetmacro.markups.preferences import demand_elasticity
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require

AGGREGATES = ("K", "L", "C", "weighted_elasticity", "gini")


@dataclass(frozen=True)
class Linearization:
    """The matrices of the four equations, at the `steady` state."""

    steady: Economy
    A: sparse.csc_array
    beta: Array
    windfall: Array
    flows_v: sparse.csr_array
    flows_q: Array
    weights: Array
    choices_v: Array
    choices_q: Array
    pricing: Array
    direct: Array


def linearize(steady: Economy) -> Linearization:
    """Differentiate the upwind scheme, holding each household's direction of saving fixed."""
    m, policy = steady.calibration, steady.policy
    require(m.n_a == 1, "linearize about steady_state(calibration), which has no aggregate risk")
    r, w, p, transfer = (float(price[0]) for price in steady.prices)
    k = np.repeat(m.k_grid, OWN_STATES)
    c, hours, eis, V_k = (x.ravel() for x in (policy.c, policy.hours, policy.eis, policy.V_k))
    mass = steady.mass.ravel()
    nothing = np.zeros(len(k))

    # 1. What each price does to the budget, and to choices at a given marginal value V_k.
    budget = np.column_stack([r * k, w * hours, -p * c, nothing + transfer])
    more_work = m.frisch * w * hours
    less_spending = eis * p * c
    saving_q = budget + np.column_stack([nothing, more_work, less_spending, nothing])
    saving_slope = more_work + less_spending  # per unit of log V_k

    # 2. V_k is the upwind slope of V or, where saving is zero, whatever keeps it so.
    slope = _upwind_slope(m.k_grid, policy.saving.ravel())
    log_V_k_v = sparse.diags_array(1 / V_k) @ slope
    log_V_k_q = -saving_q * ((policy.saving.ravel() == 0) / saving_slope)[:, None]

    # 3. More saving moves mass one point along the grid: the transpose of the same slope.
    flows = slope.T @ sparse.diags_array(mass)

    # 4. Hours move with log(w V_k), and consumption with log(p V_k).
    elasticity = demand_elasticity(c, m.gamma, m.theta)
    levels = np.column_stack([k, hours, c, c * elasticity])
    weighted_slope = -eis * c * (elasticity * (1 + 1 / m.theta) - 1)
    slopes = np.stack([nothing, m.frisch * hours, -eis * c, weighted_slope, nothing]) * mass
    slopes[:4] /= (mass @ levels)[:, None]
    choices_q = slopes @ log_V_k_q
    choices_q[1, 1] += slopes[1].sum()
    choices_q[2:, 2] += slopes[2:].sum(axis=1)

    return Linearization(
        steady=steady,
        A=policy.A.sparse(),
        beta=np.tile(discount_rates(m), m.n_k),
        windfall=V_k[:, None] * budget,
        flows_v=sparse.csr_array(flows @ sparse.diags_array(saving_slope) @ log_V_k_v),
        flows_q=flows @ saving_q,
        weights=np.column_stack([levels / (mass @ levels), _gini_weights(steady)]),
        choices_v=slopes @ log_V_k_v,
        choices_q=choices_q,
        pricing=_pricing(steady),
        direct=np.array([1.0, 1.0, 0.0, 0.0]),
    )


def _upwind_slope(grid: Array, saving: Array) -> sparse.csr_array:
    """The matrix that differences a function toward where each household is heading."""
    moving = np.flatnonzero(saving)
    target = moving + OWN_STATES * np.sign(saving[moving]).astype(int)
    per_step = 1 / (grid[target // OWN_STATES] - grid[moving // OWN_STATES])
    entries = np.r_[per_step, -per_step], (np.r_[moving, moving], np.r_[target, moving])
    return sparse.csr_array(entries, shape=(len(saving), len(saving)))


def _gini_weights(steady: Economy) -> Array:
    """The slope of log Gini in each mass, where Gini = E|k - k'| / (2 K)."""
    k = steady.calibration.k_grid
    mass = steady.wealth_mass[0]
    K = steady.K[0]
    distance = k * (2 * mass.cumsum() - 1) + K - 2 * (mass * k).cumsum()  # E|k - k'| given k
    return np.repeat(2 * distance / (mass @ distance) - k / K, OWN_STATES)


def _pricing(steady: Economy) -> Array:
    """Equations (3), (4) and (18) and the rebate of profits, in logs."""
    m = steady.calibration
    markup = steady.markup[0]
    K, L, C, weighted_elasticity, _ = np.eye(len(AGGREGATES))
    p = -markup * (weighted_elasticity - C)
    is_paid = m.profits == "rebated" and markup * steady.C[0] > m.income_floor
    transfer = is_paid * ((1 + markup) / markup * p + C)
    return np.array([(m.alpha - 1) * (K - L), m.alpha * (K - L), p, transfer])
