"""A start for models whose portfolios only risk determines.

Without risk all assets are alike. Their Euler equations then repeat each other, and no equation
sets the holdings. But to first order holdings matter to nothing else, since excess returns are zero
at the steady state (Devereux and Sutherland 2011). So we let a cost of holding each asset keep it
at its guess, and find all the other slopes. Newton's method, with risk and no cost, does the rest.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice

import numpy as np
from scipy.linalg import qr

from hetmacro.longrun.conditions import conditions
from hetmacro.longrun.model import Rule
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.errors import StationarityError
from hetmacro.numerics.newton import central_differences
from hetmacro.numerics.qz import scaled_rows, stable_slopes

_DEPENDENT = 1e-8  # a singular value this small, relative to the largest, is zero
_NO_ROOT = 0.6 + 0.7j
_LENIENCE = 1e-6  # without risk wealth often has a unit root, which we count as stable
_MOST_TRIALS = 50


def start_with_costs(start: Rule) -> tuple[Rule, list[str]] | None:
    """A rule without risk, and the jumps that it leaves undetermined; None if there are none."""
    rule = _nearest_steady_state(start)
    if rule is None:
        return None
    model = rule.model
    A, B = scaled_rows(*replace(conditions(rule), risk=0.0).pencil(rule))
    left, sizes, right = np.linalg.svd(B - _NO_ROOT * A)
    is_null = sizes < _DEPENDENT * sizes[0]
    if not is_null.any():
        return None
    holdings = next(_choices(right[is_null], model.n_z), [])
    for equations in islice(_choices(left.T[is_null], model.n_z), _MOST_TRIALS if holdings else 0):
        with_costs = B.copy()
        with_costs[equations, holdings] += 1
        with suppress(StationarityError):
            Psi = stable_slopes((1 + _LENIENCE) * A, with_costs, model.n_z)
            return replace(rule, Psi=Psi), [model.jumps[j - model.n_z] for j in holdings]
    return None


def _choices(null: Array, n_z: int) -> Iterator[list[int]]:
    """Sets of equations, or of jumps, on which the null vectors are independent, the best first."""
    order = n_z + qr(null[:, n_z:], pivoting=True)[2]
    involved = [k for k in order if np.abs(null[:, k]).max() > _DEPENDENT**0.5]
    for chosen in map(list, combinations(involved, len(null))):
        if np.linalg.matrix_rank(null[:, chosen], tol=_DEPENDENT**0.5) == len(null):
            yield chosen


def _nearest_steady_state(start: Rule) -> Rule | None:
    """One of the many steady states without risk, by the shortest steps from the guess."""
    x = start.point[: start.model.n_z + start.model.n_y]

    def gaps(x: Array) -> Array:
        return start.model.gaps_at_rest(start.with_levels(x))

    with np.errstate(all="ignore"):
        for _ in range(60):
            jacobian, residual = central_differences(gaps, x), gaps(x)
            if np.abs(residual).max() < 1e-13 or not np.isfinite(jacobian).all():
                break
            step = np.linalg.lstsq(jacobian, -residual, rcond=_DEPENDENT)[0]
            trials = (x + step / 2**halvings for halvings in range(20))
            better = [y for y in trials if np.linalg.norm(gaps(y)) < np.linalg.norm(residual)]
            if not better:
                break
            x = better[0]
        is_found = np.abs(gaps(x)).max() < 1e-10
    return replace(start, point=start.with_levels(x)) if is_found else None
