"""Households' stationary policies and distribution, and the discount factor that fits a target."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from hetmacro.hank.household import Household, is_increasing, solve_consumption
from hetmacro.numerics.arrays import Array, BoolArray
from hetmacro.numerics.checks import require, require_finite
from hetmacro.numerics.distributions import scatter, stationary_distribution
from hetmacro.numerics.errors import AccuracyError, ConvergenceError, StationarityError
from hetmacro.numerics.interpolation import Lottery, interpolate, lottery
from hetmacro.numerics.roots import bracketed_root

MAX_MASS_AT_TOP = 1e-6
_COARSE_POINTS = 150
_CLOSE_ENOUGH = 0.05  # the gap in log assets at which the bracketed search hands over
_NEAR = 0.05  # in log(1 - beta R): a distance over which steady states are close to linear


@dataclass(frozen=True, eq=False)
class SteadyState:
    """Consumption `c`, saving `a` (also as a lottery on the grid) and the distribution `D`."""

    household: Household
    c: Array
    a: Array
    savings: Lottery
    D: Array

    @property
    def A(self) -> float:
        """Aggregate assets."""
        return float(np.vdot(self.D, self.a))

    @property
    def C(self) -> float:
        """Aggregate consumption."""
        return float(np.vdot(self.D, self.c))

    @cached_property
    def D_saved(self) -> Array:
        """The distribution when portfolios are chosen: after saving, before the next income."""
        return scatter(self.D, self.savings)

    @cached_property
    def constrained(self) -> BoolArray:
        """The states in which the borrowing limit binds."""
        return self.a == self.household.a_grid[0]

    @cached_property
    def mpc(self) -> Array:
        """Marginal propensity to consume out of cash, by central differences."""
        cash = self.household.R * self.household.a_grid
        slope = np.gradient(self.c, axis=1) / np.gradient(cash)
        return np.where(self.constrained, 1.0, slope)

    @property
    def mpc_income_weighted(self) -> float:
        """The share of a rise in all incomes, in proportion, that is spent on impact."""
        return float(np.average(self.mpc, weights=self.D * self.household.income[:, None]))

    @property
    def mass_at_top(self) -> float:
        """The mass of households that save up to the last grid point."""
        return float(self.D_saved[:, -1].sum())


def solve_steady_state(
    household: Household,
    *,
    start: SteadyState | None = None,
    max_iter: int = 5000,
    check_top: bool = True,
) -> SteadyState:
    """The steady state at the household's own discount factor.

    Parameters
    ----------
    household
        Its problem.
    start
        A steady state to start from, which may be on another asset grid.
    max_iter
        The most iterations on the policy.
    check_top
        If false, accept a grid whose top binds, as a search over prices has to on its way.

    Returns
    -------
    SteadyState
        The policies `c` and `a`, the distribution `D`, and the aggregates `A` and `C`.
    """
    if household.beta * household.R >= 1:
        raise StationarityError(
            f"beta * (1 + r) is {household.beta * household.R:.6g}; at 1 or more wealth grows "
            "without bound and has no stationary law: lower beta or r"
        )
    guess = (None, None) if start is None else _on_grid(start, household.a_grid)
    steady = _solve(household, *guess, tol=1e-12, max_iter=max_iter)
    return _checked(steady) if check_top else steady


def calibrate_beta(household: Household, *, assets: float, max_iter: int = 30) -> SteadyState:
    """The steady state in which households hold `assets`; their own `beta` is ignored.

    A bracketed search on a coarse grid finds the neighbourhood, and secant steps on the full grid
    finish. The unknown is log(1 - beta R), in which assets are nearly linear even as beta R -> 1.

    Parameters
    ----------
    household
        Its problem.
    assets
        The target for mean assets, in goods.
    max_iter
        The most steps on the full grid.

    Returns
    -------
    SteadyState
        The steady state, with the discount factor in `household.beta`.
    """
    a_grid = household.a_grid
    require_finite(assets=assets)
    require(
        a_grid[0] < assets < a_grid[-1],
        f"households cannot hold assets of {assets:.4g} on a grid from {a_grid[0]:.4g} to "
        f"{a_grid[-1]:.4g}: raise a_max, or change the supply of assets",
    )
    points = np.linspace(0, len(a_grid) - 1, min(_COARSE_POINTS, len(a_grid))).round().astype(int)
    coarse = _Search(replace(household, a_grid=a_grid[points]), assets)
    x, slope = coarse.bracketed()
    return _checked(_Search(household, assets, coarse).secant(x, slope, max_iter))


class _Search:
    """Trial steady states along x = log(1 - beta R), each started from the ones before."""

    def __init__(
        self, household: Household, assets: float, coarse: "_Search | None" = None
    ) -> None:
        self.household = household
        self.assets = assets
        self.coarse = coarse
        self.trials: list[tuple[float, SteadyState]] = []

    def gap(self, x: float, tol: float) -> float:
        """Log of assets over their target, both measured from the borrowing limit."""
        household = self.household.with_beta(float(-np.expm1(x) / self.household.R))
        steady = _solve(household, *self._guess(x), tol=tol)
        self.trials = [*self.trials[-1:], (x, steady)]
        floor = household.a_grid[0]
        return float(np.log(max(steady.A - floor, 1e-12) / (self.assets - floor)))

    def _guess(self, x: float) -> tuple[Array | None, Array | None]:
        """The last trial, moved along the line through the last two if they are near enough.

        Until there are two trials on this grid, those of the coarse grid stand in.
        """
        known = [(at, np.array([steady.c, steady.D])) for at, steady in self.trials]
        if len(known) < 2:
            known = [*self._coarse_trials, *known]
        if not known:
            return None, None
        (x0, before), (x1, after), (x_last, last) = known[0], known[:2][-1], known[-1]
        if abs(x - x_last) < min(abs(x1 - x0), _NEAR):
            moved = last + (x - x_last) / (x1 - x0) * (after - before)
            last = moved if is_increasing(moved[0]) else last
        return last[0], last[1]

    @cached_property
    def _coarse_trials(self) -> list[tuple[float, Array]]:
        trials = self.coarse.trials if self.coarse else []
        return [(x, np.array(_on_grid(steady, self.household.a_grid))) for x, steady in trials]

    def bracketed(self) -> tuple[float, float]:
        """A rough root and the slope there: step until the gap changes sign, then close in."""

        @cache
        def rough_gap(x: float) -> float:
            gap = self.gap(x, _tolerance(x, 1e-2))
            return gap if abs(gap) > _CLOSE_ENOUGH else 0.0

        x = -3.0
        step = 1.0 if rough_gap(x) > 0 else -1.0
        while -15 < x + step < -0.5 and rough_gap(x) != 0 and step * rough_gap(x + step) > 0:
            x += step
        root = bracketed_root(
            rough_gap,
            *sorted([x, min(x + step, -0.02)]),
            what="the excess demand for assets, as a function of log(1 - beta (1 + r)),",
            tol=1e-2,
            advice="no discount factor fits: change income risk, a_max or the supply of assets",
        )
        tol = _tolerance(root, 3e-4)
        gap = self.gap(root, tol)
        step = float(np.copysign(min(_NEAR, -root / 2), gap))
        slope = min((self.gap(root + step, tol) - gap) / step, -1e-3)  # assets fall as x rises
        return root + _newton_step(root, gap, slope), slope

    def secant(self, x: float, slope: float, max_iter: int) -> SteadyState:
        """Secant steps from a good guess, solving more accurately as the gap closes."""
        accuracy = 3e-5
        gap = self.gap(x, _tolerance(x, accuracy))
        for _ in range(max_iter):
            step = _newton_step(x, gap, slope)
            accuracy = min(accuracy, 0.03 * gap**2)
            tol = _tolerance(x, accuracy)
            x = x + step
            previous = gap
            gap = self.gap(x, tol)
            if abs(gap) < 1e-9 and tol == 1e-12:
                return self.trials[-1][1]
            if (gap - previous) * step < 0:
                slope = (gap - previous) / step
        raise ConvergenceError(
            f"the search for beta left assets {gap:.1e} off their target after {max_iter} "
            "iterations: raise max_iter, or add income risk"
        )


def _tolerance(x: float, accuracy: float) -> float:
    """When to stop iterating. Errors fade at a rate of about 1 - beta R, which magnifies them."""
    return max(accuracy * float(np.exp(x)), 1e-12)


def _newton_step(x: float, gap: float, slope: float) -> float:
    """Toward a gap of zero, but not far, and never as far as x = 0, where beta is zero."""
    return float(np.clip(-gap / slope, -0.5, min(0.5, -x / 2)))


def _solve(
    household: Household, c: Array | None, D: Array | None, *, tol: float, max_iter: int = 5000
) -> SteadyState:
    c = solve_consumption(household, start=c, tol=tol, max_iter=max_iter)
    a_grid, cash = household.a_grid, household.cash
    a = np.where(c >= cash - a_grid[0], a_grid[0], np.minimum(cash - c, a_grid[-1]))
    a[a - a_grid[0] < 1e-14 * np.abs(cash)] = a_grid[0]  # rounding must not hide the constraint
    savings = lottery(a_grid, a)
    D = stationary_distribution(household.Pi, savings, start=D, tol=tol / 10)
    return SteadyState(household, cash - a, a, savings, D)


def _on_grid(steady: SteadyState, a_grid: Array) -> tuple[Array, Array]:
    """A steady state's consumption and distribution, moved to another asset grid."""
    old_grid = steady.household.a_grid
    at = lottery(old_grid, np.tile(a_grid, (len(steady.c), 1)))
    cumulative = interpolate(np.cumsum(steady.D, axis=1), at)
    D = np.diff(cumulative, axis=1, prepend=0)
    return interpolate(steady.c, at), D / D.sum()


def _checked(steady: SteadyState) -> SteadyState:
    if steady.mass_at_top > MAX_MASS_AT_TOP:
        raise AccuracyError(
            f"the top of the asset grid, {steady.household.a_grid[-1]:.6g}, binds for a share "
            f"{steady.mass_at_top:.1e} of households (limit {MAX_MASS_AT_TOP:g}): raise a_max"
        )
    return steady
