"""From optimal transfers to the portfolios that pay them, and to risk premia.

Each function takes one response for every shock in the economy. Shocks are independent, and each
is scaled to one standard deviation, so the paper's Sigma is the identity.
"""

import numpy as np

from hetmacro.hank.equilibrium import Response
from hetmacro.hank.steady_state import SteadyState
from hetmacro.numerics.arrays import Array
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
    if np.linalg.matrix_rank(X, tol=max(map(return_noise, responses))) < X.shape[1]:
        raise SolverError(
            "portfolios are undetermined, as some mix of the risky assets is safe against these "
            "shocks: add a shock that moves returns, or drop an asset"
        )
    return X


def holdings(steady: SteadyState, *responses: Response) -> Array:
    """The portfolios that pay the optimal transfers: equation (17), X theta = t.

    All wealth is added back to the default asset. Positions are finite where shares of wealth are
    not, at zero wealth.

    Parameters
    ----------
    steady
        Households' steady state, as in `economy.steady`.
    responses
        One response with optimal portfolios for each independent shock, at one standard deviation.

    Returns
    -------
    Array
        Positions [asset, e, a] in the risky assets, in goods. The rest of wealth is in safe bonds.
    """
    X = spanning_returns(*responses)
    transfers = np.array([response.transfers for response in responses])
    theta = np.tensordot(np.linalg.pinv(X), transfers, axes=1)
    theta[0] += steady.household.a_grid
    return theta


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
