"""Checks that it is safe to treat the economy as at rest from the horizon on."""

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.determinacy import require_determinate
from hetmacro.numerics.errors import AccuracyError

_SHOCK_LEFT = 1e-3
_RESPONSE_MOVED = 1e-2
_WEAKEN_THE_LOOP = (
    "let the unknown revalue wealth less at date 0. With nominal debt, raise calvo_theta or lower "
    "borrowing_limit"
)


def require_dies_out(what: str, path: Array) -> None:
    """Require a shock to be all but over at the horizon."""
    size = np.abs(path)
    last = size[-max(1, len(size) // 50) :].max()
    if not last <= _SHOCK_LEFT * size.max():
        raise AccuracyError(
            f"{what} is still {last / size.max():.1%} of its peak at the horizon of {len(size)} "
            f"periods (limit {_SHOCK_LEFT:.1%}): raise horizon, or lower the shock's persistence"
        )


class Truncated:
    """Linear equations over all dates, solved at the full horizon and at a shorter one.

    Equations without one stable solution are refused. That test uses the shorter horizon, as the
    last columns of H lack their effects on the dates beyond it.
    """

    def __init__(self, H: Array) -> None:
        self._shorter = len(H) - len(H) // 5
        require_determinate(H[: self._shorter, : self._shorter], advice=_WEAKEN_THE_LOOP)
        self._factors = lu_factor(H), lu_factor(H[: self._shorter, : self._shorter])

    def solve(self, b: Array) -> Array:
        """The path x with H x = b, provided that its early dates do not depend on the horizon."""
        x = lu_solve(self._factors[0], b)
        early = slice(len(b) // 4 + 1)
        moved = np.abs(x[early] - lu_solve(self._factors[1], b[: self._shorter])[early]).max()
        if not moved <= _RESPONSE_MOVED * np.abs(x[early]).max():
            raise AccuracyError(
                f"the response moves by {moved / np.abs(x[early]).max():.1%} of its peak when the "
                f"horizon is {self._shorter} periods and not {len(b)} (limit {_RESPONSE_MOVED:.0%})"
                ": raise horizon. If that does not help, the equilibrium is not unique and stable"
            )
        return x
