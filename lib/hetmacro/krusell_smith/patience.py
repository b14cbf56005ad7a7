"""Calibrating beta within the loop, so that it costs few more iterations than a given beta."""

import numpy as np

from hetmacro.krusell_smith.beliefs import Beliefs
from hetmacro.krusell_smith.simulation import History

_SUPPLY_SLOPE = 0.6  # roughly d beta / d log K at given prices, over 1 - beta


def toward_target(fitted: Beliefs, history: History, target: float, share: float) -> Beliefs:
    """Move beta toward the `target` for K / Y, and the laws to where capital will then be.

    `share` is capital's. Beta must make up for the lower return, and draw out the extra saving.
    """
    miss = float(np.log(target * history.output.mean() / history.K.mean()))
    response = (1 - share) * share / target + _SUPPLY_SLOPE * (1 - fitted.beta)
    beta = min(fitted.beta + response * miss, (1 + fitted.beta) / 2)
    return Beliefs(fitted.laws._replace(centre=fitted.laws.centre + miss / (1 - share)), beta)
