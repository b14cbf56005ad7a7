"""The economy of section 7: households lend to each other, by default in nominal bonds."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from hetmacro.hank import baseline
from hetmacro.hank.assets import PhillipsCurve, nominal_bond_return
from hetmacro.hank.equilibrium import Aggregates, Economy, linearize
from hetmacro.hank.steady_state import SteadyState
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.declarations import POSITIVE, parameter
from hetmacro.numerics.markov import income_process
from hetmacro.numerics.roots import bracketed_root
from hetmacro.numerics.sequences import lag

LARGEST_LIMIT = 100.0  # quarters of output


@dataclass(frozen=True, kw_only=True)
class Calibration(baseline.Savers):
    """Per quarter, with output normalized to one. The discount factor is solved for."""

    borrowing_limit: float = parameter(1.96, POSITIVE, "most debt allowed, in quarters of output")


def steady_state(calibration: Calibration) -> SteadyState:
    """Households at the discount factor for which loans and debts cancel."""
    return calibration.holding(0.0, a_min=-calibration.borrowing_limit)


def limit_for_mpc(calibration: Calibration, mpc: float) -> float:
    """The borrowing limit that brings the income-weighted MPC closest to `mpc`.

    It is looked for up to 99% of the debt on which the lowest income pays the interest, or up to
    `LARGEST_LIMIT` if that is less, and down to 1% of the calibration's own limit.
    """
    c = calibration

    @cache
    def gap(limit: float) -> float:
        return steady_state(replace(c, borrowing_limit=limit)).mpc_income_weighted - mpc

    lowest_income = income_process(rho_e=c.rho_e, sigma_e=c.sigma_e, n_e=c.n_e).values[0]
    most = min(0.99 * lowest_income / c.r, LARGEST_LIMIT) if c.r > 0 else LARGEST_LIMIT
    near = c.borrowing_limit
    factor = 1.25 if gap(near) > 0 else 0.8
    while (far := float(np.clip(factor * near, 0.01 * c.borrowing_limit, most))) != near:
        if (factor - 1) * gap(far) <= 0:
            return bracketed_root(gap, *sorted([near, far]), what="the gap in MPCs", tol=1e-7)
        near = far
    return near


def closure(curve: PhillipsCurve, R: float) -> Callable[..., Aggregates]:
    """A real-rate rule and the Phillips curve: the unknown is output."""

    def aggregates(dY: Array, dr: Array) -> Aggregates:
        bond_return = lag(dr)  # after date 0 inflation is foreseen, and the nominal rate covers it
        bond_return[0] = nominal_bond_return(dY, curve, R)
        return Aggregates(
            inputs={"Z": dY, "r": bond_return},
            supply=np.zeros_like(dY),
            excess_return=bond_return[0],
            paths={"Y": dY, "r": dr, "inflation": curve.inflation(dY)},
        )

    return aggregates


def economy(steady: SteadyState, curve: PhillipsCurve, *, horizon: int = 500) -> Economy:
    """The economy, ready for a shock to the real rate `dr`."""
    inputs = baseline.inputs(steady)
    return linearize(steady, inputs, closure(curve, steady.household.R), horizon=horizon)


def mpc_covariance(steady: SteadyState, positions: Array) -> float:
    """The covariance across households between a position and the MPC out of its payoff."""
    mpc = steady.household.Pi @ steady.mpc
    mass = steady.D_saved
    return float(np.sum(mass * (mpc - np.vdot(mass, mpc)) * positions))


def mpc_rank_correlation(steady: SteadyState) -> float:
    """Spearman's correlation across households between wealth and the MPC out of its payoff."""
    mass = steady.D_saved.ravel()
    mpc = steady.household.Pi @ steady.mpc
    wealth = np.broadcast_to(steady.household.a_grid, mpc.shape)

    def ranks(x: Array) -> Array:
        _, group = np.unique(x.ravel(), return_inverse=True)
        tied = np.bincount(group, weights=mass)
        return (np.cumsum(tied) - tied / 2)[group]

    covariance = np.cov(ranks(mpc), ranks(wealth), aweights=mass, ddof=0)
    return float(covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1]))
