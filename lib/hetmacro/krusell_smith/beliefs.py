"""The unknowns of the outer loop: their first guess, their regression update, and their mixing."""

from typing import NamedTuple

import numpy as np

from hetmacro.krusell_smith.economy import Economy
from hetmacro.krusell_smith.laws import Laws, regress_by_state
from hetmacro.krusell_smith.model import firm_of
from hetmacro.krusell_smith.prices import capital_return, output
from hetmacro.krusell_smith.shocks import Shocks
from hetmacro.krusell_smith.simulation import History
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.fixed_points import Anderson

# Weights that make each unknown's error comparable to a relative error in capital.
_CENTRE, _REACH, _BETA = 1.0, 0.05, 10.0
_BY_STATE = np.array([10.0, 0.5, 0.05, 0.002])  # capital's level and slope; the premium's
_NEAR, _LARGEST_MOVE = 0.045, 0.25  # a premium stuck at the last tabulated gap is not near
_IMPATIENCE = 0.9**0.5  # (beta R)^ies in Bakota's economies, at any ies


class Beliefs(NamedTuple):
    """The laws of motion, and the discount factor, which may be an unknown too."""

    laws: Laws
    beta: float

    def vector(self) -> Array:
        """All the unknowns, weighted."""
        laws = self.laws
        by_state = _BY_STATE * np.hstack([laws.capital, laws.premium])
        scalars = [_CENTRE * laws.centre, _REACH * laws.reach, _BETA * self.beta]
        return np.concatenate([scalars, by_state.ravel()])

    def is_sensible(self) -> bool:
        """Whether capital is believed to be stable, and the household's problem is well posed."""
        slopes = self.laws.capital[:, 1]
        return bool(0 < self.beta < 1 and self.laws.reach > 0.01 and np.abs(slopes).max() < 1)


def from_vector(vector: Array) -> Beliefs:
    """The inverse of `Beliefs.vector`."""
    centre, reach, beta = map(float, vector[:3] / [_CENTRE, _REACH, _BETA])
    capital, premium = np.hsplit(vector[3:].reshape(-1, 4) / _BY_STATE, 2)
    return Beliefs(Laws(centre, reach, capital.copy(), premium.copy()), beta)


def first_beliefs(economy: Economy, shocks: Shocks) -> Beliefs:
    """Capital absorbs most of a windfall, and the premium is risk aversion times a covariance."""
    firm, states = firm_of(economy, shocks), range(len(shocks.Pi))
    K = (economy.capital_output * economy.tfp_scale) ** (1 / (1 - economy.capital_share))
    Y = np.array([output(firm, s, K) for s in states])
    r_K = np.array([capital_return(firm, s, K) for s in states])
    windfall = Y / K - shocks.depreciation
    windfall = 0.7 * (windfall - windfall.mean())

    kept = 1 - (economy.equity_tax or 0)
    surprise = kept * (r_K - (shocks.Pi @ r_K)[:, None])
    covariance = (shocks.Pi * surprise * (surprise + 0.3 * np.log(Y))).sum(axis=1)
    premium = economy.risk_aversion * covariance / (1 - economy.leverage)
    premium = np.minimum(premium + economy.participation_cost / (4 * K), 0.05)

    capital = np.column_stack([windfall, np.full(len(Y), 0.95)])
    reach = 0.05 + 10 * np.abs(windfall).max()
    log_premium = 0 * premium if economy.has_one_asset else np.log(premium)
    laws = Laws(np.log(K), reach, capital, np.column_stack([log_premium, 0 * premium]))
    beta = 1 / (1 + max(r_K.mean(), 1e-3))
    if economy.stay_working < 1:  # saving for old age takes the place of patience
        beta *= _IMPATIENCE ** (1 / economy.ies)
    return Beliefs(laws, economy.beta or beta)


def fitted_beliefs(economy: Economy, held: Beliefs, history: History) -> Beliefs:
    """Regress on the simulated series.

    If beta is free, move it toward the target for K / Y, and the laws to where capital will be.
    """
    centre = float(np.log(history.K).mean())
    k, k_next = np.log(history.K) - centre, np.log(history.K_next) - centre
    premium = held.laws.premium
    if not economy.has_one_asset:
        premium = regress_by_state(np.log(history.premium), k_next, history.states)
    laws = Laws(
        centre,
        reach=0.02 + 1.1 * float(np.abs(k).max()),
        capital=regress_by_state(k_next, k, history.states),
        premium=premium,
    )
    if economy.beta is not None:
        return Beliefs(laws, economy.beta)
    share, target = economy.capital_share, economy.capital_output
    response = (1 - share) * share / target + 0.6 * (1 - held.beta)  # roughly d beta / d log(K / Y)
    miss = np.log(target * history.output.mean() / history.K.mean())
    beta = min(held.beta + response * miss, (1 + held.beta) / 2)
    return Beliefs(laws._replace(centre=centre + float(miss) / (1 - share)), float(beta))


def distance(one: Beliefs, other: Beliefs) -> float:
    """The largest weighted difference between two sets of beliefs."""
    return float(np.abs(one.vector() - other.vector()).max())


def step_toward(held: Beliefs, target: Beliefs, damping: float) -> Beliefs:
    """A damped step, shortened until it is sensible and moves capital by at most a quarter."""
    x, step = held.vector(), target.vector() - held.vector()
    damping = min(damping, _LARGEST_MOVE / max(abs(step[0]), 1e-300))
    trials = (from_vector(x + damping * step / 2**halvings) for halvings in range(30))
    return next((trial for trial in trials if trial.is_sensible()), held)


class RegressionSearch:
    """Adopts the fitted laws, with Anderson mixing once they are close to those held.

    The memory is short because the histogram carries over between iterations, so old residuals
    mislead. If ten iterations bring no progress, the damping is halved.
    """

    def __init__(self, size: int, damping: float) -> None:
        self._mixer, self._damping = Anderson(size, memory=2), damping
        self._best, self._stalled = np.inf, 0

    def propose(self, held: Beliefs, fitted: Beliefs, history: History) -> tuple[Beliefs, float]:
        """The beliefs to try next, and how far those held are from a fixed point."""
        residual = distance(held, fitted)
        self._stalled = 0 if residual < self._best else self._stalled + 1
        self._best = min(self._best, residual)
        if self._stalled == 10:
            self._damping, self._best = self._damping / 2, np.inf
            self._mixer.restart()
        damped = step_toward(held, fitted, self._damping)
        mixed = from_vector(self._mixer.propose(held.vector(), damped.vector()))
        if residual < _NEAR and mixed.is_sensible() and distance(mixed, damped) < _NEAR:
            return mixed, residual
        self._mixer.restart()
        return damped, residual
