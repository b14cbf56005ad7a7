"""The HANK economy of section 3: stocks and real bonds, sticky wages, a real-rate rule."""

from collections.abc import Callable
from dataclasses import dataclass

from hetmacro.hank.equilibrium import Aggregates, Economy, Response, linearize
from hetmacro.hank.household import Household
from hetmacro.hank.linearization import Input
from hetmacro.hank.steady_state import SteadyState, calibrate_beta
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require
from hetmacro.numerics.declarations import POSITIVE, Declared, parameter
from hetmacro.numerics.grids import asset_grid
from hetmacro.numerics.markov import income_process
from hetmacro.numerics.sequences import lag, lead, present_values


@dataclass(frozen=True, kw_only=True)
class Savers(Declared):
    """The households of Table 1, per quarter, with output normalized to one."""

    r: float = parameter(0.01, "(-1, 1)", "real interest rate, per quarter")
    eis: float = parameter(1.0, "[0.02, 50]", "elasticity of intertemporal substitution")
    rho_e: float = parameter(0.96, "(-1, 1)", "quarterly autocorrelation of log income")
    sigma_e: float = parameter(0.92, "(0, 5]", "cross-sectional standard deviation of log income")
    n_e: int = parameter(11, "[1, 500]", "income states")
    n_a: int = parameter(1000, "[3, 100000]", "points on the asset grid")
    a_max: float = parameter(1000.0, POSITIVE, "top of the asset grid, in quarters of output")

    def holding(self, assets: float, *, a_min: float = 0.0, mu: float = 1.0) -> SteadyState:
        """Households at the discount factor for which they hold `assets`. They earn 1 / mu."""
        e = income_process(rho_e=self.rho_e, sigma_e=self.sigma_e, n_e=self.n_e)
        grid = asset_grid(a_min=a_min, a_max=self.a_max, n_a=self.n_a)
        guess = Household(
            beta=1, eis=self.eis, r=self.r, income=e.values / mu, Pi=e.Pi, a_grid=grid
        )
        return calibrate_beta(guess, assets=assets)


@dataclass(frozen=True, kw_only=True)
class Calibration(Savers):
    """Table 1, per quarter, with output normalized to one. The discount factor is solved for."""

    mu: float = parameter(1.02, "(1, 10]", "gross markup of prices over wages")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self.r > 0, f"r must be positive, not {self.r}, or stocks have no finite price")

    @property
    def stock_value(self) -> float:
        """The present value of profits, (1 - 1/mu) / r: the whole supply of assets."""
        return (1 - 1 / self.mu) / self.r


def steady_state(calibration: Calibration) -> SteadyState:
    """Households at the discount factor for which they hold the stock market."""
    return calibration.holding(calibration.stock_value, mu=calibration.mu)


def inputs(steady: SteadyState) -> dict[str, Input]:
    """After-tax output `Z`, which moves all labor incomes in proportion, and the return `r`."""
    return {"Z": Input(income=steady.household.income), "r": Input(rate=1.0)}


def closure(calibration: Calibration) -> Callable[..., Aggregates]:
    """Equations (25) and (26), linearized: the unknown is output."""
    R = 1 + calibration.r
    p = calibration.stock_value
    profit_share = 1 - 1 / calibration.mu

    def aggregates(dY: Array, dG: Array, dB: Array, dr: Array) -> Aggregates:
        dT = R * lag(dB) + dG - dB
        dividends = profit_share * (dY - dT)
        dp = present_values((lead(dividends) - p * dr) / R, 1 / R)
        stock_return = lag(dr)  # stocks and bonds pay the same, except for the surprise at date 0
        stock_return[0] = (dp[0] + dividends[0]) / p
        return Aggregates(
            inputs={"Z": dY - dT, "r": stock_return},
            supply=dp + dB,
            excess_return=stock_return[0],
            paths={"Y": dY, "G": dG, "B": dB, "T": dT, "r": dr, "stock_return": stock_return},
        )

    return aggregates


def economy(calibration: Calibration, *, horizon: int = 500) -> Economy:
    """Find the steady state of the baseline economy, and linearize around it.

    Parameters
    ----------
    calibration
        Its parameters.
    horizon
        The number of quarters in every path. Responses must die out within it.

    Returns
    -------
    Economy
        Its `steady` state and its Jacobians, ready for shocks to spending `dG`, debt `dB` and the
        real rate `dr`.

    Examples
    --------
    >>> from hetmacro import hank
    >>> economy = hank.solve(hank.Calibration(mu=1.03, n_a=200), horizon=300)
    >>> print(f"{economy.steady.A:.2f} {economy.steady.household.beta:.3f}")
    2.91 0.963
    """
    steady = steady_state(calibration)
    return linearize(steady, inputs(steady), closure(calibration), horizon=horizon)


def transfer_multipliers(response: Response, r: float) -> tuple[float, float]:
    """Output per unit of debt issued at date 0: on impact, and in present value at the rate r."""
    dY = response["Y"]
    debt = response["B"][0]
    require(debt != 0, "a transfer multiplier needs a shock that changes debt at date 0")
    return float(dY[0] / debt), float(present_values(dY, 1 / (1 + r))[0] / debt)
