"""The numbers are those printed in Ahn and Moll's notebook in QuantEcon's collection."""

import pytest

from hetmacro.markups.aiyagari import AHN_MOLL, capital_supply
from hetmacro.markups.equilibrium import steady_state


@pytest.mark.parametrize(
    ("net_return", "wage", "capital"),
    [(0.02, 1.0, 0.69274641), (0.02, 0.9, 0.62323721), (0.03, 0.9, 1.12983331)],
)
def test_the_supply_of_capital_is_ahn_and_molls(net_return, wage, capital):
    supply = capital_supply(AHN_MOLL, net_return=net_return, wage=wage)
    assert supply == pytest.approx(capital, abs=5e-7)


def test_the_equilibrium_is_ahn_and_molls():
    economy = steady_state(AHN_MOLL)
    assert economy.prices.r[0] - AHN_MOLL.delta == pytest.approx(0.04605980, abs=2e-8)
    assert economy.L[0] == pytest.approx(1.5)
