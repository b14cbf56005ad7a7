"""The economy's own equilibrium after a TFP shock, to first order.

Households foresee the prices that the changing distribution of wealth will bring about. In the
paper's equilibrium (`equilibrium`) they believe instead that prices depend on TFP alone.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import expm, schur, solve_continuous_lyapunov

from hetmacro.markups.calibration import Calibration, RepresentativeCalibration
from hetmacro.markups.equilibrium import steady_state
from hetmacro.markups.linearization import Linearization, linearize
from hetmacro.markups.markets import Economy
from hetmacro.markups.moments import CYCLE, filtered_covariances
from hetmacro.markups.process import FLOWS
from hetmacro.markups.reduction import decay_rates, reduced_basis
from hetmacro.markups.representative import solve_representative
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count
from hetmacro.numerics.errors import ManyStableSolutionsError, NoStableSolutionError

LARGEST_UNREDUCED = 500  # points on the wealth grid; the time grows as their cube


@dataclass(frozen=True)
class Dynamics:
    """States z with E[dz] = `motion` z dt, of which the last is log TFP.

    The change in the log of each variable is its row of `loadings` times z. The variables are Y, L,
    C, I, K, markup, gini, and the prices r, w, p and transfer.
    """

    steady: Economy
    motion: Array
    loadings: dict[str, Array]

    def responses(self, times: Array) -> dict[str, Array]:
        """Each variable at these times after a rise in TFP, in percent per 1% of that rise."""
        require(np.all(np.asarray(times) >= 0), "responses begin at time zero")
        states = np.array([expm(self.motion * t)[:, -1] for t in times])
        return {name: states @ row for name, row in self.loadings.items()}

    def moments(
        self, *, quarter_length: float = 0.25, hp_lambda: float = 1600.0
    ) -> dict[str, float]:
        """Table 2's eleven moments of the business cycle."""
        m = self.steady.calibration
        shocks = np.zeros(self.motion.shape)
        shocks[-1, -1] = -2 * np.log(m.rho_a) * m.sigma_a**2 / (1 - m.rho_a**2)
        covariance = solve_continuous_lyapunov(self.motion, -shocks)
        X = np.column_stack([self.loadings[name] for name in FLOWS])
        Gamma = filtered_covariances(
            self.motion.T, X, covariance @ X, quarter_length=quarter_length, hp_lambda=hp_lambda
        )
        return {name: float(Gamma[lag, i, j]) for name, (i, j, lag) in CYCLE.items()}


def dynamics(calibration: Calibration, *, n_rates: int = 6) -> Dynamics:
    """The model's own equilibrium to first order: linearize, reduce and solve.

    Parameters
    ----------
    calibration
        The economy's parameters.
    n_rates
        The number of rates of decay in the reduced basis; more make it finer.

    Returns
    -------
    Dynamics
        Its `responses(times)`, in percent per 1% of TFP, and its `moments()`.

    Examples
    --------
    >>> from hetmacro import markups
    >>> paths = markups.linear_dynamics(markups.Calibration(n_k=100)).responses([0.0, 5.0])
    >>> print(paths["Y"].round(2))  # percent per 1% of TFP
    [1.48 0.46]
    """
    system = linearize(steady_state(calibration))
    return solve_linear(system, reduced_basis(system, decay_rates(system, n_rates)))


def solve_linear(system: Linearization, basis: Array | None = None) -> Dynamics:
    """The one stable solution, on a `basis` from `reduced_basis`, or unreduced without one."""
    s = system
    m = system.steady.calibration
    mass = s.steady.mass.ravel()
    if basis is None:
        require_count(10, LARGEST_UNREDUCED, n_k=m.n_k)
        basis = dual = np.eye(len(mass))
    else:
        dual = mass[:, None] * basis

    # The unknowns are [g, a, v]: masses are `dual` g, and the value function is `basis` v.
    n = basis.shape[1]
    g, a, v = np.split(np.eye(2 * n + 1), [n, n + 1])
    at_given_prices = s.weights.T @ dual @ g + s.choices_v @ basis @ v
    feedback = np.eye(4) - s.pricing @ s.choices_q
    q = np.linalg.solve(feedback, s.pricing @ at_given_prices + s.direct[:, None] * a)
    y = at_given_prices + s.choices_q @ q

    # Total mass never changes. We give its root, which is zero, a decay that nothing excites.
    generator = dual.T @ (s.A @ basis)
    forward = generator.T - np.outer(mass @ basis, dual.sum(axis=0))
    dg = forward @ g + basis.T @ (s.flows_v @ basis) @ v + basis.T @ s.flows_q @ q
    da = np.log(m.rho_a) * a
    dv = ((dual.T * s.beta) @ basis - generator) @ v - dual.T @ s.windfall @ q

    change = np.vstack([dg, da, dv])
    unknowns = stable_subspace(change, n_states=n + 1)
    loadings = _variables(s.steady, y @ unknowns, q @ unknowns, (a @ unknowns)[0])
    return Dynamics(s.steady, change[: n + 1] @ unknowns, loadings)


def stable_subspace(change: Array, *, n_states: int) -> Array:
    """The unknowns x in terms of the first `n_states`, such that dx/dt = `change` x dies out."""
    _, vectors, n_stable = schur(change, sort="lhp")
    count = f"{n_stable} roots are stable for {n_states} states"
    if n_stable > n_states:
        raise ManyStableSolutionsError(
            f"the linearized economy has many stable paths ({count}): markups that fall fast "
            "enough as consumption rises can do this, so try a larger theta"
        )
    if n_stable < n_states:
        raise NoStableSolutionError(
            f"the linearized economy has no stable path ({count}): raise n_rates, n_k or theta"
        )
    stable = vectors[:, :n_states]
    return np.linalg.solve(stable[:n_states].T, stable.T).T


def _variables(steady: Economy, y: Array, q: Array, a: Array) -> dict[str, Array]:
    m = steady.calibration
    K, L, C, _, gini = y
    r, w, p, transfer = q
    Y = a + m.alpha * K + (1 - m.alpha) * L
    spending = steady.prices.p * steady.C
    invested = steady.Y * Y + steady.prices.transfer * transfer - spending * (p + C)
    return {
        "Y": Y,
        "L": L,
        "C": C,
        "I": invested / steady.investment,
        "K": K,
        "markup": p * steady.prices.p / steady.markup,
        "gini": gini,
        "r": r,
        "w": w,
        "p": p,
        "transfer": transfer,
    }


def representative_responses(
    calibration: RepresentativeCalibration, times: Array
) -> dict[str, Array]:
    """What `Dynamics.responses` gives, for one household: its global solution at a tiny shock."""
    m = replace(calibration, n_a=2, sigma_a=1e-4 * (1 - calibration.rho_a**2) ** 0.5)
    solution = solve_representative(m)
    capital = {"K": np.tile(solution.basis.nodes, m.n_a)}
    process = replace(solution.process, aggregates=solution.process.aggregates | capital)
    start = solution.basis.matrices(np.array([m.benchmark.k]))[0][0]
    moved = np.r_[-start, start] / np.ptp(m.tfp.values)
    X = process.deviations(tuple(process.aggregates))
    paths = np.array([moved @ expm(process.generator * t) @ X for t in times])
    return dict(zip(process.aggregates, paths.T, strict=True))
