"""Welfare in percent of consumption above subsistence, to which V is proportional.

V already counts every future quarter. So the new economy's V at the old economy's distribution
includes the transition, to the accuracy of the new laws of motion.
"""

import numpy as np

from hetmacro.krusell_smith.bellman import value_at
from hetmacro.krusell_smith.equilibrium import Equilibrium
from hetmacro.krusell_smith.moments import cash_and_mass, totals_by_rank
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count


def _require_same_preferences(old: Equilibrium, new: Equilibrium) -> None:
    before, after = old.model.tastes, new.model.tastes
    require(
        before._replace(floor=after.floor, fee=after.fee) == after,
        "welfare compares economies with the same preferences: give the new one the old one's beta",
    )


def values_compared(
    old: Equilibrium, new: Equilibrium, state: int, K: float
) -> tuple[Array, Array]:
    """V without and with a surprise reform, at the nodes of the old economy's histogram."""
    _require_same_preferences(old, new)
    require(
        old.model.people.mass.shape == new.model.people.mass.shape,
        "welfare compares economies with the same aggregate states and household types",
    )
    require_count(0, len(old.values) - 1, state=state)
    require(
        abs(np.log(K) - new.laws.centre) <= 2 * new.laws.reach,
        f"the reform moves capital too far for its laws of motion to be trusted at K = {K:.3g}: "
        "compare a smaller reform",
    )
    return _values_on(old, old, state, K), _values_on(new, old, state, K)


def _values_on(economy: Equilibrium, grid_of: Equilibrium, state: int, K: float) -> Array:
    """One economy's V, in units of the surplus, at the nodes of another's histogram."""
    wealth = grid_of.model.histogram + grid_of.model.shift[:, None]
    V = value_at(economy.model, economy.values, state, float(K), wealth)[0]
    return V ** (1 / _degree_of_value(economy)[:, None])


def _degree_of_value(equilibrium: Equilibrium) -> Array:
    """The elasticity of each type's V to all its future surpluses.

    It is one, except under log utility with deaths, where the weights on the future sum to less.
    """
    people = equilibrium.model.people
    beta = equilibrium.beta
    if equilibrium.model.tastes.psi != 1:
        return np.ones(len(people.survival))
    discounting = beta * people.survival[:, None] * people.moves[0, 0]
    today = np.full(len(discounting), 1 - beta)
    return np.linalg.solve(np.eye(len(today)) - discounting, today)


def _totals_by_quintile(old: Equilibrium, new: Equilibrium) -> Array:
    values = np.array([values_compared(old, new, s, K) for s, K, _ in old.history.snapshots])
    cash, D = cash_and_mass(old)
    return np.array([totals_by_rank(cash, D, V).sum(axis=0) for V in values.swapaxes(0, 1)])


def gain(old: Equilibrium, new: Equilibrium) -> float:
    """The rise in mean V when the reform arrives at a typical date of the old economy.

    Parameters
    ----------
    old
        The equilibrium before a reform.
    new
        The one after it, with the same preferences.

    Returns
    -------
    float
        The gain with the transition, in percent of consumption above subsistence.
    """
    before, after = _totals_by_quintile(old, new).sum(axis=1)
    return float(100 * (after / before - 1))


def gain_by_quintile(old: Equilibrium, new: Equilibrium) -> Array:
    """`gain` within each quintile of wealth."""
    before, after = _totals_by_quintile(old, new)
    return 100 * (after / before - 1)


def long_run_value(equilibrium: Equilibrium) -> float:
    """Mean V in the economy's own sample. Comparing it across economies ignores the transition."""
    snapshots = equilibrium.history.snapshots
    means = [np.vdot(D, _values_on(equilibrium, equilibrium, s, K)) for s, K, D in snapshots]
    return float(np.mean(means))


def long_run_gain(old: Equilibrium, new: Equilibrium) -> float:
    """The rise in `long_run_value`: each economy at its own distribution, with no transition.

    Parameters
    ----------
    old
        The equilibrium before a reform.
    new
        The one after it, with the same preferences.

    Returns
    -------
    float
        The gain, in percent of consumption above subsistence.
    """
    _require_same_preferences(old, new)
    return 100 * (long_run_value(new) / long_run_value(old) - 1)
