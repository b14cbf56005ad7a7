"""The second reading of the thesis's unemployment benefit.

Its text and its tax rate pay the unemployed 4.2% of mean earnings, as `Calibration` does.
The budget constraint of section 1.2.9 pays 4.2% of the wage w, where the employed earn w l. Mean l
is 11.58, so that benefit is far smaller.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hetmacro.krusell_smith.economy import Calibration
from hetmacro.numerics.errors import HetmacroError
from hetmacro.numerics.markov import stationary_law

_FLOOR_FACTORS = (1, 3, 10, 30)


def literal_benefit(economy: Calibration) -> Calibration:
    """The economy with `benefit_rate` paid on the wage per efficiency unit."""
    skills = stationary_law(np.array(economy.skill_transitions, dtype=float))
    mean_productivity = float(skills @ np.array(economy.productivity_levels))
    return replace(economy, benefit_rate=economy.benefit_rate / mean_productivity)


def under_literal_benefit(
    experiment: Callable[[Calibration], dict[str, float]], economy: Calibration
) -> tuple[dict[str, float], str]:
    """An experiment's results under the literal benefit, and a sentence on how they were had.

    So small a benefit can leave the utility of the unemployed undefined. We then raise
    `surplus_floor`, and if that does not help there are no results. The sentence says so.
    """
    obstacle = ""
    for factor in _FLOOR_FACTORS:
        try:
            literal = replace(
                literal_benefit(economy), surplus_floor=factor * economy.surplus_floor
            )
            results = experiment(literal)
        except HetmacroError as error:
            obstacle = obstacle or str(error)
            continue
        remark = f"The literal benefit is {literal.benefit_rate:.2%} of mean earnings."
        if obstacle:
            remark += (
                f" At these parameters it needs a `surplus_floor` of {literal.surplus_floor:g}, "
                f"because otherwise {obstacle}."
            )
        return results, remark
    return {}, f"The literal benefit does not apply at these parameters: {obstacle}."
