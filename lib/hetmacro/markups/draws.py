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
from hetmacro.markups.process import Process, shock_size
from hetmacro.markups.readings import Reading, three_readings
from hetmacro.markups.solver import Model, solve
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count, require_in
from hetmacro.numerics.errors import ParameterError, SolverError
from hetmacro.numerics.progress import progress

MOST_DRAWS = 100_000
TOLERANCE = 1e-6  # in a draw's log prices, far below the sampling error of a band


@dataclass(frozen=True, kw_only=True)
class Experiment:
    """All that a draw depends on. The `free` parameters are independent normals about the model.

    Each draw is solved as the `reading` reads it, and with `n_a_draws` TFP states if that is fewer
    than the model's. Its responses are then scaled to the model's own size of shock.
    """

    model: Model
    free: tuple[str, ...]
    standard_errors: tuple[float, ...]
    seed: int = 0
    quarters: int = 40
    quarter_length: float = 0.25
    reading: Reading = Reading()
    n_a_draws: int | None = None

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
        if self.n_a_draws is not None:
            require_count(2, 41, n_a_draws=self.n_a_draws)

    def solved_at(self, **values: Any) -> Model:
        """The model that is solved for a draw of these values."""
        n_a = min(self.model.n_a, self.n_a_draws or self.model.n_a)
        return self.reading.of(replace(self.model, n_a=n_a, **values))

    def responses(self, process: Process) -> dict[str, Array]:
        """The responses of such a model, to a shock of the full model's size."""
        sizes = shock_size(self.model), shock_size(self.solved_at())
        scale = sizes[0] / sizes[1] if sizes[1] else 1.0
        timing: dict[str, Any] = {"quarters": self.quarters, "quarter_length": self.quarter_length}
        return {name: scale * x for name, x in impulse_responses(process, **timing).items()}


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
    """The experiments behind Figures 7 and 8, from the parameters of their notebook.

    They are "ies", "ces", "ra", "ies_conjecture" and "ces_conjecture", on `n_k_draws` points.
    Given `n_a_draws`, there are also "ies_text", "ces_text" and "ra_text", on all `n_k` points.
    """
    p = parameters
    readings = three_readings(
        quarter_length=p["quarter_length"], conjectured_scale=p["conjectured_scale"]
    )
    require_count(10, 100_000, n_k_draws=p["n_k_draws"])
    values = {name: x for name, x in p.items() if name in PARAMETER_NAMES}

    def models(**changes: Any) -> dict[str, Model]:
        ies, ces, ra = three_models(**values | changes)
        return {"ies": ies, "ces": ces, "ra": ra}

    def planned(name: str, model: Model, reading: Reading) -> Experiment:
        return Experiment(
            model=model,
            free=ESTIMATED[name],
            standard_errors=tuple(p[f"{name}_standard_errors".removeprefix("ies_")]),
            seed=p["seed"],
            quarters=p["quarters"],
            quarter_length=reading.quarter_length,
            reading=reading,
            n_a_draws=p.get("n_a_draws"),
        )

    coarse = models(n_k=p["n_k_draws"])
    plans = {name: planned(name, model, readings["yearly"]) for name, model in coarse.items()}
    for name in ("ies", "ces"):
        slower = readings["conjecture"].of(coarse[name])
        plans[f"{name}_conjecture"] = planned(name, slower, readings["yearly"])
    if "n_a_draws" in p:
        for name, model in models().items():
            plans[f"{name}_text"] = planned(name, model, readings["text"])
    return plans


def make_draws(experiment: Experiment, numbers: Sequence[int]) -> Draws:
    """The draws with these numbers."""
    require_count(1, MOST_DRAWS, n_draws=len(numbers))
    _, near = solve(experiment.solved_at())
    return Draws.joined(_draw(experiment, i, near) for i in progress(numbers, "draws"))


def _draw(x: Experiment, number: int, near: Economy | None) -> Draws:
    rng = np.random.default_rng([x.seed, number])
    centre = [getattr(x.model, name) for name in x.free]
    inadmissible = unsolved = 0
    while inadmissible < 10_000 and unsolved < 20:
        values = dict(zip(x.free, rng.normal(centre, x.standard_errors).tolist(), strict=True))
        try:
            process, _ = solve(x.solved_at(**values), near, tol=TOLERANCE)
        except ParameterError as error:
            inadmissible, cause = inadmissible + 1, str(error)
        except SolverError as error:
            unsolved, cause = unsolved + 1, str(error)
        else:
            paths = x.responses(process)
            return Draws(*(np.array([y]) for y in (list(paths.values()), inadmissible, unsolved)))
    raise SolverError(f"draw {number} keeps failing, so lower the standard errors. Last, {cause}")
