"""Preferences with an increasing elasticity of substitution (IES); gamma = 0 is CES.

Felicity is log u(c) - nu l^(1 + 1/frisch) / (1 + 1/frisch). The formulas take numbers or arrays.
"""

from typing import TypeVar

from hetmacro.numerics.arrays import Array

Real = TypeVar("Real", float, Array)


def subutility(c: Real, gamma: float, theta: float) -> Real:
    """u(c), equation (13)."""
    return gamma * c + c ** (1 - 1 / theta) / (1 - 1 / theta)


def marginal_felicity(c: Real, gamma: float, theta: float) -> Real:
    """u'(c) / u(c), the derivative of log u."""
    linear = gamma * c ** (1 / theta)
    return (1 + linear) / (theta / (theta - 1) + linear) / c


def demand_elasticity(c: Real, gamma: float, theta: float) -> Real:
    """The elasticity of substitution between varieties, -u' / (u'' c), equation (14)."""
    return theta * (1 + gamma * c ** (1 / theta))


def intertemporal_elasticity(c: Real, gamma: float, theta: float) -> Real:
    """The elasticity of substitution between dates (EIS), equation (15)."""
    elasticity = demand_elasticity(c, gamma, theta)
    return 1 / (1 / elasticity + elasticity / (elasticity + theta / (theta - 1)))


def monopoly_price(elasticity: Real) -> Real:
    """The best price at a marginal cost of one, equation (12)."""
    return elasticity / (elasticity - 1)
