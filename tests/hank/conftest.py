import pytest

from hetmacro.hank import baseline


@pytest.fixture(scope="session")
def paper():
    """The paper's economy on its full grid."""
    return baseline.economy(baseline.Calibration(), horizon=500)


@pytest.fixture(scope="session", params=[0.5, 1.4], ids="eis={}".format)
def small(request):
    """Another calibration, on a small grid. Log utility would hide a missing `eis`."""
    calibration = baseline.Calibration(
        r=0.015, mu=1.04, eis=request.param, rho_e=0.9, sigma_e=0.7, n_e=5, n_a=200, a_max=300.0
    )
    return baseline.economy(calibration, horizon=300)
