"""Grids, the simulated sample and the stopping rule."""

from dataclasses import dataclass

from hetmacro.numerics.checks import require, require_count, require_in, require_positive

# The fewest and the most nodes of each grid.
NODES = {"n_capital": (2, 30), "n_wealth": (10, 1000), "n_histogram": (20, 3000)}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How finely to solve. Economies that are compared should share their settings.

    Parameters
    ----------
    n_wealth
        Nodes of the household's problem.
    n_capital
        Nodes in log capital, spread over the range that the simulation visits.
    n_histogram
        Nodes of the wealth distribution.
    wealth_max
        Top of both wealth grids; None is 16 times mean capital.
    periods
        Dates in the sample; the second half mirrors the first.
    burn_in
        Dates dropped before the sample.
    seed
        The seed of the aggregate shocks.
    tol
        The change in beliefs at which the loop stops; roughly the relative error left in capital.
    max_iter
        The most passes of the loop.
    damping
        The weight on the newly fitted laws.
    grid_tol
        Warn if finer grids move capital by more than this fraction; None does not check.
    """

    n_wealth: int = 50
    n_capital: int = 6
    n_histogram: int = 120
    wealth_max: float | None = None
    periods: int = 2000
    burn_in: int = 200
    seed: int = 0
    tol: float = 2e-5
    max_iter: int = 80
    damping: float = 1.0
    grid_tol: float | None = 0.01

    def __post_init__(self) -> None:
        for name, (fewest, most) in NODES.items():
            require_count(fewest, most, **{name: getattr(self, name)})
        require_count(200, 100_000, periods=self.periods)
        require_count(1, 100_000, burn_in=self.burn_in)
        require_count(0, 2**32, seed=self.seed)
        require_count(1, 10_000, max_iter=self.max_iter)
        if self.wealth_max is not None:
            require_positive(wealth_max=self.wealth_max)
        if self.grid_tol is not None:
            require_in("[1e-4, 1]", grid_tol=self.grid_tol)
        require_in("[1e-9, 1e-2]", tol=self.tol)
        require_in("(0, 1]", damping=self.damping)
        require(self.periods % 2 == 0, f"periods must be even, not {self.periods}")
