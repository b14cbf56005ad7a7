"""The HANK economy of section 3: stocks and real bonds, sticky wages, a real-rate rule."""

from collections.abc import Callable
from dataclasses import dataclass

from hetmacro.hank.equilibrium import Aggregates, Economy, Response, linearize
from hetmacro.hank.household import Household
from hetmacro.hank.linearization import Input
from hetmacro.hank.steady_state import SteadyState, calibrate_beta
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_in, require_positive
from hetmacro.numerics.grids import asset_grid
from hetmacro.numerics.markov import income_process
from hetmacro.numerics.sequences import lag, lead, present_values


@dataclass(frozen=True, kw_only=True)
class Calibration:
    """Table 1, per quarter, with output normalized to one. The discount factor is solved for.

    Parameters
    ----------
    r
        The real interest rate, per quarter.
    mu
        The gross markup, which sets profits and so the value of stocks.
    eis
        The elasticity of intertemporal substitution.
    rho_e
        The quarterly persistence of log income.
    sigma_e
        The standard deviation of log income across households.
    n_e
        The number of income states.
    n_a
        The number of points on the asset grid.
    a_max
        The top of that grid, in quarters of output.
    """

    r: float = 0.01
    mu: float = 1.02
    eis: float = 1.0
    rho_e: float = 0.96
    sigma_e: float = 0.92
    n_e: int = 11
    n_a: int = 1000
    a_max: float = 1000.0

    def __post_init__(self) -> None:
        require_in("(-1, 1)", r=self.r)
        require(self.r > 0, f"r must be positive, not {self.r}, or stocks have no finite price")
        require_in("(1, 10]", mu=self.mu)
        require_positive(sigma_e=self.sigma_e, a_max=self.a_max)

    @property
    def stock_value(self) -> float:
        """The present value of profits, (1 - 1/mu) / r: the whole supply of assets."""
        return (1 - 1 / self.mu) / self.r


def steady_state(calibration: Calibration) -> SteadyState:
    """Households at the discount factor for which they hold the stock market."""
    c = calibration
    e = income_process(rho_e=c.rho_e, sigma_e=c.sigma_e, n_e=c.n_e)
    a_grid = asset_grid(a_min=0.0, a_max=c.a_max, n_a=c.n_a)
    household = Household(beta=1, eis=c.eis, r=c.r, income=e.values / c.mu, Pi=e.Pi, a_grid=a_grid)
    return calibrate_beta(household, assets=c.stock_value)


def inputs(steady: SteadyState) -> dict[str, Input]:
    """After-tax output `Z`, which moves all labor incomes in proportion, and the return `r`."""
    return {"Z": Input(income=steady.household.income), "r": Input(rate=1.0)}


def closure(calibration: Calibration) -> Callable[..., Aggregates]:
    """Equations (25) and (26), linearized: the unknown is output."""
    R, p, profit_share = 1 + calibration.r, calibration.stock_value, 1 - 1 / calibration.mu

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
    """
    steady = steady_state(calibration)
    return linearize(steady, inputs(steady), closure(calibration), horizon=horizon)


def transfer_multipliers(response: Response, r: float) -> tuple[float, float]:
    """Output per unit of debt issued at date 0: on impact, and in present value at the rate r."""
    dY, debt = response["Y"], response["B"][0]
    require(debt != 0, "a transfer multiplier needs a shock that changes debt at date 0")
    return float(dY[0] / debt), float(present_values(dY, 1 / (1 + r))[0] / debt)
