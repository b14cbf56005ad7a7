"""The parameters of the three models, with Table 1's estimates as defaults."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hetmacro.markups import chains
from hetmacro.markups.preferences import demand_elasticity, marginal_felicity, monopoly_price
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import (
    require,
    require_count,
    require_in,
    require_one_of,
    require_positive,
)
from hetmacro.numerics.errors import ParameterError
from hetmacro.numerics.markov import MarkovChain, rouwenhorst

LARGEST_PROBLEM = 2_000_000  # n_k * n_a**2; the solver holds about 1,600 bytes for each


class Benchmark(NamedTuple):
    """The steady state without any risk, with `nu` set so that hours are one: (A.16)."""

    k: float
    c: float
    p: float
    nu: float


@dataclass(frozen=True, kw_only=True)
class Fundamentals:
    """Technology, TFP and tastes, which all three models have.

    Output is `productivity` e^a K^alpha L^(1 - alpha). At `frisch=0` hours are fixed at one.
    """

    alpha: float = 0.33
    delta: float = 0.025
    rho_a: float = 0.75
    sigma_a: float = 0.021
    gamma: float = 0.9
    frisch: float = 0.974
    theta: float = 1.144
    n_a: int = 9
    productivity: float = 1.0

    def __post_init__(self) -> None:
        require_in("(0, 1)", alpha=self.alpha, rho_a=self.rho_a)
        require_in("(0, 1]", delta=self.delta)
        require_in("[0, 1]", sigma_a=self.sigma_a)
        require_in("[0, 1000]", gamma=self.gamma)
        require_in("(1, 1000]", theta=self.theta)
        require_in("[0, 100]", frisch=self.frisch)
        require_positive(productivity=self.productivity)
        require_count(1, 41, n_a=self.n_a)

    @cached_property
    def tfp(self) -> MarkovChain:
        """The values of log TFP and their long-run law."""
        sd = self.sigma_a / np.sqrt(1 - self.rho_a**2)
        return rouwenhorst(rho=self.rho_a, sd=sd, n=self.n_a)

    @cached_property
    def tfp_levels(self) -> Array:
        """TFP itself in each state."""
        return self.productivity * np.exp(self.tfp.values)

    @cached_property
    def Lambda_a(self) -> Array:
        """The generator of TFP."""
        return chains.rouwenhorst_generator(rho=self.rho_a, n=self.n_a)

    def benchmark_at(self, beta: float) -> Benchmark:
        """The steady state of a household that discounts at the rate `beta`."""
        k = ((beta + self.delta) / (self.alpha * self.productivity)) ** (1 / (self.alpha - 1))
        y = self.productivity * k**self.alpha
        c = y - self.delta * k
        p = monopoly_price(demand_elasticity(c, self.gamma, self.theta))
        w = (1 - self.alpha) * y
        return Benchmark(k, c, p, nu=w / p * marginal_felicity(c, self.gamma, self.theta))


@dataclass(frozen=True, kw_only=True)
class Calibration(Fundamentals):
    """An economy of heterogeneous households; the defaults are IES-HA.

    Rates and probabilities share one unit of time.
    Output is `productivity` e^a K^alpha L^(1 - alpha).

    Parameters
    ----------
    alpha
        Capital's share of output.
    delta
        The rate of depreciation.
    rho_a
        The autocorrelation of log TFP over one unit of time.
    sigma_a
        The standard deviation of its innovation.
    gamma
        The weight of the linear term in u(c); 0 is CES.
    frisch
        The Frisch elasticity of hours; 0 fixes them at one.
    theta
        The elasticity of demand at zero consumption.
    n_a
        The number of TFP states.
    productivity
        The level of TFP.
    discount_factors
        One for each of three levels of patience. The discount rates are minus their logs.
    p_uu, p_eu
        The chances that the unemployed, and the employed, are unemployed one unit of time later.
    lambda_12, lambda_21, lambda_23, lambda_32
        The rates of switching from one level of patience to another.
    lambda_scale
        A factor on those four rates.
    profits
        "rebated" to all in equal sums, or paid to "none".
    income_floor
        The least lump-sum income, in goods.
    n_k
        The number of points on the wealth grid.
    k_max_multiple
        The cap on wealth, as a multiple of the riskless capital stock.
    grid_power
        Above 1, the grid's points crowd near zero.
    efficiencies
        The labor that an hour supplies without a job and with one.
    k_max
        A cap in goods, which replaces `k_max_multiple`.
    """

    discount_factors: tuple[float, ...] = (0.975, 0.988, 0.999)
    p_uu: float = 0.4708
    p_eu: float = 0.0372
    lambda_12: float = 0.747
    lambda_21: float = 0.687
    lambda_23: float = 0.942
    lambda_32: float = 1.0
    lambda_scale: float = 1.0
    profits: str = "rebated"
    income_floor: float = 1e-6
    n_k: int = 500
    k_max_multiple: float = 3.0
    grid_power: float = 1.0
    efficiencies: tuple[float, ...] = (0.0, 1.0)
    k_max: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "discount_factors", tuple(self.discount_factors))
        require(len(self.discount_factors) == 3, "discount_factors must hold three numbers")
        for factor in self.discount_factors:
            require_in("(0, 1)", discount_factors=factor)
        require_in("[0, 1)", p_uu=self.p_uu, p_eu=self.p_eu)
        require(self.p_uu > self.p_eu, "p_uu must exceed p_eu, or no continuous-time chain fits")
        require_in("[0, 1000]", **{name: getattr(self, name) for name in LAMBDAS})
        require_in("(0, 1000]", lambda_scale=self.lambda_scale)
        require_in("(0, 1]", income_floor=self.income_floor)
        require_one_of(("rebated", "none"), profits=self.profits)
        require_count(10, min(100_000, LARGEST_PROBLEM // self.n_a**2), n_k=self.n_k)
        require_in("(1, 1000]", k_max_multiple=self.k_max_multiple)
        require_in("[1, 3]", grid_power=self.grid_power)
        object.__setattr__(self, "efficiencies", tuple(self.efficiencies))
        require(len(self.efficiencies) == 2, "efficiencies must hold two numbers")
        require_in("[0, 1000]", efficiencies=self.efficiencies[0])
        require_in("(0, 1000]", efficiencies=self.efficiencies[1])
        if self.k_max is not None:
            require_positive(k_max=self.k_max)

    @cached_property
    def betas(self) -> Array:
        """The three discount rates."""
        return -np.log(self.discount_factors)

    @cached_property
    def Lambda_beta(self) -> Array:
        """The generator of patience."""
        up, down = [self.lambda_12, self.lambda_23], [self.lambda_21, self.lambda_32]
        return self.lambda_scale * chains.birth_death(np.array(up), np.array(down))

    @cached_property
    def Lambda_own(self) -> Array:
        """The generator of a household's own states, patience and employment."""
        employment = chains.employment_generator(p_uu=self.p_uu, p_eu=self.p_eu)
        return chains.independent(self.Lambda_beta, employment)

    @cached_property
    def Lambda(self) -> Array:
        """The generator of TFP, patience and employment together."""
        return chains.independent(self.Lambda_a, self.Lambda_own)

    @cached_property
    def mean_beta(self) -> float:
        """The discount rate averaged over its long-run law."""
        return float(chains.long_run_law(self.Lambda_beta) @ self.betas)

    @cached_property
    def benchmark(self) -> Benchmark:
        """The steady state without any risk, at the mean discount rate."""
        return self.benchmark_at(self.mean_beta)

    @cached_property
    def k_grid(self) -> Array:
        """The wealth grid, from zero to the cap."""
        top = self.k_max or self.k_max_multiple * self.benchmark.k
        return top * np.linspace(0, 1, self.n_k) ** self.grid_power


@dataclass(frozen=True, kw_only=True)
class RepresentativeCalibration(Fundamentals):
    """The economy of Appendix B, IES-RA. See `representative` for the two methods."""

    rho_a: float = 0.927
    sigma_a: float = 0.0098
    gamma: float = 1.276
    frisch: float = 0.973
    theta: float = 2.275
    discount_factor: float = 0.988
    method: str = "competitive"
    degree: int = 14

    def __post_init__(self) -> None:
        super().__post_init__()
        require_in("(0, 1)", discount_factor=self.discount_factor)
        require_one_of(("competitive", "paper"), method=self.method)
        require_count(2, 30, degree=self.degree)

    @property
    def beta(self) -> float:
        """The discount rate."""
        return float(-np.log(self.discount_factor))

    @cached_property
    def benchmark(self) -> Benchmark:
        """The steady state without any risk."""
        return self.benchmark_at(self.beta)


LAMBDAS = ("lambda_12", "lambda_21", "lambda_23", "lambda_32")
CES_ESTIMATES: dict[str, Any] = {
    **dict(zip(LAMBDAS, (0.891, 0.698, 0.209, 0.393), strict=True)),
    **{"rho_a": 0.75, "sigma_a": 0.0096, "frisch": 0.874, "theta": 1.434},
}
# The parameters that each model estimates, in the order of Table 1.
ESTIMATED = {
    "ies": (*LAMBDAS, "rho_a", "sigma_a", "gamma", "frisch", "theta"),
    "ces": tuple(CES_ESTIMATES),
    "ra": ("rho_a", "sigma_a", "frisch", "gamma", "theta"),
}
LABELS = {"ies": "IES-HA", "ces": "CES-HA", "ra": "IES-RA"}


def readings(lambda_scale: float, conjectured_scale: float) -> dict[str, float]:
    """Two values of `lambda_scale`, by their headings. `three_readings` has the text's too."""
    require_in("(0, 1000]", lambda_scale=lambda_scale, conjectured_scale=conjectured_scale)
    given = "As printed" if lambda_scale == 1 else f"Switching × {lambda_scale:g}"
    return {given: lambda_scale, f"Our conjecture (× {conjectured_scale:g})": conjectured_scale}


def three_models(**values: Any) -> tuple[Calibration, Calibration, RepresentativeCalibration]:
    """IES-HA, CES-HA and IES-RA.

    The bare name of an estimate belongs to IES-HA; `ces_` and `ra_` prefix those of the others.
    Every other parameter is shared by the models that have it.
    """
    unknown = sorted(set(values) - PARAMETER_NAMES)
    require(not unknown, f"the models have no parameter {', '.join(unknown)}")
    bare = {name: value for name, value in values.items() if name in _HA_NAMES}
    shared = {name: value for name, value in bare.items() if name not in ESTIMATED["ies"]}
    ra_shared = {name: value for name, value in shared.items() if name in _RA_NAMES}
    return (
        Calibration(**bare),
        _variant(Calibration, "ces_", shared | CES_ESTIMATES | {"gamma": 0.0}, values),
        _variant(RepresentativeCalibration, "ra_", ra_shared, values),
    )


def _variant(kind: type, prefix: str, base: dict[str, Any], values: dict[str, Any]) -> Any:
    own = {name.removeprefix(prefix): x for name, x in values.items() if name.startswith(prefix)}
    try:
        return kind(**base | own)
    except ParameterError as error:  # the message starts with the name, and IES-HA passed the rest
        raise ParameterError(f"{prefix}{error}") from None


_HA_NAMES = {field.name for field in fields(Calibration)}
_RA_NAMES = {field.name for field in fields(RepresentativeCalibration)}
PARAMETER_NAMES = {
    *_HA_NAMES,
    *(f"ces_{name}" for name in ESTIMATED["ces"]),
    *(f"ra_{name}" for name in (*ESTIMATED["ra"], "discount_factor", "method", "degree")),
}
