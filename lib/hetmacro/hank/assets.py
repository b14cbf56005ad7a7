"""Further assets in zero net supply. They matter only through their excess return at date 0."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import wraps

import numpy as np

from hetmacro.hank.equilibrium import Aggregates, Economy
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_in, require_positive
from hetmacro.numerics.sequences import present_values


@dataclass(frozen=True, kw_only=True)
class PhillipsCurve:
    """pi_t = kappa dY_t + beta pi_{t+1}, as in section 7. `calvo_theta=1` fixes prices for ever."""

    beta: float
    eis: float
    calvo_theta: float = 0.8
    inv_frisch: float = 2.0

    def __post_init__(self) -> None:
        require_in("(0, 1]", calvo_theta=self.calvo_theta, beta=self.beta)
        require_in("[0, inf)", inv_frisch=self.inv_frisch)
        require_positive(eis=self.eis)

    @property
    def kappa(self) -> float:
        """The slope when a share 1 - theta of prices is reset each period."""
        theta = self.calvo_theta
        return (1 - self.beta * theta) * (1 - theta) / theta * (1 / self.eis + self.inv_frisch)

    def inflation(self, dY: Array) -> Array:
        """The path of inflation."""
        return self.kappa * present_values(dY, self.beta)


def nominal_bond_return(dY: Array, curve: PhillipsCurve, R: float) -> float:
    """The excess return of a one-period nominal bond, which inflation takes by surprise."""
    return float(-R * curve.inflation(dY)[0])


def long_bond_return(dr: Array, decay: float, R: float) -> float:
    """The excess return of a real bond with coupons 1, decay, decay^2, ...

    Its price is q_t = (1 + decay q_{t+1}) / (1 + r_t), and it returns (1 + decay q_0) / q_{-1}.
    """
    require_in("(0, 1]", long_bond_decay=decay)
    require(decay < R, f"the long bond has no finite price: long_bond_decay must be below {R:g}")
    return float(-decay / R * present_values(dr, decay / R)[0])


def with_asset(economy: Economy, excess_return: Callable[[Aggregates], float]) -> Economy:
    """The economy with one more risky asset, whose return is linear in the closure's paths."""

    @wraps(economy.closure)
    def closure(unknown: Array, **shocks: Array) -> Aggregates:
        x = economy.closure(unknown, **shocks)
        return replace(x, excess_return=np.append(x.excess_return, excess_return(x)))

    return replace(economy, closure=closure)
