"""The types of household, and the taxes that keep each from vanishing (section 1.3.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hetmacro.longrun.economy import CURVATURES, require_curvature
from hetmacro.numerics.checks import require, require_count, require_in
from hetmacro.numerics.declarations import Declared, parameter

MOST_TYPES = 12


@dataclass(frozen=True, kw_only=True)
class Population(Declared):
    """The types of household, and the taxes on wealth that keep each from vanishing.

    Under the rule "residual", the last type's rate is whatever balances the budget, and its
    `tau_bar` is ignored. Under "common", a share `delta` of each type pays its `tau_bar`, and all
    others pay one balancing rate. Population weights do not appear: they only turn a type's totals
    into amounts per head.
    """

    gamma: tuple[float, ...] = parameter((7.5, 12.5), CURVATURES, "each type's risk aversion")
    tau_bar: tuple[float, ...] = parameter((7e-4, 0.0), "(-1, 1)", "its tax on wealth, per period")
    transfer_rule: str = parameter(
        "residual", ("residual", "common"), '"residual", eq. (26), or "common", eq. (25)'
    )
    delta: float = parameter(0.9, "(0, 1)", 'share that pays its own rate, under "common"')

    def __post_init__(self) -> None:
        require_count(2, MOST_TYPES, **{"the number of types": len(self.gamma)})
        require(len(self.tau_bar) == len(self.gamma), "give one tau_bar for each gamma")
        require_curvature(**{f"gamma_{i}": self.gamma[i - 1] for i in self.types})
        require_in("(-1, 1)", **self.taxes)  # first, so that a message can name the type
        super().__post_init__()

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
