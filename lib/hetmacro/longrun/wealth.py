"""The risky steady state of the wealth distribution.

Without risk, portfolios and wealth shares are undetermined, so there is no deterministic start.
We hold the shares fixed and find the taxes that support them, then search over the shares.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from hetmacro.longrun import portfolio_form, representative, solvers
from hetmacro.longrun.economy import Calibration
from hetmacro.longrun.equilibrium import Equilibrium
from hetmacro.longrun.errors import TaxWindowError
from hetmacro.longrun.model import Rule
from hetmacro.longrun.population import Population
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_in
from hetmacro.numerics.differences import finite_differences, row_by_row
from hetmacro.numerics.errors import (
    ConvergenceError,
    NoStableSolutionError,
    SolverError,
    StationarityError,
)
from hetmacro.numerics.newton import find_root, follow

LARGEST_LOG_ODDS = 10.0
_LONGEST_STEP = 2.0  # in log odds
_WINDOW = 1 / (1 + np.exp(-np.linspace(-np.log(99), np.log(99), 13)))  # shares of 1% to 99%


def solve(economy: Calibration, population: Population) -> Equilibrium:
    """The stable equilibrium at the population's taxes.

    Parameters
    ----------
    economy
        The endowment, and any preferences that the types share.
    population
        The types.

    Returns
    -------
    Equilibrium
        Its `wealth_shares`, `portfolio_weights` and `rule`, and a `summary()` of its prices.

    Examples
    --------
    >>> from hetmacro import longrun
    >>> equilibrium = longrun.solve_types(longrun.Calibration(), longrun.Population())
    >>> print(f"{equilibrium.summary()['equity_premium']:.2f}")  # percent a year
    1.55
    """
    _require_distinct(population)
    H = len(population.gamma)
    if H > 2 and population.transfer_rule == "common":
        raise StationarityError(
            "under the 'common' rule the shares of three or more types are all but undetermined, "
            "since they move returns almost only through mean risk tolerance: use the 'residual' "
            "rule, or choose the shares with wealth.at_shares"
        )
    try:
        return _at_taxes(at_shares(economy, population, [1 / H] * H), population)
    except (TaxWindowError, NoStableSolutionError):
        if H > 2:
            raise
    # The supporting tax need not be monotone in the share, so look at the whole range.
    scan = along_shares(economy, population, _WINDOW)
    taxes = np.array([x.population.tau_bar[0] for x in scan])
    crossings = np.flatnonzero(np.diff(np.sign(taxes - population.tau_bar[0])) < 0)
    if not len(crossings):
        raise _why_no_share(population, scan, taxes)
    return _at_taxes(scan[crossings[0]], population)


def at_shares(economy: Calibration, population: Population, shares: Sequence[float]) -> Equilibrium:
    """The steady state with these shares before transfers, and the taxes that support it.

    All rates but the last are replaced. The shares need not be stable: see `mean_reversion`.
    """
    odds = _log_odds(population, shares)
    alike = population.narrowed(shares, 0.0)
    agent = representative.solve(alike.preferences(economy)[0], alike.gamma[0])
    untaxed = population.tau_bar[-1] if population.transfer_rule == "common" else 0.0
    start = portfolio_form.copies(economy, population, agent)
    start = start.changed(**odds, **dict.fromkeys(list(population.taxes)[:-1], untaxed))

    def widen(t: float, last: Rule) -> Rule:
        closer = population.narrowed(shares, t)
        return _held(replace(last, model=portfolio_form.model(economy, closer)), odds)

    advice = "bring the risk aversions closer together, or lower beta"
    *_, (_, rule) = follow(widen, start, what="widening the gap in risk aversion", advice=advice)
    return _supported(economy, population, rule)


def under_other_rule(solved: Equilibrium, tau_bar_1: float) -> Equilibrium:
    """Two types under the other transfer rule, at this tax if it gives a stable wealth share.

    If it does not, at the tax that supports the same share as in `solved`.
    """
    economy, population = solved.economy, solved.population
    rule = "common" if population.transfer_rule == "residual" else "residual"
    other = replace(population, transfer_rule=rule, tau_bar=(tau_bar_1, population.tau_bar[-1]))
    try:
        return solve(economy, other)
    except (TaxWindowError, NoStableSolutionError):
        return at_shares(economy, other, solved.shares_before_transfers)


def along_shares(economy: Calibration, population: Population, w: Array) -> list[Equilibrium]:
    """`at_shares` for two types, at each of type 1's shares in rising order.

    We walk outward from equal shares. With a wide gap in risk aversion a very poor type may have
    no solution, and the list then stops short.
    """
    middle = at_shares(economy, population, [0.5, 0.5])
    found = {}
    for side in (np.sort(w[w >= 0.5]), np.sort(w[w < 0.5])[::-1]):
        rule = middle.rule
        with suppress(ConvergenceError):
            for share in side:
                rule = _moved(rule, _log_odds(population, [share, 1 - share])["l_1"])
                found[share] = _supported(economy, population, rule)
    return [found[share] for share in sorted(found)]


def _why_no_share(population: Population, scan: list[Equilibrium], taxes: Array) -> SolverError:
    tax = f"tau_bar_1 = {population.tau_bar[0]:g} under the {population.transfer_rule!r} rule"
    if taxes.min() < population.tau_bar[0] < taxes.max():
        return NoStableSolutionError(
            f"the wealth share that {tax} supports is unstable: the richer type 1 is, the faster "
            "it gains on type 2"
        )
    beyond = "" if len(scan) == len(_WINDOW) else ", and the linearization fails beyond them"
    return TaxWindowError(
        f"{tax} gives no interior wealth share: shares from {scan[0].wealth_shares[0]:.0%} to "
        f"{scan[-1].wealth_shares[0]:.0%} need a tau_bar_1 between {taxes.min():.3g} and "
        f"{taxes.max():.3g}{beyond}"
    )


def _moved(start: Rule, target: float) -> Rule:
    *_, (_, rule) = follow(
        lambda t, last: _held(last, {"l_1": (1 - t) * start["l_1"] + t * target}),
        start,
        what="moving the wealth share",
        advice="bring the risk aversions closer together",
    )
    return rule


def _at_taxes(start: Equilibrium, population: Population) -> Equilibrium:
    """Newton's method on the shares, for the supporting taxes to equal the population's.

    Stepping the taxes instead can land on a spurious branch, with a premium of 80% a year.
    """
    names = [f"l_{i}" for i in population.types[:-1]]
    last = start.rule

    def excess_tax(odds: Array) -> Array:
        nonlocal last
        is_near = np.abs(odds - [last[name] for name in names]).max() < _LONGEST_STEP
        if is_near and np.abs(odds).max() < LARGEST_LOG_ODDS:
            with suppress(ConvergenceError):
                last = _held(last, dict(zip(names, odds, strict=True)))
                return np.array([last[name] - tax for name, tax in population.taxes.items()][:-1])
        return odds * np.nan

    def jacobian(odds: Array) -> Array:
        return finite_differences(row_by_row(excess_tax), odds, 1e-4, at=excess_tax(odds))

    try:
        first = np.array([last[name] for name in names])
        find_root(excess_tax, first, what="the shares", jacobian=jacobian, tol=1e-4)
        rule = solvers.newton(last.changed(**population.taxes))
    except ConvergenceError as error:
        raise TaxWindowError(
            f"no interior wealth shares were found at tau_bar = {population.tau_bar}: "
            "wealth.at_shares gives the taxes that support any shares"
        ) from error
    return Equilibrium(start.economy, population, rule)


def _held(start: Rule, odds: dict[str, float]) -> Rule:
    taxes = list(start.model.parameters)[:-1]
    start = start.changed(**odds)
    return solvers.newton(start, hold=list(odds), free=taxes, verify=False, max_iter=15)


def _supported(economy: Calibration, population: Population, rule: Rule) -> Equilibrium:
    taxes = tuple(rule[name] for name in population.taxes)
    return Equilibrium(economy, replace(population, tau_bar=taxes), rule)


def _log_odds(population: Population, shares: Sequence[float]) -> dict[str, float]:
    require(len(shares) == len(population.gamma), "give one wealth share for each type")
    require_in("(0, 1)", **{f"share {i + 1}": share for i, share in enumerate(shares)})
    require(abs(sum(shares) - 1) < 1e-9, f"wealth shares must sum to one, not {sum(shares):g}")
    return {f"l_{i}": np.log(shares[i - 1] / shares[-1]) for i in population.types[:-1]}


def _require_distinct(population: Population) -> None:
    if len(set(population.tastes)) < len(population.gamma):
        raise StationarityError(
            f"two types have the same risk aversion in gamma = {population.gamma}, and are alike "
            "in all else, so any split of wealth between them lasts, or a tax wipes one out: "
            "give them different values, or choose the split with wealth.at_shares"
        )
