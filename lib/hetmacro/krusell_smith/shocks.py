"""The aggregate states, and the path of them that is simulated.

States run from best to worst: (high TFP, low depreciation), (high, high), (low, low), (low, high).
If depreciation has no shock of its own there are two: good and bad.
"""

from typing import NamedTuple

import numpy as np

from hetmacro.krusell_smith.economy import Calibration
from hetmacro.krusell_smith.settings import Settings
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.checks import require


class Shocks(NamedTuple):
    """For each state: its name, whether TFP is low (1) or high (0), TFP and depreciation."""

    names: tuple[str, ...]
    slump: IntArray
    tfp: Array
    depreciation: Array
    Pi: Array


def aggregate_shocks(economy: Calibration) -> Shocks:
    """The Markov chain of TFP and depreciation."""
    Pi = _two_states(economy.tfp_persistence)
    names: tuple[str, ...] = ("good", "bad")
    slump = worn = np.array([0, 1])
    if economy.depreciation_shock > 0 and not economy.shocks_correlated:
        Pi = np.kron(Pi, _two_states(economy.depreciation_persistence))
        names = tuple(
            f"{z} TFP, {d} depreciation" for z in ("high", "low") for d in ("low", "high")
        )
        slump, worn = np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1])
    tfp = 1 + economy.tfp_shock * (1.0 - 2 * slump)
    depreciation = economy.depreciation_mean + economy.depreciation_shock * (2.0 * worn - 1)
    return Shocks(names, slump, tfp, depreciation, Pi)


def _two_states(stay: float) -> Array:
    return np.array([[stay, 1 - stay], [1 - stay, stay]])


def mirrored_path(Pi: Array, settings: Settings) -> IntArray:
    """A burn-in and half the sample drawn at random, then that half with every shock flipped.

    Good and bad luck cancel in the sample, so its means hardly depend on the seed.
    """
    draws = np.random.default_rng(settings.seed).random(settings.burn_in + settings.periods // 2)
    successors = (draws[:, None, None] > np.cumsum(Pi, axis=1)[:, :-1]).sum(axis=2).tolist()
    states = [0]
    for successor in successors:
        states.append(successor[states[-1]])
    half = np.array(states[settings.burn_in + 1 :])
    sample = np.concatenate([half, len(Pi) - 1 - half])
    visits = np.bincount(sample, minlength=len(Pi)).min()
    require(
        visits >= 10,
        f"one aggregate state occurs only {visits} times in the sample, too few to fit its laws "
        "of motion: raise periods, or lower the persistence of the shocks",
    )
    return np.concatenate([states[1 : settings.burn_in + 1], sample])
