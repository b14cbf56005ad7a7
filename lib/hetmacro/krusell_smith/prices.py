"""Factor prices, the returns on bonds and equity, and the taxes on them."""

from typing import NamedTuple

import numpy as np

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.compiling import helper


class Firm(NamedTuple):
    """Technology by aggregate state, the firm's financing, and how its payouts are taxed."""

    Pi: Array
    productivity: Array  # output at K = 1
    depreciation: Array
    capital_share: float
    kappa: float  # factor prices are those of kappa K; 1 except in chapter 1's decomposition
    leverage: float
    equity_tax: float
    tax_by_rule: bool
    tax_wedge: float
    spending_share: float
    hands_back: bool  # households get the government's surplus, which is otherwise wasted
    has_bonds: bool = True  # if not, there is no premium, and the "bond rate" is equity's mean


class Terms(NamedTuple):
    """What is fixed a quarter ahead: the bond rate before tax, and both tax rates."""

    bond_rate: float
    bond_tax: float
    equity_tax: float


class Payout(NamedTuple):
    """Gross returns after tax, and the government's accounts."""

    bond: float
    equity: float
    revenue: float
    transfer: float


@helper
def output(firm: Firm, s: int, K: float) -> float:
    """Y = z A K^share L^(1 - share)."""
    return firm.productivity[s] * (firm.kappa * K) ** firm.capital_share


@helper
def wage_bill(firm: Firm, s: int, K: float) -> float:
    """Labor's share of output."""
    return (1 - firm.capital_share) * output(firm, s, K)


@helper
def capital_return(firm: Firm, s: int, K: float) -> float:
    """The marginal product of capital less depreciation."""
    return firm.capital_share * output(firm, s, K) / (firm.kappa * K) - firm.depreciation[s]


@helper
def terms(firm: Firm, s: int, K_next: float, premium: float) -> Terms:
    """The terms at which equity is expected to pay `premium` more than bonds, after tax.

    Under the tax rule, expected revenue equals expected spending, which makes the bond rate the
    smaller root of a quadratic. It is NaN if no tax rate below one can raise enough.
    """
    lam = firm.leverage
    wedge = firm.tax_wedge
    r_K = 0.0
    g = 0.0
    for s_next in range(len(firm.Pi)):
        r_K += firm.Pi[s, s_next] * capital_return(firm, s_next, K_next)
        g += firm.Pi[s, s_next] * firm.spending_share * output(firm, s_next, K_next) / K_next
    premium = premium if firm.has_bonds else 0.0
    if not firm.tax_by_rule:
        tax = firm.equity_tax
        return Terms(((1 - tax) * r_K - (1 - lam) * premium) / (1 - lam * tax), 0.0, tax)
    after_tax = r_K - g - (1 - lam) * premium
    slope = 1 + wedge - g / r_K
    discriminant = slope * slope - 4 * lam * wedge * after_tax / r_K
    rate = 2 * after_tax / (slope + np.sqrt(discriminant)) if discriminant >= 0 else np.nan
    tax = (g + lam * wedge * rate) / r_K
    return Terms(rate if r_K > 0 and tax < 1 else np.nan, tax - wedge, tax)


@helper
def equity_rate(firm: Firm, agreed: Terms, s: int, K: float) -> float:
    """The return on equity before tax: what capital earns after bonds have been paid."""
    return (capital_return(firm, s, K) - firm.leverage * agreed.bond_rate) / (1 - firm.leverage)


@helper
def excess_return(firm: Firm, agreed: Terms, s: int, K: float) -> float:
    """Equity's return less the bond's, after tax. Gross returns would lose a tiny one's digits."""
    r_s = equity_rate(firm, agreed, s, K)
    return r_s * (1 - agreed.equity_tax) - agreed.bond_rate * (1 - agreed.bond_tax)


@helper
def payout(firm: Firm, agreed: Terms, s: int, K: float) -> Payout:
    """Bonds get what was promised and equity the rest. Losses are deducted from taxes."""
    lam = firm.leverage
    r_b = agreed.bond_rate
    r_s = equity_rate(firm, agreed, s, K)
    revenue = K * (lam * r_b * agreed.bond_tax + (1 - lam) * r_s * agreed.equity_tax)
    surplus = revenue - firm.spending_share * output(firm, s, K)
    bond, equity = 1 + r_b * (1 - agreed.bond_tax), 1 + r_s * (1 - agreed.equity_tax)
    return Payout(bond, equity, revenue, surplus if firm.hands_back else 0.0)
