import pytest

from hetmacro.longrun import wealth
from hetmacro.longrun.economy import Economy
from hetmacro.longrun.population import Population


@pytest.fixture(scope="session")
def baseline():
    return wealth.solve(Economy(), Population())


@pytest.fixture(scope="session")
def iid():
    return Economy(sigma_x=0.0, vol_of_vol=0.0)
