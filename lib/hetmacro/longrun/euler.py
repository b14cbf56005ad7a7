"""The exact Euler equations of the two-type economy, for a global solution.

A state is (W, x, s2), with W type 1's share of wealth after transfers. A *policy* holds four
numbers for a state: omega_1, omega_2, r and d = alpha_1 - alpha_2. Market clearing gives the rest.
Arrays are indexed by state and then by quadrature point.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from hetmacro.longrun.conditions import STEP
from hetmacro.longrun.economy import SHOCKS, STATES, Calibration
from hetmacro.longrun.model import Variables
from hetmacro.longrun.population import Population
from hetmacro.longrun.portfolio_form import log_discount_factor
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.chebyshev import Axis
from hetmacro.numerics.quadrature import gauss_hermite

PADDING = (0.005, 0.5)


def stretched(W: Array) -> Array:
    """The coordinate in which policies are polynomials: log odds, padded to be finite at 0 and 1.

    It puts more nodes near W = 0. If type 1 is much the bolder, its omega rises steeply there.
    """
    return np.log((W + PADDING[0]) / (1 - W + PADDING[1]))


def unstretched(coordinate: Array) -> Array:
    return (1 + sum(PADDING)) / (1 + np.exp(-coordinate)) - PADDING[0]


def clearing(W: Array, policy: Array) -> tuple[Array, Array, Array]:
    """The price-dividend ratio, type 1's share of savings, and both portfolio weights."""
    consumed = W * np.exp(-policy[0]), (1 - W) * np.exp(-policy[1])
    dividend = consumed[0] + consumed[1]  # over wealth
    a = (W - consumed[0]) / (1 - dividend)
    return 1 / dividend - 1, a, np.array([1 + (1 - a) * policy[3], 1 - a * policy[3]])


@dataclass(frozen=True, eq=False)
class Tomorrow:
    """Next period at each quadrature point: the share W, and omega_i with its slope in W."""

    W: Array
    omega: Array
    slope: Array


@dataclass(frozen=True, eq=False)
class EulerEquations:
    """The equations at some states, for policies that are polynomials on the three axes."""

    economy: Calibration
    population: Population
    axes: tuple[Axis, Axis, Axis]
    n_quad: int
    states: Array  # rows W, x, s2

    @cached_property
    def quadrature(self) -> tuple[Array, Array]:
        """Shocks and their probabilities. A shock that moves nothing gets one point."""
        sizes = (self.economy.sigma_y, self.economy.sigma_x, self.economy.vol_of_vol)
        nodes, weights = zip(*(gauss_hermite(self.n_quad if s else 1) for s in sizes), strict=True)
        return np.array(list(product(*nodes))), np.prod(list(product(*weights)), axis=1)

    @cached_property
    def endowment(self) -> dict[str, Array]:
        """Next period's g, x and s2."""
        now = Variables({name: k for k, name in enumerate(STATES)}, self.states.T[:, None])
        eps = Variables({name: k for k, name in enumerate(SHOCKS)}, self.quadrature[0])
        return self.economy.transition(now, eps)

    @cached_property
    def exogenous_weights(self) -> Array:
        """The weight of each (x, s2) node in next period's policy."""
        x, s2 = (
            self.axes[1].weights(self.endowment["x"]),
            self.axes[2].weights(self.endowment["s2"]),
        )
        return (x[..., :, None] * s2[..., None, :]).reshape(*x.shape[:-1], -1)

    def expect(self, values: Array) -> Array:
        return values @ self.quadrature[1]

    def returns(self, policy: Array, W: Array, omega: Array) -> tuple[Array, Array, Array]:
        """Given tomorrow's W and omega_i: the stock's return, the portfolios', and the share w'."""
        Q, a, alpha = clearing(self.states[0, :, None], policy[..., None])
        payoff = 1 / (W * np.exp(-omega[0]) + (1 - W) * np.exp(-omega[1]))  # 1 + Q'
        R = np.exp(policy[2, :, None])
        R_q = self._growth * payoff / Q
        R_p = R + alpha * (R_q - R)
        return R_q, R_p, a * R_p[0] / R_q

    def tomorrow(self, policy: Array, nodal: Array) -> Tomorrow:
        """Solve for W', which depends on the stock's return, which depends on W'.

        `nodal` is the policy at the collocation nodes. Where there is no solution, W' is NaN.
        """
        axis = self.axes[0]
        omega = nodal[:2].reshape(2, axis.n, -1)
        rows = np.concatenate([omega, axis.derivative @ omega])
        along_W = np.tensordot(self.exogenous_weights, rows, axes=(-1, -1))
        W = np.broadcast_to(self.states[0, :, None], along_W.shape[:2])
        for _ in range(20):
            values = np.einsum("sqfw,sqw->fsq", along_W, axis.weights(stretched(W)))
            ahead = Tomorrow(W, values[:2], values[2:] * stretched(W + 1j * STEP).imag / STEP)
            step = self._wealth_gap(policy, ahead, ahead.omega) / self._gap_slope(policy, ahead)
            if axis.n == 1 or not np.abs(step).max() > 1e-14:
                return ahead
            W = W - step
        return Tomorrow(W * np.nan, ahead.omega * np.nan, ahead.slope)

    def integrands(self, policy: Array, W: Array, omega: Array) -> Array:
        """M_i R_p,i - 1 and M_i (R_q - R) for both types. Each should have mean zero."""
        R_q, R_p, _ = self.returns(policy, W, omega)
        types = zip(
            self._preferences,
            self.population.gamma,
            policy[:2, :, None],
            omega,
            np.log(R_p),
            strict=True,
        )
        M = np.exp([log_discount_factor(*own) for own in types])
        return np.concatenate([M * R_p - 1, M * (R_q - np.exp(policy[2, :, None]))])

    def residuals(self, policy: Array, nodal: Array) -> Array:
        ahead = self.tomorrow(policy, nodal)
        return self.expect(self.integrands(policy, ahead.W, ahead.omega))

    def jacobian(self, nodal: Array) -> Array:
        """Of the residuals at the nodes, by the chain rule on six complex steps.

        A nodal value acts on its own node's equations directly, and on every node's through
        tomorrow's omega_i, in proportion to its interpolation weight there.
        """
        ahead = self.tomorrow(nodal, nodal)
        n = nodal.shape[1]
        gap_slope = self._gap_slope(nodal, ahead)
        on_W = self.axes[0].weights(stretched(ahead.W))
        jacobian = np.zeros((4, n, 4, n))

        def effect(policy: Array, omega: Array) -> Array:
            dW = -1j * self._wealth_gap(policy, ahead, omega).imag / gap_slope
            return self.integrands(policy, ahead.W + dW, omega + ahead.slope * dW).imag / STEP

        for k, unit in enumerate(1j * STEP * np.eye(4)):
            direct = effect(nodal + unit[:, None], ahead.omega)
            jacobian[:, range(n), k, range(n)] = self.expect(direct)
        for k, unit in enumerate(1j * STEP * np.eye(2)):
            weighted = effect(nodal, ahead.omega + unit[:, None, None]) * self.quadrature[1]
            spread = (weighted[..., None] * on_W).mT @ self.exogenous_weights
            jacobian[:, :, k] += spread.reshape(4, n, n)
        return jacobian.reshape(4 * n, 4 * n)

    @cached_property
    def _preferences(self) -> list[Calibration]:
        return self.population.preferences(self.economy)

    @cached_property
    def _growth(self) -> Array:
        return np.exp(self.economy.mu_y + self.endowment["g"])

    def _wealth_gap(self, policy: Array, ahead: Tomorrow, omega: Array, dW: complex = 0) -> Array:
        """The share that returns and transfers deliver, less the one assumed."""
        w = self.returns(policy, ahead.W + dW, omega + ahead.slope * dW)[2]
        return self.population.after_transfers([w, 1 - w])[0] - (ahead.W + dW)

    def _gap_slope(self, policy: Array, ahead: Tomorrow) -> Array:
        return self._wealth_gap(policy, ahead, ahead.omega, 1j * STEP).imag / STEP
