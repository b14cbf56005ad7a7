"""The conditions that define a risk-adjusted linearization.

Under an affine rule, shocks reach the states through K = (I - Lambda Psi)^-1 Sigma, and each
equation gains an entropy V, the cumulant of its row of (Gamma5 + Gamma6 Psi) K. The rule solves

    (a) mu = z        (b) xi + Gamma5 z + Gamma6 y + V = 0
    (c) d(xi + V)/dz + (Gamma5 + Gamma6 Psi) d(mu)/dz = 0

where d/dz lets y follow the rule and holds Psi fixed (Lopez, Lopez-Salido and Vazquez-Grande 2018).
Derivatives are complex steps, exact to rounding.
"""

from dataclasses import dataclass, replace

import numpy as np

from hetmacro.longrun.errors import ModelError
from hetmacro.longrun.model import Model, Rule, directions
from hetmacro.numerics.arrays import Array

STEP = 1e-30


def mean_and_impact(model: Model, points: Array, Psi: Array) -> tuple[Array, Array]:
    """mu and K: the states' expected values, and their response to each shock."""
    n_eps = len(model.shocks)
    moves = directions(model, Psi)
    # One call with no news, then with each shock alone, then with each state's surprise alone.
    eps = np.eye(1 + n_eps + model.n_z, n_eps, k=-1)
    calm = np.zeros((*moves.shape[:-2], 1 + n_eps, moves.shape[-1]))
    states = model.next_states(points[..., None, :], eps, np.concatenate([calm, moves], axis=-2))
    effects = (states[..., 1:, :] - states[..., :1, :]).mT
    Sigma, Lambda_Psi = effects[..., :n_eps], effects[..., n_eps:]
    try:
        return states[..., 0, :], np.linalg.solve(np.eye(model.n_z) - Lambda_Psi, Sigma)
    except np.linalg.LinAlgError:
        return states[..., 0, :], Sigma * np.nan


def coefficients_ahead(model: Model, points: Array) -> Array:
    """Gamma = [Gamma5, Gamma6] at the parameters of each point."""
    leads = 1j * STEP * np.eye(model.n_z + model.n_y, points.shape[-1])
    return model.exponents(points[..., None, :], leads).imag.mT / STEP


@dataclass(frozen=True, eq=False)
class Conditions:
    """A model with its matrix Gamma = [Gamma5, Gamma6], and a factor `risk` on the entropy.

    Gamma holds at the parameters of one rule. For points with others, use `at_parameters`.
    """

    model: Model
    Gamma: Array
    risk: float = 1.0

    def at_parameters(self, points: Array) -> "Conditions":
        """The conditions with a Gamma for each of these points, for use in `residuals`."""
        return replace(self, Gamma=coefficients_ahead(self.model, points))

    def on_states(self, Psi: Array) -> Array:
        """Gamma5 + Gamma6 Psi: how each equation loads on next period's states."""
        return self.Gamma[..., : self.model.n_z] + self.Gamma[..., self.model.n_z :] @ Psi

    def terms(self, points: Array, Psi: Array) -> tuple[Array, Array, Array]:
        """mu, xi and V at any points."""
        return self._terms(points, Psi, self.on_states(Psi))

    def residuals(self, points: Array, Psi: Array) -> Array:
        """(a), (b) and (c), one after the other along the last axis."""
        moved = points[..., None, :] + 1j * STEP * directions(self.model, Psi)
        on_states = self.on_states(Psi)
        mu, xi, V = self._terms(moved, Psi[..., None, :, :], on_states[..., None, :, :])
        variables = points[..., : self.Gamma.shape[-1], None]
        a = mu[..., 0, :].real - points[..., : self.model.n_z]
        b = (xi + V)[..., 0, :].real + (self.Gamma @ variables)[..., 0]
        c = ((xi + V).imag.mT + on_states @ mu.imag.mT) / STEP
        return np.concatenate([a, b, c.reshape(*b.shape[:-1], -1)], axis=-1)

    def pencil(self, rule: Rule) -> tuple[Array, Array]:
        """A and B in A E(z', y') = B (z, y), the equations linearized with Psi fixed inside V."""
        n_z, n = self.model.n_z, self.Gamma.shape[1]
        mu, xi, V = self.terms(rule.point + 1j * STEP * np.eye(n, len(rule.point)), rule.Psi)
        A = np.vstack([np.eye(n_z, n), self.Gamma])
        return A, np.vstack([mu.imag.T, -(xi + V).imag.T]) / STEP

    def _terms(self, points: Array, Psi: Array, on_states: Array) -> tuple[Array, Array, Array]:
        mu, K = mean_and_impact(self.model, points, Psi)
        xi = self.model.exponents(points, np.zeros(points.shape[-1]))
        return mu, xi, self.risk * self.model.entropy(on_states @ K, points)


def conditions(rule: Rule) -> Conditions:
    """Read Gamma off the model's equations, after checking their form near the rule."""
    model, point = rule.model, rule.point
    with np.errstate(all="ignore"):
        found = Conditions(model, coefficients_ahead(model, point))
        _require_finite_terms(found, rule)
        nudge = np.random.default_rng(0).uniform(0.5, 1, len(point))
        nudge[model.n_z + model.n_y :] = 0
        _require_linear_equations(found, point, nudge)
        _require_linear_transition(model, point, nudge)
        _require_smooth(found, rule, nudge)
    return found


def _require_finite_terms(found: Conditions, rule: Rule) -> None:
    mu, xi, V = found.terms(rule.point, rule.Psi)
    labels = rule.model.labels
    if len(bad := np.flatnonzero(~np.isfinite(np.concatenate([mu, xi])))):
        raise ModelError(f"{labels[bad[0]]} is not finite at the guess: change the guess")
    if not np.isfinite(V).all():
        raise ModelError(
            "the entropy is not finite at the guess: I - Lambda Psi is singular there, "
            "or the cumulant is undefined"
        )


def _require_linear_equations(found: Conditions, point: Array, nudge: Array) -> None:
    nearby = point + 1e-4 * nudge * np.abs(point).clip(1e-3)
    still, moved = found.model.exponents(nearby, np.array([0 * nudge, nudge]))
    linear = found.Gamma @ nudge[: found.Gamma.shape[1]]
    if len(bad := np.flatnonzero(~np.isclose(moved, still + linear, rtol=1e-11, atol=1e-10))):
        raise ModelError(
            f"equation {bad[0] + 1} is not linear in `ahead` with constant coefficients: "
            "define the nonlinear term as a jump of its own"
        )


def _require_linear_transition(model: Model, point: Array, nudge: Array) -> None:
    size = np.array([[0.0], [1.0], [-2.0]])
    eps = np.linspace(0.5, 1, len(model.shocks))
    still, up, down = model.next_states(point, size * eps, size * nudge)
    if len(bad := np.flatnonzero(~np.isclose(2 * up + down, 3 * still, rtol=1e-10, atol=1e-10))):
        raise ModelError(f"the law of {model.states[bad[0]]} is not linear in `eps` and `surprise`")


def _require_smooth(found: Conditions, rule: Rule, nudge: Array) -> None:
    move = nudge * np.abs(rule.point).clip(1e-3)
    steps = np.array([[1e-6], [-1e-6], [1j * STEP]])
    up, down, exact = np.hstack(found.terms(rule.point + steps * move, rule.Psi))
    slope = (up - down).real / 2e-6
    rounding = 1e-7 * (1 + np.abs(up))
    if not np.allclose(exact.imag / STEP, slope, rtol=1e-3, atol=rounding):
        raise ModelError(
            "the model's functions are not smooth at the guess, or drop imaginary parts: "
            "write them without abs, max or real"
        )
