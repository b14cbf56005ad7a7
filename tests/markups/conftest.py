from dataclasses import replace

import pytest

from hetmacro.markups.calibration import Calibration
from hetmacro.markups.equilibrium import equilibrium

SMALL = Calibration(n_k=60, n_a=5)
READINGS = {
    "printed": {},
    "slow": {"lambda_scale": 0.01},
    "unpaid": {"profits": "none", "grid_power": 2.0},
    "ces": {"gamma": 0.0, "theta": 1.434, "sigma_a": 0.0096},
}


@pytest.fixture(scope="session", params=READINGS)
def economy(request):
    return equilibrium(replace(SMALL, **READINGS[request.param]))


@pytest.fixture(scope="session")
def slow():
    return equilibrium(replace(SMALL, lambda_scale=0.01))
