"""Grids, the simulated sample and the stopping rule."""

from dataclasses import dataclass

from hetmacro.numerics.checks import require
from hetmacro.numerics.declarations import POSITIVE, Declared, parameter

_MOST_NUMBERS = 200_000_000  # in one array: 1.6 GB


@dataclass(frozen=True, kw_only=True)
class Settings(Declared):
    """How finely to solve. Economies that are compared should share their settings.

    The second half of the sample mirrors the first. `tol` is roughly the relative error that the
    loop leaves in capital.
    """

    n_wealth: int = parameter(50, "[10, 1000]", "nodes in wealth for the household's problem")
    n_capital: int = parameter(6, "[2, 30]", "nodes in aggregate capital")
    n_histogram: int = parameter(120, "[20, 3000]", "nodes of the wealth distribution")
    wealth_max: float | None = parameter(
        None, POSITIVE, "top of the wealth grids; None is 16 times mean capital"
    )
    periods: int = parameter(2000, "[200, 100000]", "quarters in the simulated sample")
    burn_in: int = parameter(200, "[1, 100000]", "quarters dropped before the sample")
    seed: int = parameter(0, f"[0, {2**32}]", "seed of the aggregate shocks")
    tol: float = parameter(2e-5, "[1e-9, 1e-2]", "change in beliefs at which the loop stops")
    max_iter: int = parameter(80, "[1, 10000]", "most updates of the laws of motion")
    damping: float = parameter(1.0, "(0, 1]", "weight on the newly fitted laws")
    grid_tol: float | None = parameter(
        0.01, "[1e-4, 1]", "warn if finer grids move capital by this fraction; None does not check"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self.periods % 2 == 0, f"periods must be even, not {self.periods}")


def require_room(numbers: int, remedy: str) -> None:
    """Refuse sizes that would exhaust the memory."""
    require(
        numbers <= _MOST_NUMBERS,
        f"this needs an array of {numbers:,} numbers, and the limit is {_MOST_NUMBERS:,}: "
        f"reduce {remedy}",
    )
