"""The fixed point in prices, (33) and (42), by Newton's method."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from hetmacro.markups.blocks import BlockLU
from hetmacro.markups.calibration import Calibration
from hetmacro.markups.generator import Factor
from hetmacro.markups.guesses import Guess, carried_over, riskless_prices
from hetmacro.markups.markets import Economy, economy_at
from hetmacro.markups.sensitivity import sensitivity
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_count, require_positive
from hetmacro.numerics.errors import ConvergenceError

COARSE = 60  # points of the grid on which a first solution is found
FEW_STATES = 3  # of TFP: enough for a guess that is right to second order in the shock
LONGEST_STEP = 0.5  # in log prices
FAR = 1e-3  # the residual at which a simpler economy is good enough for a guess
NEAR = 0.03  # a residual within which the slopes of the economy that gave the guess will do
FAST = 0.003  # a step that shrinks the residual by this factor shows that its slopes are still good
ROUGH = 0.03  # the loosest tolerance for V while prices still move
CAREFUL = 1e-4  # the same, after a rough search has failed


def steady_state(calibration: Calibration) -> Economy:
    """The equilibrium of section 3, without aggregate risk.

    Parameters
    ----------
    calibration
        The economy's parameters. Those of TFP are ignored.

    Returns
    -------
    Economy
        As from `solve`, with one TFP state.
    """
    return equilibrium(replace(calibration, n_a=1))


def equilibrium(
    calibration: Calibration,
    near: Economy | None = None,
    *,
    tol: float = 1e-9,
    max_iter: int = 40,
    factor: Factor = BlockLU,
) -> Economy:
    """The paper's equilibrium: prices, by TFP state, that households' choices confirm.

    Parameters
    ----------
    calibration
        The economy's parameters.
    near
        A solved economy to start from. Without one, or if that fails, the search starts from a
        coarser grid and less aggregate risk.
    tol
        The largest gap left in a log price.
    max_iter
        The most Newton steps.
    factor
        How to factor the HJB equation's matrix.

    Returns
    -------
    Economy
        Its `prices`, `policy` and `mass`, and aggregates such as `K` and `markup` by TFP state.

    Examples
    --------
    >>> from hetmacro import markups
    >>> economy = markups.solve(markups.Calibration(n_k=100, n_a=3))
    >>> print(economy.K.round(1))  # from the lowest TFP to the highest
    [23.7 24.5 25.3]
    """
    require_positive(tol=tol)
    require_count(1, 10_000, max_iter=max_iter)
    newton = partial(_newton, max_iter=max_iter, factor=factor)
    if near is not None:
        for loosest in (ROUGH, CAREFUL):
            with suppress(ConvergenceError):
                return newton(calibration, carried_over(near, calibration), tol, loosest)
    for path, loosest in _approaches(calibration):
        try:
            guess = Guess(riskless_prices(path[0]))
            for simpler, harder in pairwise(path):
                guess = carried_over(newton(simpler, guess, FAR, loosest), harder)
            return newton(calibration, guess, tol, loosest)
        except ConvergenceError as error:
            failure = error
    raise failure


def _approaches(calibration: Calibration) -> Iterator[tuple[list[Calibration], float]]:
    """Sequences of economies that end in this one: a quick one, then more cautious ones."""
    sizes = [calibration.n_k]
    while sizes[0] > 2 * COARSE:
        sizes.insert(0, max(COARSE, sizes[0] // 10))
    grids = [replace(calibration, n_k=n_k) for n_k in sizes]
    riskless = [replace(grid, n_a=1) for grid in grids]
    states = sorted({min(FEW_STATES, calibration.n_a), calibration.n_a} - {1})
    yield [*riskless, *(replace(calibration, n_a=n_a) for n_a in states)], ROUGH
    yield [riskless[0], *grids], CAREFUL
    for start, steps in ((grids[0], 4), (calibration, 12)):
        risks = calibration.sigma_a * np.arange(1, steps + 1) / steps
        riskier = [replace(start, sigma_a=sigma_a) for sigma_a in risks]
        yield [replace(start, n_a=1), *riskier, calibration], CAREFUL


def _newton(
    m: Calibration, guess: Guess, tol: float, loosest: float, *, max_iter: int, factor: Factor
) -> Economy:
    """Newton's method in which V is as rough as the prices, and moves along with each step.

    `numerics.newton.find_root` can do neither, and takes 1.6 times as long on the draws.
    """
    economy, factored = economy_at(m, guess.x, guess.V, factor, loosest)
    if _gap(economy) < tol:  # these prices may be right while V is still rough
        economy, factored = economy_at(m, guess.x, economy.V, factor)
    slopes = guess.slopes if loosest == ROUGH and _gap(economy) < NEAR else None
    for _ in range(max_iter):
        if (gap := _gap(economy)) < tol:
            break
        slopes = slopes or sensitivity(economy, *factored)
        jacobian, dV = slopes
        if not np.isfinite(jacobian).all():
            break
        step = -np.linalg.solve(jacobian, economy.residual.ravel())
        step *= min(1, LONGEST_STEP / np.abs(step).max())
        V_tol = min(loosest, gap)  # both V's error and the next residual are about its square
        for _ in range(12):
            del factored  # its memory is needed again
            trial, factored = economy_at(m, *stepped(economy, step, dV), factor, max(V_tol, 1e-6))
            progress = float(np.linalg.norm(trial.residual) / np.linalg.norm(economy.residual))
            if progress < 1:
                break
            step /= 3
        else:
            break
        economy = trial
        if progress > FAST and progress * _gap(economy) > tol:
            slopes = None
    if (gap := _gap(economy)) < tol:
        return replace(economy, slopes=slopes)
    raise ConvergenceError(
        f"prices did not converge within {max_iter} iterations (residual {gap:.1e}, tolerance "
        f"{tol:.1e}; {economy.mass_at_cap:.0%} of households at the wealth cap): "
        "raise max_iter, n_k or k_max_multiple, or lower sigma_a"
    )


def _gap(economy: Economy) -> float:
    return float(np.abs(economy.residual).max())


def stepped(economy: Economy, step: Array, dV: Array) -> tuple[Array, Array]:
    """x after a step, and a guess of V there: its linear forecast, if that rises with wealth."""
    V = economy.V + (dV.reshape(-1, step.size) @ step).reshape(economy.V.shape)
    is_rising = np.all(V[1:] > V[:-1])
    return economy.x + step.reshape(economy.x.shape), V if is_rising else economy.V
