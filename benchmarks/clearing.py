"""Chapter 3's economy: stored policies against the classical algorithm, to the same laws.

The classical algorithm solves households again at each trial premium. It shares everything else
with ours: the compiled household, the grids, the sample, the accelerated update and the stopping
rule. Each run starts cold. It is our own baseline, and no outside peer. Bakota's algorithm is timed
alongside, and so are the other two chapters, as a user solves them: with the check of the grids.
"""

from _timing import conclude, medians, peak_memory_mb, require_agreement

# isort: split
from functools import partial

import numpy as np

from hetmacro.krusell_smith.calibrations import CLEARING, LEVERAGE, TAXATION
from hetmacro.krusell_smith.equilibrium import solve
from hetmacro.krusell_smith.settings import Settings

UNCHECKED = Settings(grid_tol=None)  # the check of the grids is no part of any of the algorithms
TASKS = {
    "ours": partial(solve, CLEARING, UNCHECKED),
    "peer": partial(solve, CLEARING, UNCHECKED, method="resolved"),
    "broyden": partial(solve, CLEARING, UNCHECKED, method="broyden"),
    "leverage": partial(solve, LEVERAGE),
    "taxation": partial(solve, TAXATION),
}


def main() -> None:
    answers = {name: task() for name, task in TASKS.items()}
    for name, x in answers.items():
        solves = sum(step.solves for step in x.iterations)
        print(f"{name}: {len(x.iterations)} iterations, {solves:,} household solves")

    ours = answers["ours"].laws
    for name in ("peer", "broyden"):
        laws = answers[name].laws.around(ours.centre, ours.reach)
        capital, premium = np.abs(laws.capital - ours.capital), np.abs(laws.premium - ours.premium)
        require_agreement(f"ours and {name}: laws for capital", capital.max(), 1e-4)
        require_agreement(f"ours and {name}: log premia", premium[:, 0].max(), 2e-3)
        require_agreement(f"ours and {name}: their slopes", premium[:, 1].max(), 2e-2)

    seconds = dict(zip(TASKS, medians(*TASKS.values()), strict=True))
    conclude(**seconds, memory_mb=peak_memory_mb())


if __name__ == "__main__":
    main()
