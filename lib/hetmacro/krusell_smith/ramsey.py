"""Chapter 2's two-period model: linear taxes on a risky and a safe asset.

Households differ only in wealth. They invest all of it, and consume the payoff plus labor income
in one of two equally likely states. A tax on an asset leaves them the fraction `kept` of its
payoff: 1 / (1 + tax) if purchases are taxed (section 2.3), 1 - tax if returns are (appendix B).
"""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_positive
from hetmacro.numerics.declarations import POSITIVE, Declared, parameter
from hetmacro.numerics.errors import SolverError


@dataclass(frozen=True, kw_only=True)
class TwoPeriods(Declared):
    """The assets, incomes and spending, in goods. Returns are whole payoffs per unit bought."""

    return_good: float = parameter(1.5, "(0, 100]", "the risky asset's payoff in the good state")
    return_bad: float = parameter(0.8, POSITIVE, "its payoff in the bad state")
    return_safe: float = parameter(1.0, "(0, 100]", "the safe asset's payoff")
    risk_aversion: float = parameter(2.0, "[0.1, 50]", "relative risk aversion")
    income_good: float = parameter(0.2, "[0, inf)", "each household's wage in the good state")
    income_bad: float = parameter(0.0, "[0, inf)", "its wage in the bad state")
    spending: float = parameter(0.2, POSITIVE, "expected revenue needed")
    base: str = parameter("purchases", ("purchases", "returns"), "what is taxed")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            self.return_bad < self.return_safe < self.return_good,
            "return_safe must lie between return_bad and return_good, or one asset dominates",
        )

    @property
    def tax_base(self) -> Array:
        """Expected revenue from a unit spent on (risky, safe), were nothing kept."""
        mean = (self.return_good + self.return_bad) / 2
        return np.ones(2) if self.base == "purchases" else np.array([mean, self.return_safe])


@dataclass(frozen=True)
class Outcome:
    """Taxes are (risky, safe). Other arrays have a column for each household."""

    taxes: Array
    spent: Array  # on (risky, safe)
    consumption: Array  # in the (good, bad) state
    revenue: float
    welfare: float  # the sum of expected utilities


def respond(model: TwoPeriods, wealth: ArrayLike, taxes: ArrayLike) -> Outcome:
    """What households do at given taxes."""
    wealth, taxes = np.asarray(wealth, dtype=float), np.asarray(taxes, dtype=float)
    kept = 1 / (1 + taxes) if model.base == "purchases" else 1 - taxes
    good, bad = kept[0] * model.return_good, kept[0] * model.return_bad
    safe = kept[1] * model.return_safe
    require(0 < bad < safe < good, f"after taxes of {taxes} one asset dominates the other")
    per_wealth, hedge = _risky_demand(model, kept[0] / kept[1])
    risky = per_wealth * wealth + hedge / kept[1]
    income = np.array([[model.income_good], [model.income_bad]])
    consumption = income + safe * wealth + np.outer([good - safe, bad - safe], risky)
    spent = np.stack([risky, wealth - risky])
    revenue = float((1 - kept) * model.tax_base @ spent.sum(axis=1))
    return Outcome(taxes, spent, consumption, revenue, _welfare(model, consumption))


def _risky_demand(model: TwoPeriods, ratio: float) -> tuple[float, float]:
    """Spending on the risky asset is `per_wealth` * wealth + `hedge` / (kept of the safe asset).

    `ratio` is what is kept of the risky asset over what is kept of the safe one.
    """
    gain = ratio * model.return_good - model.return_safe
    loss = model.return_safe - ratio * model.return_bad
    A = (loss / gain) ** (1 / model.risk_aversion)  # consumption in the bad over the good state
    exposure = A * gain + loss
    hedge = model.income_bad - A * model.income_good
    return model.return_safe * (1 - A) / exposure, hedge / exposure


def _welfare(model: TwoPeriods, c: Array) -> float:
    gamma = model.risk_aversion
    if not c.min() > 0:
        return -np.inf
    return float(np.sum(np.log(c) if gamma == 1 else c ** (1 - gamma) / (1 - gamma)) / 2)


def balanced(model: TwoPeriods, wealth: Array, ratio: float) -> Outcome | None:
    """The lowest taxes with this ratio of fractions kept that pay for spending, if there are any.

    Revenue is not monotone in the level of taxes: the budget is a quadratic in what is kept.
    """
    risky_base, safe_base = model.tax_base
    total = wealth.sum()
    per_wealth, hedge = _risky_demand(model, ratio)
    fixed, moving = per_wealth * total, hedge * len(wealth)
    gross, net = risky_base - safe_base, ratio * risky_base - safe_base
    linear = gross * fixed + safe_base * total - net * moving - model.spending
    roots = np.roots([-(net * fixed + safe_base * total), linear, gross * moving])
    roots = roots.real[(roots.imag == 0) & (roots.real > 1e-12)]
    if roots.size == 0:
        return None
    kept = roots.max() * np.array([ratio, 1.0])
    return respond(model, wealth, 1 / kept - 1 if model.base == "purchases" else 1 - kept)


def optimum(model: TwoPeriods, wealth: ArrayLike) -> Outcome:
    """The taxes that maximize welfare, among all ratios at which neither asset dominates.

    Where one almost dominates, households take huge positions whose risk the government bears for
    nothing. If welfare is highest there, the best interior peak is returned with a warning.
    """
    wealth = np.asarray(wealth, dtype=float)
    require(wealth.ndim == 1 and wealth.size > 0, "wealth must list each household's wealth")
    for m in wealth:
        require_positive(wealth=m)

    def loss(ratio: float) -> float:
        outcome = balanced(model, wealth, ratio)
        return np.inf if outcome is None else -outcome.welfare

    ends = model.return_safe / model.return_good, model.return_safe / model.return_bad
    ratios = np.geomspace(*ends, 203)[1:-1]
    losses = np.array([np.inf, *map(loss, ratios), np.inf])
    best = _best_peak(losses)
    bracket = tuple(ratios[best - 2 : best + 1])
    rough = minimize_scalar(loss, bracket).x
    outcome = balanced(model, wealth, _polished(loss, rough, (bracket[2] - bracket[0]) / 50))
    assert outcome is not None
    return outcome


def _best_peak(losses: Array) -> int:
    """The index of the lowest local minimum that has feasible neighbours."""
    if not np.isfinite(losses.min()):
        raise SolverError(
            "no taxes pay for spending and leave consumption positive: lower spending"
        )
    left, here, right = losses[:-2], losses[1:-1], losses[2:]
    peaks = 1 + np.flatnonzero((here < left) & (here < right) & np.isfinite(left + right))
    if peaks.size == 0:
        raise SolverError(
            "welfare is highest at the edge of the feasible taxes, so there is no interior "
            "optimum: lower spending, or make the assets' returns less alike"
        )
    best = int(peaks[losses[peaks].argmin()])
    if losses[best] > losses.min():
        warnings.warn(
            "these taxes are a local optimum: welfare is higher still at the edge of the feasible "
            "taxes, where households sell short on a large scale",
            stacklevel=3,
        )
    return best


def _polished(loss: Callable[[float], float], x: float, h: float) -> float:
    """A Newton step on the slope. A flat minimum's values fix only half the digits of its place."""
    far_left, left, here, right, far_right = (loss(x + k * h) for k in range(-2, 3))
    slope = (8 * (right - left) - (far_right - far_left)) / (12 * h)
    curvature = (left - 2 * here + right) / h**2
    return x - slope / curvature if abs(slope) < h * curvature < np.inf else x
