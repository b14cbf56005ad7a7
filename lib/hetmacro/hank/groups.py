"""Optimal portfolios for any households, from plain arrays.

A *group* is one kind of household. Its states are those of date -1, after saving and before the
next draw. All groups trade in one market, so they share one lambda.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hetmacro.hank.risk_sharing import RiskSharing
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_in, require_positive

_NEGLIGIBLE_MASS = 1e-7  # may lie where the grid is too coarse for W to fall with wealth


@dataclass(frozen=True, kw_only=True, eq=False)
class Group:
    """One kind of household at its steady state.

    Parameters
    ----------
    share
        Its share of the population.
    mass
        Its distribution over states at date -1, after saving. It sums to one.
    grid
        The balances, before returns, of the account that holds portfolios.
    R
        That account's gross return.
    W
        The expected marginal value of one good paid into the account at date 0, by state.
    dW
        For each aggregate input that the group takes, the response of W to it: [date, state].
    outcomes
        For each outcome, its value expected at each date from 0: [date, state].
    axis
        The axis of the states along which the account varies.
    """

    share: float = 1.0
    mass: Array
    grid: Array
    R: float
    W: Array
    dW: Mapping[str, Array]
    outcomes: Mapping[str, Array]
    axis: int = -1

    def __post_init__(self) -> None:
        require_in("(0, 1]", share=self.share)
        require_positive(R=self.R)
        shape = np.shape(self.mass)
        require(abs(np.sum(self.mass) - 1) < 1e-6, f"mass sums to {np.sum(self.mass):g}, not to 1")
        require(np.shape(self.W) == shape, f"W has the shape {np.shape(self.W)}, and mass {shape}")
        require(
            -len(shape) <= self.axis < len(shape) and np.shape(self.grid) == (shape[self.axis],),
            f"grid must be as long as axis {self.axis} of mass, whose shape is {shape}",
        )
        require(np.all(self.W > 0), "W is a marginal value, and must be positive in every state")
        for name, path in [*self.dW.items(), *self.outcomes.items()]:
            require(
                np.shape(path)[1:] == shape and np.all(np.isfinite(path)),
                f"{name} needs finite numbers by date and then by state, {shape}; "
                f"its shape is {np.shape(path)}",
            )

    @property
    def balances(self) -> Array:
        """The account's balance in each state."""
        return np.moveaxis(
            np.ones_like(np.moveaxis(self.mass, self.axis, -1)) * self.grid, -1, self.axis
        )

    def slope(self, f: Array) -> Array:
        """The slope of f [..., state] per good paid in at date 0, by central differences."""
        return np.gradient(f, self.grid, axis=self.axis % self.mass.ndim - self.mass.ndim) / self.R

    @cached_property
    def tolerance(self) -> Array:
        """Risk tolerance, tau = -W / W'. It is zero in empty states where W does not fall."""
        fall = -self.slope(np.log(self.W))
        stuck = self.mass[fall <= 0].sum()
        require(
            stuck < _NEGLIGIBLE_MASS,
            f"for {stuck:.2%} of households the marginal value does not fall with the account, so "
            "they would take unbounded positions: check the marginal value, or refine the grid",
        )
        return np.divide(1, fall, out=np.zeros_like(fall), where=fall > 0)


class Hedge:
    """What complete markets against aggregate risk do to some groups, to first order.

    Parameters
    ----------
    groups
        Each `Group`, by name. They must have the same return and the same number of dates.
    """

    def __init__(self, groups: Mapping[str, Group]) -> None:
        self.groups = dict(groups)
        self.inputs = list(dict.fromkeys(x for group in groups.values() for x in group.dW))
        require(self.inputs, "give at least one group, and one input that it takes")
        lengths = {len(x) for g in groups.values() for x in (*g.dW.values(), *g.outcomes.values())}
        require(len(lengths) == 1, f"dW and outcomes need one number of dates, not {lengths}")
        self.horizon = lengths.pop()
        returns = {name: group.R for name, group in groups.items()}
        self.R = max(returns.values())
        require(
            self.R - min(returns.values()) < 1e-9,
            f"households who trade the same assets must earn the same return, not {returns}",
        )
        self._sharing = RiskSharing(
            mass=np.concatenate([g.share * g.mass.ravel() for g in groups.values()]),
            tolerance=np.concatenate([g.tolerance.ravel() for g in groups.values()]),
        )

    def corrections(self) -> dict[str, dict[str, dict[str, Array]]]:
        """What to add to each Jacobian [t, s], by group, outcome and input.

        Lambda is common, so a group responds even to an input that it does not take.
        """
        effects = {
            name: {
                o: (g.mass * g.slope(E)).reshape(self.horizon, -1) for o, E in g.outcomes.items()
            }
            for name, g in self.groups.items()
        }
        found: dict[str, dict[str, dict[str, Array]]] = {
            name: {o: {} for o in by_outcome} for name, by_outcome in effects.items()
        }
        for x in self.inputs:
            m = self._pooled({name: g.dW[x] for name, g in self.groups.items() if x in g.dW})
            transfers = self._by_group(np.array([self._sharing.transfers(row) for row in m]))
            for name, by_outcome in effects.items():
                for o, effect in by_outcome.items():
                    found[name][o][x] = effect @ transfers[name].reshape(self.horizon, -1).T
        return found

    def common_factor(self, paths: Mapping[str, Array]) -> float:
        """Lambda, the change in everyone's marginal utility, when the inputs take these paths."""
        return self._sharing.common_factor(self._marginal_utility_change(paths))

    def transfers(self, paths: Mapping[str, Array]) -> dict[str, Array]:
        """What portfolios then pay each household at date 0, in goods, by group and state."""
        return self._by_group(self._sharing.transfers(self._marginal_utility_change(paths)))

    def _marginal_utility_change(self, paths: Mapping[str, Array]) -> Array:
        for x, path in paths.items():
            require(x in self.inputs, f"no group takes {x}; the inputs are {self.inputs}")
            require(
                np.ndim(path) == 1 and len(path) <= self.horizon,
                f"{x} must be a path of at most {self.horizon} dates",
            )
        dW = {name: np.zeros_like(group.W) for name, group in self.groups.items()}
        for name, group in self.groups.items():
            for x in group.dW.keys() & paths.keys():
                dW[name] += np.tensordot(paths[x], group.dW[x][: len(paths[x])], axes=1)
        return self._pooled({name: change[None] for name, change in dW.items()})[0]

    def _pooled(self, dW: Mapping[str, Array]) -> Array:
        """m = dW / W as [date, household], over all groups. It is zero for those left out."""
        dates = len(next(iter(dW.values())))
        m = (dW.get(name, np.zeros((dates, *g.W.shape))) / g.W for name, g in self.groups.items())
        return np.hstack([x.reshape(dates, -1) for x in m])

    def _by_group(self, pooled: Array) -> dict[str, Array]:
        ends = np.cumsum([group.W.size for group in self.groups.values()])
        parts = zip(self.groups.items(), np.split(pooled, ends[:-1], axis=-1), strict=True)
        return {name: x.reshape(*x.shape[:-1], *group.W.shape) for (name, group), x in parts}
