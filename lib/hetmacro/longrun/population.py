"""The types of household, and the taxes that keep each from vanishing (section 1.3.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hetmacro.longrun.economy import require_curvature
from hetmacro.numerics.checks import (
    require,
    require_count,
    require_in,
    require_one_of,
)

MOST_TYPES = 12


@dataclass(frozen=True, kw_only=True)
class Population:
    """The types of household, and the taxes on wealth that keep each from vanishing.

    Population weights do not appear: they only turn a type's totals into amounts per head.

    Parameters
    ----------
    gamma
        Each type's relative risk aversion.
    tau_bar
        Each type's tax rate on wealth, per period.
    transfer_rule
        Under "residual", eq. (26), the last type's rate is whatever balances the budget, and its
        `tau_bar` is ignored. Under "common", eq. (25), a share `delta` of each type pays its
        `tau_bar`, and all others pay one balancing rate.
    delta
        That share.
    """

    gamma: tuple[float, ...] = (7.5, 12.5)
    tau_bar: tuple[float, ...] = (7e-4, 0.0)
    transfer_rule: str = "residual"
    delta: float = 0.9

    def __post_init__(self) -> None:
        require_count(2, MOST_TYPES, **{"the number of types": len(self.gamma)})
        require(len(self.tau_bar) == len(self.gamma), "give one tau_bar for each gamma")
        gammas = {f"gamma_{i}": gamma for i, gamma in zip(self.types, self.gamma, strict=True)}
        require_curvature(**gammas)
        require_in("(-1, 1)", **self.taxes)
        require_one_of(("residual", "common"), transfer_rule=self.transfer_rule)
        require_in("(0, 1)", delta=self.delta)

    @property
    def types(self) -> range:
        """1, ..., H."""
        return range(1, len(self.gamma) + 1)

    @property
    def taxes(self) -> dict[str, float]:
        return {f"tau_bar_{i}": tax for i, tax in zip(self.types, self.tau_bar, strict=True)}

    def after_transfers(self, w: Sequence[Any], tau_bar: Sequence[Any] | None = None) -> list[Any]:
        """Each type's share of all wealth after transfers, from its share w before them."""
        pairs = list(zip(self.tau_bar if tau_bar is None else tau_bar, w, strict=True))
        if self.transfer_rule == "residual":
            revenue = sum(tax * share for tax, share in pairs[:-1])
            return [*((1 - tax) * share for tax, share in pairs[:-1]), w[-1] + revenue]
        mean_tax = sum(tax * share for tax, share in pairs)
        return [share * (1 - self.delta * (tax - mean_tax)) for tax, share in pairs]
