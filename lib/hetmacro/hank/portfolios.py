"""From optimal transfers to the portfolios that pay them, and to risk premia.

Each function takes one response for every shock in the economy. Shocks are independent, and each
is scaled to one standard deviation, so the paper's Sigma is the identity.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.hank.equilibrium import Response
from hetmacro.hank.steady_state import SteadyState
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require, require_count
from hetmacro.numerics.errors import SolverError

NO_RETURN_RISK = 1e-12  # an excess return that is rounding error, beside a response of 1%


def return_noise(response: Response) -> float:
    """The excess return that cannot be told from zero, which scales with the shock."""
    size = max(np.abs(response.unknown).max(), np.abs(response.X).max())
    return NO_RETURN_RISK * float(size) / 0.01


def return_matrix(*responses: Response) -> Array:
    """X[z, k]: the excess return of risky asset k after shock z, and zero where it is safe."""
    return np.array([np.where(np.abs(x.X) > return_noise(x), x.X, 0.0) for x in responses])


def spanning_returns(*responses: Response) -> Array:
    """The return matrix, provided that it pins portfolios down."""
    X = return_matrix(*responses)
    _require_spanning(X, max(map(return_noise, responses)))
    return X


def _require_spanning(X: Array, noise: float | None) -> None:
    if X.size and np.linalg.matrix_rank(X, tol=noise) < X.shape[1]:
        raise SolverError(
            "portfolios are undetermined, as some mix of the risky assets is safe against these "
            "shocks: add a shock that moves returns, drop an asset, or give some `fixed` positions"
        )


def purchases(
    X: Array,
    transfers: Array,
    wealth: Array,
    *,
    fixed: Mapping[int, ArrayLike] | None = None,
    noise: float | None = None,
) -> Array:
    """Positions [asset, state] that pay `transfers` [shock, state] more than the default portfolio.

    That one has all `wealth` in asset 0. Positions that are `fixed` are given, and the other assets
    must then be able to undo their risk.
    """
    fixed = fixed or {}
    default = np.zeros((X.shape[1], *transfers.shape[1:]))
    default[0] = wealth
    theta = default.copy()
    for k, position in fixed.items():
        require_count(0, X.shape[1] - 1, **{"the number of a fixed asset": k})
        require(
            np.shape(position) in ((), np.shape(wealth), theta.shape[1:], theta.shape[-1:]),
            f"a fixed position must be a number, or have the shape {theta.shape[1:]}",
        )
        theta[k] = position
    free = [k for k in range(X.shape[1]) if k not in fixed]
    _require_spanning(X[:, free], noise)
    require(
        len(free) == np.linalg.matrix_rank(X, tol=noise),
        f"with the assets {list(fixed)} fixed, the others cannot pay the transfers: fix fewer",
    )
    owed = transfers - np.tensordot(X, theta - default, axes=1)
    theta[free] += np.tensordot(np.linalg.pinv(X[:, free]), owed, axes=1)
    return theta


def holdings(
    steady: SteadyState, *responses: Response, fixed: Mapping[int, ArrayLike] | None = None
) -> Array:
    """The portfolios that pay the optimal transfers: equation (17), X theta = t.

    All wealth is added back to the default asset. Positions are finite where shares of wealth are
    not, at zero wealth.

    Parameters
    ----------
    steady
        Households' steady state, as in `economy.steady`.
    responses
        One response with optimal portfolios for each independent shock, at one standard deviation.
    fixed
        With more assets than shocks, many portfolios are optimal. This picks one, by giving the
        positions in the spare assets, in goods, by their numbers from 0.

    Returns
    -------
    Array
        Positions [asset, e, a] in the risky assets, in goods. The rest of wealth is in safe bonds.
    """
    X, noise = return_matrix(*responses), max(map(return_noise, responses))
    transfers = np.array([response.transfers for response in responses])
    return purchases(X, transfers, steady.household.a_grid, fixed=fixed, noise=noise)


def risk_premia(steady: SteadyState, *responses: Response) -> Array:
    """Risk premia, to second order: equation (19).

    Parameters
    ----------
    steady
        Households' steady state, as in `economy.steady`.
    responses
        One response with optimal portfolios for each independent shock, at one standard deviation.

    Returns
    -------
    Array
        (R^k - R^bond) / R for each risky asset, as a fraction per period.
    """
    lam = np.array([response.lam for response in responses])
    return -lam @ return_matrix(*responses) / steady.household.R
