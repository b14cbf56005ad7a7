"""General equilibrium to first order: one unknown path clears the asset market at every date.

The rest of the economy is a *closure*: a plain linear function whose first argument is the path
of the unknown and whose other arguments are the paths of the shocks, all as deviations from the
steady state. It returns `Aggregates`. See `baseline.closure` for an example.
"""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.hank.expectations import Expectations, expectations
from hetmacro.hank.jacobians import Jacobian, correction, jacobian, spending
from hetmacro.hank.linearization import Input, marginal_utility_change
from hetmacro.hank.risk_sharing import risk_sharing, transfer_flows
from hetmacro.hank.steady_state import SteadyState
from hetmacro.hank.truncation import Truncated, require_dies_out
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_finite

Shock = Mapping[str, Array]


@dataclass(frozen=True, kw_only=True, eq=False)
class Aggregates:
    """What a closure returns, in deviations from the steady state.

    Parameters
    ----------
    inputs
        A path for each household input, given that everyone holds the default asset.
    supply
        The value of all assets at the end of each period, in goods.
    excess_return
        The date-0 gross return of the default asset less that of a safe real bond, followed by
        those of any other assets.
    paths
        Whatever else should be reported, by name.
    """

    inputs: Mapping[str, Array]
    supply: Array
    excess_return: ArrayLike
    paths: Mapping[str, Array] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, eq=False)
class Response:
    """The impulse response to one shock. `response["Y"]` is one of the closure's paths.

    Attributes
    ----------
    unknown
        The path that clears the asset market.
    aggregates
        What the closure gives at that path.
    A
        The change in households' assets at each date, in goods.
    C
        The change in their consumption.
    m
        Each household's change in expected marginal utility, before transfers.
    transfers
        The payoffs of its portfolio over and above the default one, in goods.
    lam
        The common factor lambda in marginal utilities.
    """

    unknown: Array
    aggregates: Aggregates
    A: Array
    C: Array
    m: Array
    transfers: Array
    lam: float

    @property
    def X(self) -> Array:
        """The excess return of each risky asset at date 0."""
        return np.atleast_1d(np.asarray(self.aggregates.excess_return, dtype=float))

    def __getitem__(self, name: str) -> Array:
        """One of the paths that the closure reports."""
        return self.aggregates.paths[name]

    def scaled(self, size: float) -> "Response":
        """The response to `size` times the shock, at the same portfolios.

        The size may be negative or zero. Multipliers and portfolios do not depend on it, so take
        those from the response before scaling.
        """
        require_finite(size=size)
        x = self.aggregates
        aggregates = Aggregates(
            inputs={name: size * path for name, path in x.inputs.items()},
            supply=size * x.supply,
            excess_return=size * self.X,
            paths={name: size * path for name, path in x.paths.items()},
        )
        return Response(
            unknown=size * self.unknown,
            aggregates=aggregates,
            A=size * self.A,
            C=size * self.C,
            m=size * self.m,
            transfers=size * self.transfers,
            lam=size * self.lam,
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Economy:
    """Households, their Jacobians and a closure. Made by `linearize`."""

    steady: SteadyState
    inputs: Mapping[str, Input]
    closure: Callable[..., Aggregates]
    future: Expectations
    jacobians: Mapping[str, Jacobian]

    @property
    def horizon(self) -> int:
        """The number of dates."""
        return self.future.horizon

    @cached_property
    def corrections(self) -> Mapping[str, Jacobian]:
        """What complete markets add to each Jacobian."""
        return {name: correction(self.steady, self.future, x) for name, x in self.inputs.items()}

    @cached_property
    def H_U(self) -> Array:
        """The Jacobian of excess asset demand in the unknown, with default portfolios."""
        return _assets(self.jacobians, self._per_unknown.inputs) - self._per_unknown.supply

    @cached_property
    def H_U_correction(self) -> Array:
        """What complete markets add to `H_U`: equation (32)."""
        return _assets(self.corrections, self._per_unknown.inputs)

    def aggregates(self, unknown: Array, shock: Shock) -> Aggregates:
        """The closure at a path of the unknown, with zeros for the shocks not named."""
        names = self._shock_names
        for name in shock:
            require(name in names, f"the closure has no shock {name!r}; it has {', '.join(names)}")
        zero = np.zeros(self.horizon)
        return self.closure(unknown, **{name: shock.get(name, zero) for name in names})

    @cached_property
    def _shock_names(self) -> list[str]:
        return list(inspect.signature(self.closure).parameters)[1:]

    @cached_property
    def _default(self) -> Truncated:
        return Truncated(self.H_U)

    @cached_property
    def _corrected(self) -> Truncated:
        return Truncated(self.H_U + self.H_U_correction)

    @cached_property
    def _per_unknown(self) -> Aggregates:
        """The closure's derivatives: being linear, its values at unit paths, as columns."""
        columns = [self.aggregates(unit, {}) for unit in np.eye(self.horizon)]
        return Aggregates(
            inputs={k: np.column_stack([x.inputs[k] for x in columns]) for k in self.inputs},
            supply=np.column_stack([x.supply for x in columns]),
            excess_return=[],
        )


def linearize(
    steady: SteadyState,
    inputs: Mapping[str, Input],
    closure: Callable[..., Aggregates],
    *,
    horizon: int,
) -> Economy:
    """Compute the household Jacobians and join them to a closure.

    Parameters
    ----------
    steady
        Households' steady state.
    inputs
        What each aggregate input does to them, by name.
    closure
        A linear function from the path of the unknown, and then those of the shocks, to
        `Aggregates`.
    horizon
        The number of dates in every path.

    Returns
    -------
    Economy
        The economy, ready for `exogenous` and `complete`.
    """
    future = expectations(steady, horizon)
    jacobians = {name: jacobian(steady, future, x) for name, x in inputs.items()}
    economy = Economy(
        steady=steady, inputs=inputs, closure=closure, future=future, jacobians=jacobians
    )
    _check_closure(economy)
    return economy


def exogenous(economy: Economy, shock: Shock, transfers: Array | None = None) -> Response:
    """The response when everyone holds the default portfolio, plus any given date-0 transfers.

    Parameters
    ----------
    economy
        A linearized economy, from `solve` or `linearize`.
    shock
        For some of the closure's arguments, a path of deviations from the steady state, with one
        number for each date.
    transfers
        Goods paid at date 0 to the households in each state [e, a].

    Returns
    -------
    Response
        The paths of the aggregates, as in `response["Y"]`.
    """
    if transfers is None:
        transfers = np.zeros_like(economy.steady.c)
    direct = _direct_effect(economy, shock)
    H_Z = _assets(economy.jacobians, direct.inputs) - direct.supply + _saved(economy, transfers)
    return _response(economy, shock, -economy._default.solve(H_Z), lambda m: transfers)


def complete(economy: Economy, shock: Shock) -> Response:
    """The response when households can insure each other fully against the shock.

    Parameters
    ----------
    economy
        A linearized economy, from `solve` or `linearize`.
    shock
        For some of the closure's arguments, a path of deviations from the steady state, with one
        number for each date.

    Returns
    -------
    Response
        The paths of the aggregates, and the `transfers` that optimal portfolios pay.

    Examples
    --------
    >>> import numpy as np
    >>> from hetmacro import hank
    >>> economy = hank.solve(hank.Calibration(n_a=200), horizon=300)
    >>> response = hank.complete(economy, {"dG": 0.01 * 0.9 ** np.arange(300)})
    >>> print(f"{response['Y'][0]:.4f}")  # spending paid for by taxes has a multiplier of one
    0.0100
    """
    direct = _direct_effect(economy, shock)
    H_Z = _assets(economy.jacobians, direct.inputs) - direct.supply
    H_Z_correction = _assets(economy.corrections, direct.inputs)
    unknown = -economy._corrected.solve(H_Z + H_Z_correction)
    return _response(economy, shock, unknown, risk_sharing(economy.steady).transfers)


def _assets(jacobians: Mapping[str, Jacobian], inputs: Mapping[str, Array]) -> Array:
    return np.sum([J.A @ inputs[name] for name, J in jacobians.items()], axis=0)


def _saved(economy: Economy, transfers: Array) -> Array:
    """The path of aggregate assets that date-0 transfers give rise to."""
    return economy.future.assets(transfer_flows(economy.steady, transfers))


def _direct_effect(economy: Economy, shock: Shock) -> Aggregates:
    for name, path in shock.items():
        require(
            np.shape(path) == (economy.horizon,) and np.all(np.isfinite(path)),
            f"the shock {name} must be a path of {economy.horizon} finite numbers",
        )
        require_dies_out(f"the shock {name}", path)
    return economy.aggregates(np.zeros(economy.horizon), shock)


def _response(
    economy: Economy, shock: Shock, unknown: Array, hedge: Callable[[Array], Array]
) -> Response:
    steady = economy.steady
    aggregates = economy.aggregates(unknown, shock)
    m = marginal_utility_change(steady, economy.inputs, aggregates.inputs)
    transfers = hedge(m)
    saved = _saved(economy, transfers)
    C = sum(J.C @ aggregates.inputs[name] for name, J in economy.jacobians.items())
    C += spending(saved, steady.household.R)
    C[0] += np.vdot(steady.D_saved, transfers)
    return Response(
        unknown=unknown,
        aggregates=aggregates,
        A=_assets(economy.jacobians, aggregates.inputs) + saved,
        C=C,
        m=m,
        transfers=transfers,
        lam=risk_sharing(steady).common_factor(m),
    )


def _check_closure(economy: Economy) -> None:
    """Require the paths that households take, and linearity in the unknown and in each shock."""
    probe = np.cos(np.arange(economy.horizon))
    zero = np.zeros(economy.horizon)
    once = economy.aggregates(probe, {})
    require(
        set(once.inputs) == set(economy.inputs),
        f"the closure returns the inputs {sorted(once.inputs)}, "
        f"but households take {sorted(economy.inputs)}",
    )
    for name, x in {**once.inputs, "supply": once.supply}.items():
        require(np.shape(x) == probe.shape, f"the closure's {name} needs a value for every date")
    _require_linear(once, economy.aggregates(-2 * probe, {}), "the unknown")
    for name in economy._shock_names:
        once, twice = (economy.aggregates(zero, {name: x * probe}) for x in (1, -2))
        _require_linear(once, twice, f"the shock {name}")


def _require_linear(once: Aggregates, twice: Aggregates, argument: str) -> None:
    """`twice` is the closure at -2 times the argument that gives `once`."""
    pairs = {name: (path, twice.inputs[name]) for name, path in once.inputs.items()}
    pairs["supply"] = once.supply, twice.supply
    for name, (x, y) in pairs.items():
        require(
            np.allclose(-2 * x, y),
            f"the closure's {name} is not linear in {argument}: "
            "write it in deviations from the steady state",
        )
