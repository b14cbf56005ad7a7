"""The types of household, and the taxes that keep each from vanishing (section 1.3.2)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from hetmacro.longrun.economy import CURVATURES, Calibration, require_curvature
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
    beta: tuple[float, ...] | None = parameter(
        None, "(0, 1)", "each type's discount factor; None is the economy's"
    )
    psi: tuple[float, ...] | None = parameter(
        None, CURVATURES, "each type's inverse elasticity of substitution; None is the economy's"
    )

    def __post_init__(self) -> None:
        require_count(2, MOST_TYPES, **{"the number of types": len(self.gamma)})
        require(len(self.tau_bar) == len(self.gamma), "give one tau_bar for each gamma")
        require_curvature(**{f"gamma_{i}": self.gamma[i - 1] for i in self.types})
        require_in("(-1, 1)", **self.taxes)  # first, so that a message can name the type
        super().__post_init__()
        for name, values in {"beta": self.beta, "psi": self.psi}.items():
            is_whole = values is None or len(values) == len(self.gamma)
            require(is_whole, f"give one {name} for each gamma")
        require_curvature(**{f"psi_{i}": psi for i, psi in enumerate(self.psi or (), start=1)})

    @property
    def types(self) -> range:
        """1, ..., H."""
        return range(1, len(self.gamma) + 1)

    @property
    def taxes(self) -> dict[str, float]:
        return {f"tau_bar_{i}": tax for i, tax in zip(self.types, self.tau_bar, strict=True)}

    def preferences(self, economy: Calibration) -> list[Calibration]:
        """The economy with each type's own beta and psi, as eq. (4) allows."""
        beta = self.beta or [economy.beta] * len(self.gamma)
        psi = self.psi or [economy.psi] * len(self.gamma)
        return [replace(economy, beta=b, psi=p) for b, p in zip(beta, psi, strict=True)]

    @property
    def tastes(self) -> list[tuple[float, ...]]:
        """Each type's preferences, as far as the population gives them."""
        return list(zip(*(x for x in (self.gamma, self.beta, self.psi) if x), strict=True))

    def narrowed(self, shares: Sequence[float], t: float) -> Self:
        """Types a part t of the way from their mean to these. The weights are `shares`."""

        def between(values: Sequence[float]) -> tuple[float, ...]:
            tolerance = 1 / np.array(values)
            moved = 1 / ((1 - t) * np.dot(shares, tolerance) + t * tolerance)
            return tuple(np.where(np.abs(moved - 1) < 1e-3, 1.001, moved).tolist())  # 1 is refused

        if t == 1:
            return self
        beta = self.beta and tuple((1 - t) * np.dot(shares, self.beta) + t * np.array(self.beta))
        return replace(
            self, gamma=between(self.gamma), beta=beta, psi=self.psi and between(self.psi)
        )

    def after_transfers(self, w: Sequence[Any], tau_bar: Sequence[Any] | None = None) -> list[Any]:
        """Each type's share of all wealth after transfers, from its share w before them."""
        pairs = list(zip(self.tau_bar if tau_bar is None else tau_bar, w, strict=True))
        if self.transfer_rule == "residual":
            revenue = sum(tax * share for tax, share in pairs[:-1])
            return [*((1 - tax) * share for tax, share in pairs[:-1]), w[-1] + revenue]
        mean_tax = sum(tax * share for tax, share in pairs)
        return [share * (1 - self.delta * (tax - mean_tax)) for tax, share in pairs]
