"""What went wrong in a simulation, as errors that say what to change."""

import numpy as np

from hetmacro.krusell_smith.model import Model, no_tax_rate
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.simulation import History
from hetmacro.numerics.errors import AccuracyError, BracketError, ConvergenceError, SolverError

_CLEARED = 2e-5  # excess demand for bonds, over capital
_PREMIA = (1e-14, 0.1)  # per quarter; outside this range the search for a premium has run away
_MASS_AT_TOP = 1e-4  # of the wealth grid, in an answer
_RUNAWAY_MASS = 0.05  # there, at which a search is given up


def require_sensible(model: Model, history: History, iteration: int) -> None:
    """Stop a search whose simulation has broken down, or whose premium is running away."""
    if not _is_whole(history):
        K = history.K[np.isfinite(history.K)]
        if model.firm.tax_by_rule and np.all(K > 0):
            raise no_tax_rate(K.max(initial=np.exp(model.laws.centre)))
        raise SolverError(
            f"in iteration {iteration} households' savings turned negative: set capital_output "
            "nearer to the answer, lower damping, or check that incomes cover subsistence"
        )
    if _mass_at_top(history) > _RUNAWAY_MASS:
        raise _top_binds(history)
    if not (_PREMIA[0] < history.premium.mean() < _PREMIA[1] or _clears(history)):
        raise _not_clearing(history)


def not_converged(history: History, settings: Settings, residual: float) -> SolverError:
    """The error for a search that has used all its iterations."""
    if _mass_at_top(history) > _MASS_AT_TOP:
        return _top_binds(history)
    return ConvergenceError(
        f"the laws of motion did not converge in {settings.max_iter} iterations (residual "
        f"{residual:.1e}, tolerance {settings.tol:.1e}; largest excess demand for bonds "
        f"{np.abs(history.excess_demand).max():.1%} of capital): raise max_iter or burn_in, "
        "or lower damping"
    )


def require_accurate(model: Model, history: History, *, cleared: bool = True) -> None:
    """Require that wealth and capital stay on their grids, and that bonds clear at every date."""
    distance = np.abs(np.log(history.K) - model.laws.centre) / model.laws.reach
    if not (_is_whole(history) and distance.max() <= 2):
        raise AccuracyError(
            "along this path capital goes more than twice as far from its mean as households plan "
            "for: use shorter runs of good or bad states, or solve with more periods"
        )
    if _mass_at_top(history) > _MASS_AT_TOP:
        raise _top_binds(history)
    if cleared and not _clears(history):
        raise _not_clearing(history)


def _is_whole(history: History) -> bool:
    return bool(np.all(history.K_next > 0) and np.all(np.isfinite(history.bond_rate)))


def _clears(history: History) -> bool:
    return bool(np.abs(history.excess_demand).max() < _CLEARED)


def _mass_at_top(history: History) -> float:
    return float(np.array([snapshot.D[:, -1] for snapshot in history.snapshots]).sum(axis=1).max())


def _top_binds(history: History) -> AccuracyError:
    return AccuracyError(
        f"{_mass_at_top(history):.2%} of households reach the top of the wealth grid: "
        "raise wealth_max"
    )


def _not_clearing(history: History) -> BracketError:
    t = np.abs(history.excess_demand).argmax()
    excess = history.excess_demand[t]
    remedy = (
        "raise leverage, or let more households into equity (bond_only_states, participation_cost)"
        if excess > 0
        else "lower leverage or equity_only_share"
    )
    return BracketError(
        f"the bond market does not clear: at a premium of {100 * history.premium[t]:.3g}% a "
        f"quarter, excess demand for bonds is still {excess:.1%} of capital; {remedy}"
    )
