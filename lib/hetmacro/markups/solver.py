"""One way to solve any of the three models, for tasks that solve many that are alike."""

from hetmacro.markups.calibration import Calibration, RepresentativeCalibration
from hetmacro.markups.equilibrium import equilibrium
from hetmacro.markups.markets import Economy
from hetmacro.markups.process import Process
from hetmacro.markups.representative import solve_representative

Model = Calibration | RepresentativeCalibration


def solve(
    model: Model, near: Economy | None = None, *, tol: float = 1e-9
) -> tuple[Process, Economy | None]:
    """The model's aggregates, and the economy (if it has one) to start the next search `near`."""
    if isinstance(model, RepresentativeCalibration):
        return solve_representative(model).process, None
    economy = equilibrium(model, near, tol=tol)
    return Process.of(economy), economy
