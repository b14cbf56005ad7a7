"""Released names that have moved, or that the solver does not use, put in their released places."""

import numpy as np

from hetmacro.krusell_smith import (
    acceleration,
    beliefs,
    clearing,
    economy,
    equilibrium,
    market,
    model,
    moments,
    paths,
    portfolio,
    preferences,
    simulation,
    solver,
)
from hetmacro.krusell_smith.beliefs import Beliefs, refitted
from hetmacro.krusell_smith.economy import Calibration
from hetmacro.krusell_smith.histogram import census_of, move_on
from hetmacro.krusell_smith.household import CHOICE_ROWS, IN_EQUITY, POLICY_ROWS, SAVED
from hetmacro.krusell_smith.laws import Laws
from hetmacro.krusell_smith.market import flattened, interpolated_gap, resolved_gap, resolver_of
from hetmacro.krusell_smith.model import Model, model_under
from hetmacro.krusell_smith.moments import _CUTS
from hetmacro.krusell_smith.patience import toward_target
from hetmacro.krusell_smith.population import Population
from hetmacro.krusell_smith.portfolio import MU_SLOPE, make_plans, savers_of
from hetmacro.krusell_smith.preferences import Preferences, curved_value, power
from hetmacro.krusell_smith.prices import Payout
from hetmacro.krusell_smith.primitives import firm_of, primitives_of
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.shocks import Shocks
from hetmacro.krusell_smith.simulation import History
from hetmacro.krusell_smith.starts import guessed_beliefs
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.compiling import kernel
from hetmacro.numerics.interpolation import locate
from hetmacro.numerics.jit import jit

_move_on = kernel(move_on)
_interpolated_gap = kernel(interpolated_gap)


def excess_demand(policy: Array, D: Array, leverage: float) -> float:
    """Bonds held less `leverage` times savings."""
    return float(np.vdot(D, (1 - leverage) * policy[:, SAVED] - policy[:, IN_EQUITY]))


def clear_by_table(model: Model, table: Array, s: int, K: float, D: Array) -> tuple[Array, float]:
    """The policy and the gap that `interpolated_gap` finds."""
    policy, stored = np.empty((POLICY_ROWS, D.size)), flattened(table[s])
    gap = _interpolated_gap(model.laws, model.firm.leverage, stored, K, D.ravel(), policy)
    return policy.reshape(-1, *D.shape).swapaxes(0, 1), gap


def clear_by_resolving(
    model: Model, values: Array, equity: Array, s: int, K: float, D: Array
) -> tuple[Array, float, int]:
    """The choices, the gap and the count of `resolved_gap`. Updates the guess `equity`."""
    policy, guess = np.empty((1, 1, CHOICE_ROWS, D.size)), equity.reshape(1, -1).copy()
    resolver = resolver_of(model, values)
    gap, solves = resolved_gap(model.firm, model.laws, resolver, guess, s, K, D.ravel(), policy)
    equity[:] = guess.reshape(equity.shape)
    return policy.reshape(-1, *D.shape).swapaxes(0, 1), gap, solves


_make_plans = kernel(make_plans)


def plan(
    tastes: Preferences,
    grid: Array,
    future: Array,
    odds: Array,
    survival: float,
    limit: float,
    access: int,
    guess: Array,
) -> Array:
    """One type's plan [node, CASH to MU_SLOPE], from its `future[s', node, column]`.

    `odds[s']` holds CHANCE, BOND and EXCESS, with the annuity in both returns.
    """
    savers = savers_of(grid, *(np.array([x]) for x in (0, survival, limit, access)))
    returns = np.array(odds) * [1, survival, survival]
    _make_plans(tastes, grid, future.transpose(2, 0, 1).copy(), returns, savers, guess)
    return savers.table[: MU_SLOPE + 1].T.copy()


def advance(model: Model, s: int, s_next: int, D: Array, policy: Array, paid: Payout) -> Array:
    """Next quarter's histogram, under a policy [type, row, node]."""
    D_next = np.empty(D.size)
    _move_on(census_of(model), s, s_next, D.ravel(), flattened(policy), paid, D_next)
    return D_next.reshape(D.shape)


def build_model(
    economy: Calibration,
    settings: Settings,
    shocks: Shocks,
    people: Population,
    laws: Laws,
    beta: float,
) -> Model:
    """`model_under`, with these shocks and people."""
    primitives = primitives_of(economy, settings)
    return model_under(
        primitives._replace(people=people, firm=firm_of(economy, shocks)), laws, beta
    )


def first_beliefs(economy: Calibration, shocks: Shocks) -> Beliefs:
    """`guessed_beliefs`, with these shocks."""
    return guessed_beliefs(economy, firm_of(economy, shocks))


def fitted_beliefs(economy: Calibration, held: Beliefs, history: History) -> Beliefs:
    """`refitted`, and then `toward_target` if beta is free."""
    fitted = refitted(held, history)
    if economy.beta is not None:
        return fitted._replace(beta=economy.beta)
    return toward_target(fitted, history, economy.capital_output, economy.capital_share)


def quintile_masses(cash: Array, D: Array) -> Array:
    """The histogram split by wealth into five of equal mass, as [quintile, type, node]."""
    order = np.argsort(cash, axis=None, kind="stable")
    ranks = np.r_[0, np.cumsum(D.ravel()[order])]
    masses = np.empty((5, D.size))
    for q, bounds in enumerate(zip((0, *_CUTS), (*_CUTS, np.inf), strict=True)):
        masses[q, order] = np.diff(np.clip(ranks, *bounds))
    return masses.reshape(5, *D.shape)


@jit
def curved(x: float, curvature: float) -> float:
    """x^(1 - curvature), or log x at curvature 1."""
    return np.log(x) if curvature == 1 else power(x, 1 - curvature)


@jit
def uncurved(u: float, curvature: float) -> float:
    """The inverse of `curved`."""
    return np.exp(u) if curvature == 1 else power(u, 1 / (1 - curvature))


@jit
def lifetime_value(tastes: Preferences, x: float, mu: float, survival: float) -> float:
    """V from today's surplus and tomorrow's certainty equivalent."""
    today, tomorrow = curved(max(x, tastes.floor), tastes.psi), curved(mu, tastes.psi)
    return uncurved(curved_value(tastes, x, today, tomorrow, survival), tastes.psi)


vars(beliefs).update(
    first_beliefs=first_beliefs,
    fitted_beliefs=fitted_beliefs,
    RegressionSearch=acceleration.RegressionSearch,
)
vars(economy).update(Economy=Calibration)
vars(equilibrium).update(METHODS=clearing.METHODS, solve=solver.solve, simulate=paths.simulate)
vars(market).update(
    excess_demand=excess_demand,
    clear_by_table=clear_by_table,
    clear_by_resolving=clear_by_resolving,
)
vars(model).update(build_model=build_model, firm_of=firm_of)
vars(moments).update(quintile_masses=quintile_masses)
vars(portfolio).update(plan=plan)
vars(preferences).update(
    locate=locate, curved=curved, uncurved=uncurved, lifetime_value=lifetime_value
)
vars(simulation).update(advance=advance)
