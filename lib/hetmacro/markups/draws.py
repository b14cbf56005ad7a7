"""Monte Carlo bands for impulse responses, as in Appendix A.3.

Draw i has a random stream of its own, and its solution starts from that of the point estimates.
So it is the same whichever other draws are made, and in whatever order.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from hetmacro.markups.calibration import ESTIMATED, PARAMETER_NAMES, three_models
from hetmacro.markups.impulse import impulse_responses
from hetmacro.markups.markets import Economy
from hetmacro.markups.solver import Model, solve
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count, require_in
from hetmacro.numerics.errors import ParameterError, SolverError
from hetmacro.numerics.progress import progress

MOST_DRAWS = 100_000
TOLERANCE = 1e-6  # in a draw's log prices, far below the sampling error of a band


@dataclass(frozen=True, kw_only=True)
class Experiment:
    """All that a draw depends on. The `free` parameters are independent normals about the model."""

    model: Model
    free: tuple[str, ...]
    standard_errors: tuple[float, ...]
    seed: int = 0
    quarters: int = 40
    quarter_length: float = 0.25

    def __post_init__(self) -> None:
        require(
            len(self.standard_errors) == len(self.free),
            f"give {len(self.free)} standard errors, for {', '.join(self.free)}",
        )
        for error in self.standard_errors:
            require_in("[0, 100]", standard_errors=error)
        require_count(0, 2**63 - 1, seed=self.seed)
        require_count(1, 400, quarters=self.quarters)
        require_in("(0, 10]", quarter_length=self.quarter_length)


class Draws(NamedTuple):
    """`responses[draw, aggregate, quarter]`, and the tries that each draw had to discard.

    A try is `inadmissible` if its parameters are impossible, and `unsolved` if the solver fails.
    """

    responses: Array
    inadmissible: Array
    unsolved: Array

    @classmethod
    def joined(cls, parts: Iterable[Self]) -> Self:
        """Several sets of draws, one after another."""
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def band(self) -> Array:
        """The 5th and 95th percentiles, indexed [end, aggregate, quarter]."""
        return np.quantile(self.responses, [0.05, 0.95], axis=0)


def experiments(parameters: Mapping[str, Any]) -> dict[str, Experiment]:
    """The five experiments behind Figures 7 and 8, from the parameters of their notebook."""
    p = parameters
    require_in("(0, 1000]", conjectured_scale=p["conjectured_scale"])
    require_count(10, 100_000, n_k_draws=p["n_k_draws"])
    values = {name: x for name, x in p.items() if name in PARAMETER_NAMES}
    ies, ces, ra = three_models(**values | {"n_k": p["n_k_draws"]})
    models: dict[tuple[str, str], Model] = {("ies", ""): ies, ("ces", ""): ces, ("ra", ""): ra}
    for name, model in {"ies": ies, "ces": ces}.items():
        models[name, "_conjecture"] = replace(model, lambda_scale=p["conjectured_scale"])
    return {
        name + reading: Experiment(
            model=model,
            free=ESTIMATED[name],
            standard_errors=tuple(p[f"{name}_standard_errors".removeprefix("ies_")]),
            seed=p["seed"],
            quarters=p["quarters"],
            quarter_length=p["quarter_length"],
        )
        for (name, reading), model in models.items()
    }


def make_draws(experiment: Experiment, numbers: Sequence[int]) -> Draws:
    """The draws with these numbers."""
    require_count(1, MOST_DRAWS, n_draws=len(numbers))
    _, near = solve(experiment.model)
    return Draws.joined(_draw(experiment, i, near) for i in progress(numbers, "draws"))


def _draw(x: Experiment, number: int, near: Economy | None) -> Draws:
    rng = np.random.default_rng([x.seed, number])
    centre = [getattr(x.model, name) for name in x.free]
    inadmissible = unsolved = 0
    while inadmissible < 10_000 and unsolved < 20:
        values = dict(zip(x.free, rng.normal(centre, x.standard_errors).tolist(), strict=True))
        try:
            process, _ = solve(replace(x.model, **values), near, tol=TOLERANCE)
        except ParameterError as error:
            inadmissible, cause = inadmissible + 1, str(error)
        except SolverError as error:
            unsolved, cause = unsolved + 1, str(error)
        else:
            paths = impulse_responses(process, quarters=x.quarters, quarter_length=x.quarter_length)
            return Draws(*(np.array([y]) for y in (list(paths.values()), inadmissible, unsolved)))
    raise SolverError(f"draw {number} keeps failing, so lower the standard errors. Last, {cause}")
