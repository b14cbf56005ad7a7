"""Three ways to find a risk-adjusted linearization, and the check that it is the stable one.

`relaxation` and `homotopy` start from the deterministic steady state. `newton` starts from a
guess, so it also serves models in which only risk pins down the steady state.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hetmacro.longrun import stability
from hetmacro.longrun.conditions import Conditions, coefficients_ahead, conditions
from hetmacro.longrun.errors import UnstableBranchError
from hetmacro.longrun.model import Rule
from hetmacro.longrun.portfolios import start_with_costs
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count, require_in
from hetmacro.numerics.errors import ConvergenceError, SingularPencilError, SolverError
from hetmacro.numerics.fixed_points import fixed_point
from hetmacro.numerics.newton import find_root, follow


def deterministic(start: Rule) -> Rule:
    """The ordinary linearization, around the steady state without risk."""
    calm = replace(conditions(start), risk=0.0)
    try:
        rule = _steady_state(calm, start, np.zeros(start.model.n_y))
    except ConvergenceError:
        stability.refuse_built_in_unit_root(calm, start)
        raise
    return replace(rule, Psi=stability.slopes(calm, rule))


def relaxation(
    start: Rule, *, weight: float = 0.5, tol: float = 1e-10, max_iter: int = 1000
) -> Rule:
    """Freeze the entropy, solve for levels and then slopes, move `weight` of the way; repeat."""
    require_in("(0, 1]", weight=weight)
    system = conditions(start)

    def update(x: Array) -> Array:
        old = Rule(start.model, *_split(start, x))
        new = _steady_state(system, old, system.terms(old.point, old.Psi)[2])
        new = replace(new, Psi=stability.slopes(system, new))
        return x + weight * (_joined(new) - x)

    try:
        first = deterministic(start)
    except SolverError as failure:
        return _with_portfolios(start, failure)
    x = fixed_point(
        update,
        _joined(first),
        what="relaxation",
        tol=tol * weight,
        max_iter=max_iter,
        memory=0,
        advice="raise max_iter, lower weight, or use homotopy",
    )
    return verified(Rule(start.model, *_split(start, x)))


def homotopy_path(start: Rule, *, steps: int = 4) -> dict[float, Rule]:
    """The rule as a factor on the entropy rises from 0 to 1, in at least this many steps."""
    require_count(1, 1000, steps=steps)
    system = conditions(start)
    first = deterministic(start)
    path = dict(
        follow(
            lambda risk, last: _root(replace(system, risk=risk), last),
            first,
            what="the homotopy",
            longest=1 / steps,
            advice="the model may have no affine solution with this much risk",
        )
    )
    verified(path[1.0])
    return {0.0: first, **path}


def homotopy(start: Rule, *, steps: int = 4) -> Rule:
    """Turn risk on gradually, with Newton's method at each step.

    If only risk determines some holdings of assets, it starts as `portfolios` describes.

    Parameters
    ----------
    start
        A `guess` of the steady state without risk.
    steps
        The least number of steps.

    Returns
    -------
    Rule
        The risky steady state, as in `rule["k"]`, and the slopes, as in `rule.slope("c", "k")`.

    Examples
    --------
    The safe rate under power utility, when log growth has a mean and a deviation of 2%:

    >>> from hetmacro import longrun
    >>> model = longrun.Model(
    ...     states=["g"],
    ...     jumps=["r"],
    ...     shocks=["g"],
    ...     transition=lambda now, eps, surprise: {"g": 0.02 + 0.02 * eps.g},
    ...     equations=lambda now, ahead: [now.r - 0.01 - 5 * ahead.g],
    ... )
    >>> rule = longrun.solve(longrun.guess(model, {}))
    >>> print(f"{rule['r']:.4f}")  # 0.01 + 5 * 0.02 - (5 * 0.02) ** 2 / 2
    0.1050
    """
    try:
        return homotopy_path(start, steps=steps)[1.0]
    except SolverError as failure:
        return _with_portfolios(start, failure)


def newton(
    start: Rule,
    *,
    hold: Sequence[str] = (),
    free: Sequence[str] = (),
    max_iter: int = 30,
    verify: bool = True,
) -> Rule:
    """Solve for levels and slopes together, from a guess that already allows for risk.

    Parameters
    ----------
    start
        A `guess`, or a solved rule.
    hold
        To calibrate, the variables that keep their guessed values.
    free
        As many parameters, which are solved for in their place.
    max_iter
        The most Newton steps.
    verify
        If false, skip the check of stability, as the inner steps of a continuation may.

    Returns
    -------
    Rule
        The risky steady state, as in `rule["k"]`, and the slopes, as in `rule.slope("c", "k")`.
    """
    model = start.model
    hold, free = ([names] if isinstance(names, str) else names for names in (hold, free))
    require(len(set(hold)) == len(set(free)), "hold as many variables as you free parameters")
    require(set(free) <= set(model.parameters), f"only parameters can be freed, not {free}")
    require(not set(hold) & set(model.parameters), f"only variables can be held, not {hold}")
    system = conditions(start)
    try:
        rule = _root(system, start, hold, free, max_iter)
        return verified(rule) if verify else rule
    except SolverError as failure:
        if verify and isinstance(failure, ConvergenceError):
            stability.refuse_built_in_unit_root(system, start)
        if verify and not (free or start.Psi.any()):
            return _with_portfolios(start, failure)
        raise


def verified(rule: Rule) -> Rule:
    """The rule, if the Blanchard-Kahn conditions hold and its slopes are the stable ones."""
    Psi = stability.slopes(conditions(rule), rule)
    gap = np.abs(Psi - rule.Psi).max() / (1 + np.abs(Psi).max())
    if not gap < 1e-5:
        raise UnstableBranchError(
            f"the slopes found are not the stable ones (they differ by {gap:.1e}): "
            "guess other slopes, or use homotopy"
        )
    return rule


def _root(
    system: Conditions,
    start: Rule,
    hold: Sequence[str] = (),
    free: Sequence[str] = (),
    max_iter: int = 30,
) -> Rule:
    model = start.model
    values = _joined(start)
    unknown = np.ones(len(values), dtype=bool)
    unknown[[model.index(n) for n in (*hold, *model.parameters) if n not in free]] = False

    def filled(x: Array) -> tuple[Array, Array]:
        full = np.tile(values, (*x.shape[:-1], 1))
        full[..., unknown] = x
        return _split(start, full)

    gamma_moves = _enter_gamma(system, start, free)

    def residuals(x: Array) -> Array:
        points, Psi = filled(x)
        return (system.at_parameters(points) if gamma_moves else system).residuals(points, Psi)

    advice = "start from a better guess"
    if free:
        advice += f", and check that some value of {', '.join(free)} gives this {', '.join(hold)}"
    what = "Newton's method for the levels and slopes"
    x = find_root(residuals, values[unknown], what=what, max_iter=max_iter, advice=advice)
    return Rule(model, *filled(x))


def _enter_gamma(system: Conditions, start: Rule, parameters: Sequence[str]) -> bool:
    """Whether the coefficients on next period's values depend on any of these parameters."""
    nearby = (start.changed(**{name: 1.001 * start[name] + 1e-4}) for name in parameters)
    with np.errstate(all="ignore"):
        found = [coefficients_ahead(start.model, rule.point) for rule in nearby]
    return any(not np.array_equal(Gamma, system.Gamma) for Gamma in found)


def _steady_state(system: Conditions, start: Rule, entropy: Array) -> Rule:
    """Solve (a) and (b) with the entropy given."""
    model = start.model
    given = np.concatenate([np.zeros(model.n_z), entropy])
    x = find_root(
        lambda x: model.gaps_at_rest(start.with_levels(x)) + given,
        start.point[: len(given)],
        what="the steady state",
        advice="improve the guess, or use newton if only risk pins down the steady state",
        labels=model.labels,
    )
    return replace(start, point=start.with_levels(x))


def _with_portfolios(start: Rule, failure: SolverError) -> Rule:
    """The solution if the `failure` came from holdings that only risk determines."""
    found = start_with_costs(start)
    if found is None:
        raise failure
    rule, holdings = found
    try:
        return verified(_root(conditions(rule), rule, max_iter=100))
    except (ConvergenceError, SingularPencilError):
        raise SingularPencilError(
            f"the equations are dependent without risk, and with it we found no value for "
            f"{', '.join(holdings)}: look for a redundant equation, for assets that outnumber the "
            "shocks, or for wealth with a unit root, as under complete markets; else guess anew"
        ) from None


def _joined(rule: Rule) -> Array:
    return np.concatenate([rule.point, rule.Psi.ravel()])


def _split(like: Rule, x: Array) -> tuple[Array, Array]:
    n = len(like.point)
    return x[..., :n], x[..., n:].reshape(*x.shape[:-1], *like.Psi.shape)
