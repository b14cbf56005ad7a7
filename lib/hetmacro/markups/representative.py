"""The representative household of Appendix B, by Chebyshev collocation on its Euler equation.

With lambda = u'(C) / (p u(C)), the marginal value of wealth, the equation is

    beta = r - delta + E[d lambda] / (lambda dt) + weight * (p - 1) dC/dK.

The method "competitive" has weight 0: the household takes prices and profits as given. The method
"paper" has weight 1. It is the derivative of (B.7), which has one capital stock, so that V_K also
counts how prices and profits move with K.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from hetmacro.markups.calibration import RepresentativeCalibration
from hetmacro.markups.preferences import demand_elasticity, marginal_felicity, monopoly_price
from hetmacro.markups.process import FLOWS, Process, shocked_tfp
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.chebyshev import Axis
from hetmacro.numerics.errors import AccuracyError, ConvergenceError
from hetmacro.numerics.newton import find_root

EULER_TOLERANCE = 1e-5  # in units of the interest rate, between the nodes


class Allocation(NamedTuple):
    """What follows from capital and consumption, indexed [a, K]."""

    C: Array
    p: Array
    marginal_value: Array
    L: Array
    Y: Array
    saving: Array


def allocation(calibration: RepresentativeCalibration, K: Array, C: Array) -> Allocation:
    """The price (B.4), hours (B.10) at the wage (B.5), output, and saving (B.9)."""
    m = calibration
    p = monopoly_price(demand_elasticity(C, m.gamma, m.theta))
    marginal_value = marginal_felicity(C, m.gamma, m.theta) / p
    capacity = m.tfp_levels[:, None] * K**m.alpha
    hourly_value = (1 - m.alpha) * capacity * marginal_value / m.benchmark.nu
    L = hourly_value ** (m.frisch / (1 + m.alpha * m.frisch))
    Y = capacity * L ** (1 - m.alpha)
    return Allocation(C, p, marginal_value, L, Y, Y - m.delta * K - C)


@dataclass(frozen=True)
class Basis:
    """Polynomials in log K between `low` and `high`, given by their values at Chebyshev's nodes."""

    low: float
    high: float
    degree: int

    @cached_property
    def nodes(self) -> Array:
        """The levels of capital at which the Euler equation holds exactly."""
        return np.exp(self._axis.nodes)

    def matrices(self, K: Array) -> tuple[Array, Array]:
        """Two matrices that turn values at the nodes into values and d/dK at the levels K."""
        weights = self._axis.weights(np.log(K))
        return weights, weights @ self._axis.derivative / K[:, None]

    @cached_property
    def _axis(self) -> Axis:
        return Axis(np.log(self.low), np.log(self.high), self.degree + 1)


@dataclass(frozen=True)
class Representative:
    """The solution: log consumption at the nodes, indexed [a, node]."""

    calibration: RepresentativeCalibration
    basis: Basis
    log_C: Array

    def at(self, K: Array) -> Allocation:
        """The allocation at levels of capital from `basis.low` to `basis.high`."""
        return allocation(self.calibration, K, np.exp(self.log_C @ self.basis.matrices(K)[0].T))

    def euler_errors(self, K: Array) -> Array:
        """The right side of the Euler equation less beta."""
        m = self.calibration
        return _euler(m, float(m.method == "paper"), K, self.basis.matrices(K), self.log_C)

    @cached_property
    def process(self) -> Process:
        """Capital and TFP as a Markov process, whose generator acts on polynomials."""
        m = self.calibration
        K = self.basis.nodes
        x = self.at(K)
        slope = self.basis.matrices(K)[1]
        drift = block_diag(*(saving[:, None] * slope for saving in x.saving))
        generator = drift + np.kron(m.Lambda_a, np.eye(len(K)))
        weights = np.linalg.solve(generator.T + 1, np.ones(len(generator)))  # w G = 0, sum(w) = 1
        aggregates = dict(zip(FLOWS, (x.Y, x.L, x.C, x.Y - x.C), strict=True)) | {"markup": x.p - 1}
        shocked = np.arange(x.C.size).reshape(x.C.shape)[shocked_tfp(m)].ravel()
        return Process(generator, weights, shocked, {n: v.ravel() for n, v in aggregates.items()})


def solve_representative(calibration: RepresentativeCalibration) -> Representative:
    """Solve on a range of capital that the economy never leaves, and check between the nodes."""
    m, rest = calibration, calibration.benchmark
    reach = 0.7 + 1.5 * m.tfp.values[-1] / (1 - m.alpha)
    weights = np.linspace(0, 1, 6) if m.method == "paper" else [0.0]
    for extra in (0.0, 0.5, 1.0, 2.0):
        top = reach + extra + 0.3 * weights[-1]
        basis = Basis(rest.k * np.exp(-reach - extra / 2), rest.k * np.exp(top), m.degree)
        log_C = np.tile(np.log(rest.c * (basis.nodes / rest.k) ** 0.6), (m.n_a, 1))
        for risk in np.linspace(0, 1, 2 + int(3 * m.tfp.values[-1]))[1:]:
            log_C = _collocate(replace(m, sigma_a=risk * m.sigma_a), 0.0, basis, log_C)
        for weight in weights[1:]:
            log_C = _collocate(m, weight, basis, log_C)
        solution = Representative(m, basis, log_C)
        at_bottom, at_top = solution.at(np.array([basis.low, basis.high])).saving.T
        if at_bottom.min() > 0 > at_top.max():
            return _checked(solution)
    raise ConvergenceError(
        f"the representative household's capital leaves the range {basis.low:.3g} to "
        f"{basis.high:.3g}: lower ra_sigma_a or ra_rho_a, or use ra_method='competitive'"
    )


def _checked(solution: Representative) -> Representative:
    basis = solution.basis
    error = np.abs(solution.euler_errors(np.geomspace(basis.low, basis.high, 101))).max()
    if not error < EULER_TOLERANCE:
        raise AccuracyError(
            f"the representative household's Euler error between the nodes is {error:.1e}, above "
            f"{EULER_TOLERANCE:g}: raise ra_degree, or lower ra_sigma_a"
        )
    return solution


def _euler(
    m: RepresentativeCalibration, weight: float, K: Array, basis: tuple[Array, Array], log_C: Array
) -> Array:
    C = np.exp(log_C @ basis[0].T)
    growth = log_C @ basis[1].T
    x = allocation(m, K, C)
    elasticity = demand_elasticity(C, m.gamma, m.theta)
    # d log lambda / d log C: marginal felicity falls as C rises, but so does the price.
    falling_price = (x.p - 1) * (elasticity - m.theta) / (m.theta * elasticity)
    curvature = falling_price - 1 / elasticity - C * x.marginal_value * x.p
    expected = curvature * growth * x.saving + m.Lambda_a @ x.marginal_value / x.marginal_value
    return m.alpha * x.Y / K - m.delta + expected + weight * (x.p - 1) * C * growth - m.beta


def _collocate(m: RepresentativeCalibration, weight: float, basis: Basis, log_C: Array) -> Array:
    """Log consumption at which the Euler equation holds at every node, from a guess."""
    matrices = basis.matrices(basis.nodes)

    def errors(points: Array) -> Array:
        trials = points.reshape(-1, *log_C.shape)
        return _euler(m, weight, basis.nodes, matrices, trials).reshape(points.shape)

    what = "the search for a smooth solution of the representative household's Euler equation"
    advice = "lower ra_sigma_a, raise ra_theta, or use ra_method='competitive'"
    return find_root(errors, log_C.ravel(), what=what, max_iter=50, advice=advice).reshape(
        log_C.shape
    )
