"""The fixed point in prices, (33) and (42), by Newton's method."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.interpolate import PchipInterpolator

from hetmacro.markups.blocks import BlockLU
from hetmacro.markups.calibration import Calibration
from hetmacro.markups.generator import Factor
from hetmacro.markups.markets import Economy, economy_at
from hetmacro.markups.preferences import marginal_felicity
from hetmacro.markups.sensitivity import sensitivity
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_count, require_positive
from hetmacro.numerics.errors import ConvergenceError

COARSE = 60  # points of the grid on which a first solution is found
LONGEST_STEP = 0.5  # in log prices
FAR = 1e-3  # a residual above which V need not be exact, since prices will move again


def steady_state(calibration: Calibration) -> Economy:
    """The equilibrium of section 3, without aggregate risk."""
    return equilibrium(replace(calibration, n_a=1))


def equilibrium(
    calibration: Calibration,
    near: Economy | None = None,
    *,
    tol: float = 1e-9,
    max_iter: int = 40,
    factor: Factor = BlockLU,
) -> Economy:
    """The economy at prices that its households' choices confirm to `tol`, in logs.

    The search starts from `near`, if given. Otherwise, or if that fails, it starts from a simpler
    economy: one on a coarser grid, or with less aggregate risk.
    """
    require_positive(tol=tol)
    require_count(1, 10_000, max_iter=max_iter)
    if near is not None:
        with suppress(ConvergenceError):
            return _newton(calibration, *_carried_over(near, calibration), tol, max_iter, factor)
    for path in _approaches(calibration):
        try:
            x, V = _riskless_prices(path[0]), None
            for simpler, harder in zip(path, path[1:], strict=False):
                x, V = _carried_over(_newton(simpler, x, V, 1e-3, max_iter, factor), harder)
            return _newton(calibration, x, V, tol, max_iter, factor)
        except ConvergenceError as error:
            failure = error
    raise failure


def _approaches(calibration: Calibration) -> Iterator[list[Calibration]]:
    """Sequences of economies that end in this one: a short one, then more cautious ones."""
    sizes = [calibration.n_k]
    while sizes[0] > 2 * COARSE:
        sizes.insert(0, max(COARSE, sizes[0] // 10))
    grids = [replace(calibration, n_k=n_k) for n_k in sizes]
    yield [replace(grids[0], n_a=1), *grids]
    for start, steps in ((grids[0], 4), (calibration, 12)):
        risks = calibration.sigma_a * np.arange(1, steps + 1) / steps
        yield [replace(start, n_a=1), *(replace(start, sigma_a=s) for s in risks), calibration]


def _riskless_prices(calibration: Calibration) -> Array:
    rest = calibration.benchmark
    profits = (rest.p - 1) * rest.c * (calibration.profits == "rebated")
    return np.log([[rest.k], [rest.p], [max(profits, calibration.income_floor)]])


def _carried_over(solved: Economy, calibration: Calibration) -> tuple[Array, Array]:
    """Guesses of x and V from another economy, relative to each one's riskless benchmark."""
    old, new = solved.calibration, calibration
    states = np.linspace(0, old.n_a - 1, new.n_a).round().astype(int)
    x = solved.x[:, states] + _riskless_prices(new) - _riskless_prices(old)
    V = _in_new_units(solved, new)[:, states]
    if (old.n_k, old.grid_power) != (new.n_k, new.grid_power):
        V = PchipInterpolator(old.k_grid / old.k_grid[-1], V)(new.k_grid / new.k_grid[-1])
    return x, V


def _in_new_units(solved: Economy, new: Calibration) -> Array:
    """A value function under which households with other tastes would consume as these do.

    Only its slope matters for their choices, so only that is kept.
    """
    old, c = solved.calibration, (solved.policy.c[1:] + solved.policy.c[:-1]) / 2

    def worth(m: Calibration) -> Array:
        rest = m.benchmark
        return rest.k * marginal_felicity(c * rest.c / old.benchmark.c, m.gamma, m.theta) / rest.p

    steps = np.diff(solved.V, axis=0) * worth(new) / worth(old)
    return np.concatenate([solved.V[:1], steps]).cumsum(axis=0)


def _newton(
    calibration: Calibration, x: Array, V: Array | None, tol: float, max_iter: int, factor: Factor
) -> Economy:
    economy, factored = economy_at(calibration, x, V, factor, tol=1e-4)
    progress = 1.0
    for _ in range(max_iter):
        if np.abs(economy.residual).max() < tol:
            return economy
        if progress > 0.003:  # otherwise the last Jacobian is still good
            jacobian, dV = sensitivity(economy, *factored)
        if not np.isfinite(jacobian).all():
            break
        step = -np.linalg.solve(jacobian, economy.residual.ravel())
        step *= min(1, LONGEST_STEP / np.abs(step).max())
        V_tol = 1e-4 if np.abs(economy.residual).max() > FAR else 1e-6
        for _ in range(12):
            del factored  # its memory is needed again
            x, V = economy.x + step.reshape(x.shape), economy.V + dV @ step
            trial, factored = economy_at(calibration, x, _if_rising(V, economy.V), factor, V_tol)
            progress = float(np.linalg.norm(trial.residual) / np.linalg.norm(economy.residual))
            if progress < 1:
                break
            step /= 3
        else:
            break
        economy = trial
    if (gap := np.abs(economy.residual).max()) < tol:
        return economy
    raise ConvergenceError(
        f"prices did not converge within {max_iter} iterations (residual {gap:.1e}, tolerance "
        f"{tol:.1e}; {economy.mass_at_cap:.0%} of households at the wealth cap): "
        "raise max_iter, n_k or k_max_multiple, or lower sigma_a"
    )


def _if_rising(V: Array, otherwise: Array) -> Array:
    """A linear forecast of V is a good guess, unless it falls with wealth."""
    return V if np.all(V[1:] > V[:-1]) else otherwise
