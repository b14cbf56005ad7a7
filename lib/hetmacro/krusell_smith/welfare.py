"""Welfare in percent of consumption above subsistence, to which V is proportional.

V already counts every future quarter. So the new economy's V at the old economy's distribution
includes the transition, to the accuracy of the new laws of motion.
"""

import numpy as np

from hetmacro.krusell_smith.bellman import value_at
from hetmacro.krusell_smith.equilibrium import Equilibrium
from hetmacro.krusell_smith.moments import quintile_masses
from hetmacro.krusell_smith.policies import cash_on_hand
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count


def values_compared(
    old: Equilibrium, new: Equilibrium, state: int, K: float
) -> tuple[Array, Array]:
    """V without and with a surprise reform, at the nodes of the old economy's histogram."""
    require(
        old.model.tastes[:4] == new.model.tastes[:4],
        "welfare compares economies with the same preferences: give the new one the old one's beta",
    )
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
    wealth = old.model.histogram + old.model.shift[:, None]
    before, after = (value_at(e.model, e.values, state, float(K), wealth)[0] for e in (old, new))
    return before, after


def _totals_by_quintile(old: Equilibrium, new: Equilibrium) -> Array:
    totals = np.zeros((2, 5))
    for state, K, D in old.history.snapshots:
        masses = quintile_masses(cash_on_hand(old, state, K), D)
        totals += [np.tensordot(masses, V) for V in values_compared(old, new, state, K)]
    return totals


def gain(old: Equilibrium, new: Equilibrium) -> float:
    """The rise in mean V when the reform arrives at a typical date of the old economy."""
    before, after = _totals_by_quintile(old, new).sum(axis=1)
    return float(100 * (after / before - 1))


def gain_by_quintile(old: Equilibrium, new: Equilibrium) -> Array:
    """`gain` within each quintile of wealth."""
    before, after = _totals_by_quintile(old, new)
    return 100 * (after / before - 1)


def long_run_value(equilibrium: Equilibrium) -> float:
    """Mean V in the economy's own sample. Comparing it across economies ignores the transition."""
    totals = _totals_by_quintile(equilibrium, equilibrium)
    return float(totals[0].sum() / len(equilibrium.history.snapshots))
