"""Responses to a rise in TFP, (A.24) and (A.26), with the signs of the exponents corrected."""

import numpy as np

from hetmacro.markups.process import FLOWS, Process
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require_count, require_positive


def impulse_responses(
    process: Process, *, quarters: int = 40, quarter_length: float = 0.25
) -> dict[str, Array]:
    """The responses to a rise in TFP of about one standard deviation.

    As in the paper, that of a flow (Y, L, C, I) is averaged over all the time since the shock.

    Parameters
    ----------
    process
        The aggregates, as in `Process.of(solve(calibration))`.
    quarters
        The length of the responses.
    quarter_length
        A quarter, in the model's unit of time.

    Returns
    -------
    dict
        Each aggregate's response after 1, 2, ... quarters, as a fraction of its mean.
    """
    require_count(1, 4000, quarters=quarters)
    require_positive(quarter_length=quarter_length)
    names = tuple(process.aggregates)
    weights = process.weights
    X = process.deviations(names)
    P, over_a_quarter, _ = process.integrals(X, quarter_length)
    moved = np.bincount(process.shocked, weights, len(weights)) - weights
    levels, sums = np.empty((2, quarters, len(names)))
    for t in range(quarters):
        sums[t] = moved @ over_a_quarter
        moved = moved @ P
        levels[t] = moved @ X
    averages = sums.cumsum(axis=0) / (quarter_length * np.arange(1, quarters + 1)[:, None])
    return {x: (averages if x in FLOWS else levels)[:, i] for i, x in enumerate(names)}
