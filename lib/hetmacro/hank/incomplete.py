"""More shocks than risky assets: Proposition 3 of the paper, solved in closed form.

Portfolios can pay only the projection P of the complete-markets transfers on the span of returns.
Stack the shocks. By linearity every response is then (I - P) exogenous + P complete, and so is the
return matrix X. Since P X = X, it follows that (I - P) X_exogenous = 0: the span of returns is
the one with default portfolios, and there is no fixed point to find.
"""

import numpy as np

from hetmacro.hank.equilibrium import Economy, Response, Shock, complete, exogenous
from hetmacro.hank.portfolios import NO_RETURN_RISK, return_matrix, return_noise
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require


def projection(X: Array, noise: float = NO_RETURN_RISK) -> Array:
    """The orthogonal projection on the columns of X[shock, asset], ignoring any safe mix."""
    directions, sizes, _ = np.linalg.svd(X, full_matrices=False)
    risky = directions[:, sizes > max(noise, 1e-13 * sizes.max())]
    return risky @ risky.T


def incomplete(economy: Economy, *shocks: Shock) -> list[Response]:
    """The response to each shock when portfolios are optimal against all of them at once.

    The shocks are independent, and each path is that of one standard deviation.
    """
    require(shocks, "give at least one shock")
    default = [exogenous(economy, shock) for shock in shocks]
    P = projection(return_matrix(*default), max(map(return_noise, default)))
    wanted = np.array([complete(economy, shock).transfers for shock in shocks])
    paid = np.tensordot(P, wanted, axes=1)
    return [exogenous(economy, shock, t) for shock, t in zip(shocks, paid, strict=True)]
