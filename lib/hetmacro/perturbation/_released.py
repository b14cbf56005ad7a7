"""Released names that have moved, put in their released places."""

from hetmacro.perturbation import evaluation, paths

vars(evaluation).update(
    simulate=paths.simulate,
    MAX_SIMULATED_AGENTS=paths.MAX_SIMULATED_AGENTS,
    MAX_SIMULATED_VALUES=paths.MAX_SIMULATED_VALUES,
)
