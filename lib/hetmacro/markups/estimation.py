"""The method of moments (A.21), with the model's moments computed exactly."""

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np

from hetmacro.markups.calibration import LAMBDAS, Calibration
from hetmacro.markups.inference import Inference, whitening
from hetmacro.markups.markets import Economy
from hetmacro.markups.moments import CYCLE, WEALTH, model_moments
from hetmacro.markups.process import Process
from hetmacro.markups.readings import Reading
from hetmacro.markups.sample import Targets
from hetmacro.markups.search import Minimum, Residuals, minimize_squares
from hetmacro.markups.shortcuts import Neighbourhood
from hetmacro.markups.solver import Model, solve
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count
from hetmacro.numerics.errors import HetmacroError
from hetmacro.numerics.progress import progress


class Range(NamedTuple):
    """The interval searched. The search moves the log of the distance from `origin`."""

    low: float
    high: float
    origin: float = 0.0


RANGES = {
    **dict.fromkeys(LAMBDAS, Range(0.001, 5.0)),
    "rho_a": Range(0.3, 0.995, origin=1.0),
    "sigma_a": Range(0.001, 0.1),
    "gamma": Range(0.01, 10.0),
    "frisch": Range(0.1, 10.0),
    "theta": Range(1.02, 20.0, origin=1.0),
}
STEP = 0.02  # of differences in z: long enough to step over the kinks that a grid leaves
AT_BOUND = 0.01  # the distance in z within which an estimate counts as at the end of its range
SAME_FIT = 0.1  # a difference in J that does not call for another search


class Problem:
    """The distance between a model's moments and the targets, as its `free` parameters vary.

    They are measured by z, the log of each one's distance from the origin of its range. With a
    `reading`, models are in the printed units and are solved as it reads them, in its own quarters.
    """

    def __init__(
        self,
        model: Model,
        free: Sequence[str],
        targets: Targets,
        *,
        quarter_length: float = 0.25,
        hp_lambda: float = 1600.0,
        reading: Reading | None = None,
    ) -> None:
        for name in free:
            require(name in RANGES and hasattr(model, name), f"{name} cannot be estimated here")
        has_wealth = isinstance(model, Calibration)
        available = {*CYCLE, *(WEALTH if has_wealth else ())}
        require(set(targets.moments) <= available, "the targets hold a moment that the model lacks")
        require(
            0 < len(free) <= len(targets.moments), "free from 1 to as many parameters as moments"
        )
        self.model = model
        self.free = tuple(free)
        self.targets = targets
        self.reading = reading or Reading(quarter_length=quarter_length)
        self._sampling = {"quarter_length": self.reading.quarter_length, "hp_lambda": hp_lambda}
        self._whitening = whitening(targets.covariance)
        self._near: Economy | None = None
        self.low, self.high, self.origin = np.array([RANGES[name] for name in free]).T
        self.bounds = np.sort(np.log(np.abs([self.low - self.origin, self.high - self.origin])), 0)

    def with_states(self, n_a: int) -> Self:
        """The same problem, with at most this many TFP states."""
        simpler = copy(self)
        simpler.model = replace(self.model, n_a=min(n_a, self.model.n_a))
        simpler._near = None
        return simpler

    def z(self, model: Model) -> Array:
        """The coordinates of a model, moved inside the ranges."""
        values = np.clip([getattr(model, name) for name in self.free], self.low, self.high)
        return np.clip(np.log(np.abs(values - self.origin)), *self.bounds)

    def at(self, z: Array) -> Model:
        """The model with these coordinates."""
        values = self.origin + np.sign(self.low - self.origin) * np.exp(z)
        changes: dict[str, Any] = dict(zip(self.free, values.tolist(), strict=True))
        return replace(self.model, **changes)

    def moments(self, model: Model, tol: float = 1e-9) -> dict[str, float]:
        """A model's moments, with its log prices solved to `tol`."""
        read, last = self.reading.of(model), self._near
        if last and last.calibration == read and np.abs(last.residual).max() < tol:
            process = Process.of(last)
        else:
            process, self._near = solve(read, last, tol=tol)
        return model_moments(process, **self._sampling)

    def errors(self, model: Model, tol: float = 1e-9) -> Array:
        """Its moments less the targets."""
        return self._less_targets(self.moments(model, tol))

    def _less_targets(self, moments: dict[str, float]) -> Array:
        return np.array([moments[name] - x for name, x in self.targets.moments.items()])

    def residuals(self, z: Array, tol: float = 1e-9) -> Array:
        """Errors scaled so that their squares sum to J; infinite if the model has no solution."""
        try:
            return self._whitening @ self.errors(self.at(z), tol)
        except HetmacroError:
            return np.full(len(self._whitening), np.inf)

    def residuals_near(self, z: Array, tol: float = 1e-9) -> Residuals:
        """A cheaper `residuals`, which is right to first order in the distance from z."""
        self.moments(self.at(z), tol)
        if self._near is None:  # the representative household is cheap as it is
            return self.residuals
        neighbourhood = Neighbourhood(self._near)

        def residuals(other: Array) -> Array:
            try:
                model: Any = self.reading.of(self.at(other))
                moments = model_moments(Process.of(neighbourhood.at(model)), **self._sampling)
            except HetmacroError:
                return self.residuals(other, tol)
            return self._whitening @ self._less_targets(moments)

        return residuals

    def objective(self, z: Array) -> float:
        """J at these coordinates."""
        return float(np.sum(self.residuals(z) ** 2))

    def objective_from_afar(self, z: Array) -> float:
        """The same, and quicker if the last model that was solved is far from this one."""
        self._near = None
        return self.objective(z)

    def inference(self, model: Model, n_a_slopes: int | None = None) -> Inference:
        """Tests at a model's parameters.

        The Jacobian is with respect to z, and is taken with `n_a_slopes` TFP states if given.
        """
        z = self.z(model)
        posed = self.with_states(n_a_slopes) if n_a_slopes else self
        jacobian = np.column_stack([posed._slope(z, dz) for dz in STEP * np.eye(len(z))])
        self._near = posed._near
        at_bound = np.abs(z - self.bounds).min(axis=0) < AT_BOUND
        return Inference(self.errors(model), jacobian, self.targets.covariance, at_bound)

    def _slope(self, z: Array, dz: Array) -> Array:
        """A central difference, or one-sided at the edge of what can be solved.

        If neither side can be solved it is zero, so that the parameter counts as unidentified.
        """
        for ahead, behind in ((1, 1), (1, 0), (0, 1)):
            with suppress(HetmacroError):
                rise = self.errors(self.at(z + ahead * dz)) - self.errors(self.at(z - behind * dz))
                return rise / ((ahead + behind) * STEP)
        return np.zeros(len(self.targets.moments))


@dataclass(frozen=True)
class Estimate:
    """The best `model` found, the J reached from each start, and whether its search `converged`."""

    problem: Problem
    model: Model
    inference: Inference
    j_by_start: list[float]
    converged: bool

    @property
    def values(self) -> Array:
        """The estimates, in the order of `problem.free`."""
        return np.array([getattr(self.model, name) for name in self.problem.free])

    @property
    def standard_errors(self) -> Array:
        """Their standard errors, in their own units."""
        return self.inference.standard_errors * np.abs(self.values - self.problem.origin)


def estimate(
    problem: Problem,
    starts: Sequence[Model],
    *,
    resolution: float = 0.005,
    max_steps: int = 100,
    n_a_search: int | None = None,
) -> Estimate:
    """Search from each start, on a lattice in z of spacing `resolution`; keep the lowest J.

    With `n_a_search`, the searches use that few TFP states. Their ends are judged with all the
    model's states, with which the best search goes on, and the slopes are taken, if it matters.
    """
    require(starts, "the estimation needs at least one start")
    if n_a_search is not None:
        require_count(2, 41, n_a_search=n_a_search)
    scout = problem.with_states(n_a_search) if n_a_search else problem

    def search(posed: Problem, z: Array) -> Minimum:
        posed.moments(posed.at(z))  # a start that cannot be solved is an error, not a bad fit
        tol = max(2e-4 * resolution, 1e-9)
        return minimize_squares(
            partial(posed.residuals, tol=tol),
            z,
            posed.bounds,
            resolution=resolution,
            max_steps=max_steps,
            near=partial(posed.residuals_near, tol=tol),
        )

    def judged(end: Minimum, start: Array) -> Minimum:
        found = end._replace(value=problem.objective_from_afar(end.z))
        if abs(found.value - end.value) <= SAME_FIT:
            return found
        unmoved = Minimum(start, problem.objective_from_afar(start), end.converged)
        return min(found, unmoved, key=lambda minimum: minimum.value)

    origins = [problem.z(start) for start in starts]
    minima = ends = [search(scout, z) for z in progress(origins, "starts")]
    if scout is not problem:
        minima = [judged(end, start) for end, start in zip(ends, origins, strict=True)]
    best = min(range(len(minima)), key=lambda i: minima[i].value)
    few_will_do = abs(ends[best].value - minima[best].value) <= SAME_FIT
    if not few_will_do:
        minima[best] = search(problem, minima[best].z)
    model = problem.at(minima[best].z)
    j_by_start = [minimum.value for minimum in minima]
    inference = problem.inference(model, n_a_search if few_will_do else None)
    return Estimate(problem, model, inference, j_by_start, minima[best].converged)
