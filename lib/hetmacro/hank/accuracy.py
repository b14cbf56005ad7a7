"""Checks of the linear household block that share none of its derivatives."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from hetmacro.hank.household import consumption_on_grid
from hetmacro.hank.linearization import Input
from hetmacro.hank.steady_state import SteadyState
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.distributions import advance
from hetmacro.numerics.interpolation import interpolate, lottery


def euler_error(steady: SteadyState) -> float:
    """Mean relative error in consumption, midway between grid points, where saving is interior.

    On the grid itself the error is small by construction and says little about accuracy.
    """
    household, a_grid = steady.household, steady.household.a_grid
    c, a = ((x[:, 1:] + x[:, :-1]) / 2 for x in (steady.c, steady.a))
    mass = steady.D[:, 1:]  # the mass at the borrowing limit sits on a grid point, not between two
    u_c_next = np.empty_like(c)
    for e, chances in enumerate(household.Pi):
        c_next = interpolate(steady.c, lottery(a_grid, np.tile(a[e], (len(c), 1))))
        u_c_next[e] = chances @ household.marginal_utility(c_next)
    c_euler = (household.beta * household.R * u_c_next) ** -household.eis
    interior = (a > a_grid[0]) & (a < a_grid[-1])
    return float(np.average(np.abs(c_euler / c - 1), weights=mass * interior))


def transition(
    steady: SteadyState,
    inputs: Mapping[str, Input],
    paths: Mapping[str, Array],
    transfers: Array | None = None,
) -> tuple[Array, Array]:
    """Aggregate assets and consumption, in levels, when households foresee the given paths.

    This is the nonlinear problem, solved date by date. `transfers` are paid at date 0.
    """
    base, a_grid = steady.household, steady.household.a_grid
    dated = [
        replace(
            base,
            income=base.income + sum(np.multiply(inputs[k].income, x) for k, x in now.items()),
            r=base.r + sum(inputs[k].rate * x for k, x in now.items()),
            beta=base.beta + sum(inputs[k].beta * x for k, x in now.items()),
        )
        for now in (dict(zip(paths, row, strict=True)) for row in zip(*paths.values(), strict=True))
    ]
    policies = []
    c = steady.c
    tomorrow = base
    for today in reversed(dated):
        c = consumption_on_grid(tomorrow.euler_consumption(c), today.cash, a_grid)
        policies.append((today.cash - c, c))
        tomorrow = today

    D = steady.D
    if transfers is not None:
        D = advance(steady.D_saved, base.Pi, lottery(a_grid, a_grid + transfers / base.R))
    totals = []
    for a, c in reversed(policies):
        totals.append((np.vdot(D, a), np.vdot(D, c)))
        D = advance(D, base.Pi, lottery(a_grid, a))
    A, C = np.transpose(totals)
    return A, C
