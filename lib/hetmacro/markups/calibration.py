"""The parameters of the three models, with Table 1's estimates as defaults."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hetmacro.markups import chains
from hetmacro.markups.preferences import demand_elasticity, marginal_felicity, monopoly_price
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count
from hetmacro.numerics.declarations import POSITIVE, Declared, parameter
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
class Fundamentals(Declared):
    """Technology, TFP and tastes, which all three models have.

    Output is `productivity` e^a K^alpha L^(1 - alpha). At `frisch=0` hours are fixed at one.
    """

    alpha: float = parameter(0.33, "(0, 1)", "capital's share of output")
    delta: float = parameter(0.025, "(0, 1]", "rate of depreciation")
    rho_a: float = parameter(0.75, "(0, 1)", "autocorrelation of log TFP over one unit of time")
    sigma_a: float = parameter(0.021, "[0, 1]", "standard deviation of its innovation")
    gamma: float = parameter(0.9, "[0, 1000]", "weight of the linear term in u(c); 0 is CES")
    frisch: float = parameter(0.974, "[0, 100]", "Frisch elasticity of hours")
    theta: float = parameter(1.144, "(1, 1000]", "elasticity of demand at zero consumption")
    n_a: int = parameter(9, "[1, 41]", "TFP states")
    productivity: float = parameter(1.0, POSITIVE, "level of TFP")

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
    Output is `productivity` e^a K^alpha L^(1 - alpha). At `frisch=0` hours are fixed at one.
    """

    discount_factors: tuple[float, ...] = parameter(
        (0.975, 0.988, 0.999), "(0, 1)", "the three discount rates are minus their logs"
    )
    p_uu: float = parameter(
        0.4708, "[0, 1)", "chance that the unemployed are still so one unit of time later"
    )
    p_eu: float = parameter(0.0372, "[0, 1)", "chance that the employed are unemployed by then")
    lambda_12: float = parameter(0.747, "[0, 1000]", "rate of switching from patience 1 to 2")
    lambda_21: float = parameter(0.687, "[0, 1000]", "rate of switching from 2 to 1")
    lambda_23: float = parameter(0.942, "[0, 1000]", "rate of switching from 2 to 3")
    lambda_32: float = parameter(1.0, "[0, 1000]", "rate of switching from 3 to 2")
    lambda_scale: float = parameter(1.0, "(0, 1000]", "multiplies the four rates; 1 is as printed")
    profits: str = parameter(
        "rebated",
        ("rebated", "none"),
        '"rebated" to all in equal sums, or paid to "none", as in the text',
    )
    income_floor: float = parameter(1e-6, "(0, 1]", "least lump-sum income, in goods")
    n_k: int = parameter(500, "[10, 100000]", "points on the wealth grid")
    k_max_multiple: float = parameter(3.0, "(1, 1000]", "cap on wealth, over riskless capital")
    grid_power: float = parameter(1.0, "[1, 3]", "above 1, the grid's points crowd near zero")
    efficiencies: tuple[float, ...] = parameter(
        (0.0, 1.0), "[0, 1000]", "labor that an hour supplies without a job, and with one"
    )
    k_max: float | None = parameter(None, POSITIVE, "a cap in goods, in place of k_max_multiple")

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "discount_factors", tuple(self.discount_factors))
        object.__setattr__(self, "efficiencies", tuple(self.efficiencies))
        require(len(self.discount_factors) == 3, "discount_factors must hold three numbers")
        require(len(self.efficiencies) == 2, "efficiencies must hold two numbers")
        require(self.efficiencies[1] > 0, "efficiencies must be positive for those with a job")
        require(self.p_uu > self.p_eu, "p_uu must exceed p_eu, or no continuous-time chain fits")
        require_count(10, LARGEST_PROBLEM // self.n_a**2, n_k=self.n_k)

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
    discount_factor: float = parameter(0.988, "(0, 1)", "discount factor, which the paper omits")
    method: str = parameter(
        "competitive", ("competitive", "paper"), 'its Euler equation; "paper" is what (B.7) implies'
    )
    degree: int = parameter(14, "[2, 30]", "degree of the polynomial for its consumption")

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


def three_models(**values: Any) -> tuple[Calibration, Calibration, RepresentativeCalibration]:
    """IES-HA, CES-HA and IES-RA.

    The bare name of an estimate belongs to IES-HA; `ces_` and `ra_` prefix those of the others.
    Every other parameter is shared by the models that have it.
    """
    unknown = sorted(set(values) - PARAMETER_NAMES)
    require(not unknown, f"the models have no parameter {', '.join(unknown)}")
    bare = {name: value for name, value in values.items() if name in Calibration.declarations}
    shared = {name: value for name, value in bare.items() if name not in ESTIMATED["ies"]}
    ra_shared = {name: shared[name] for name in Fundamentals.declarations.keys() & shared}
    return (
        Calibration(**bare),
        _variant(Calibration, "ces_", shared | CES_ESTIMATES | {"gamma": 0.0}, values),
        _variant(RepresentativeCalibration, "ra_", ra_shared, values),
    )


def models_from_names(
    names: Mapping[str, Any],
) -> tuple[Calibration, Calibration, RepresentativeCalibration]:
    """The three models of the paper, from a notebook's parameters.

    Parameters
    ----------
    names
        Values by name, such as `globals()`. Those that no model has are passed over.

    Returns
    -------
    tuple
        The calibrations of IES-HA, CES-HA and IES-RA; see `three_models` for who takes which name.
    """
    return three_models(**{name: names[name] for name in PARAMETER_NAMES & names.keys()})


def _variant(kind: type, prefix: str, base: dict[str, Any], values: dict[str, Any]) -> Any:
    own = {name.removeprefix(prefix): x for name, x in values.items() if name.startswith(prefix)}
    try:
        return kind(**base | own)
    except ParameterError as error:  # the message starts with the name, and IES-HA passed the rest
        raise ParameterError(f"{prefix}{error}") from None


PARAMETER_NAMES = {
    *Calibration.declarations,
    *(f"ces_{name}" for name in ESTIMATED["ces"]),
    *(f"ra_{name}" for name in (*ESTIMATED["ra"], "discount_factor", "method", "degree")),
}
