"""Types that differ in beta and psi, as eq. (4) allows, and slips in a user's equations."""

import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro import longrun
from hetmacro.longrun import as_written, collocation, wealth
from hetmacro.longrun.dynamics import loadings
from hetmacro.numerics.errors import ConvergenceError, ParameterError

TYPES = longrun.Population(gamma=(4.0, 4.0), beta=(0.9985, 0.998), psi=(2 / 3, 0.8))


def test_as_risk_vanishes_the_steady_state_has_its_closed_form():
    economy = longrun.Calibration(sigma_y=2e-4, sigma_x=0.0, vol_of_vol=0.0)
    beta, psi = np.array([TYPES.beta, TYPES.psi])
    r = psi[0] * (economy.mu_y - np.log(1 - TYPES.tau_bar[0])) - np.log(beta[0])
    (k_1, k_2), k = np.exp((np.log(beta) + r) / psi - r), np.exp(economy.mu_y - r)
    found = longrun.solve_types(economy, TYPES).summary()
    names = ("risk_free_rate", "wealth_share_1", "price_dividend")
    assert_allclose(
        [found[x] for x in names], [1200 * r, (k - k_2) / (k_1 - k_2), k / (1 - k)], 1e-3
    )


@pytest.mark.parametrize("psi", [(0.6, 0.75), (0.8, 1.2)])
def test_the_linearization_is_near_the_global_solution(psi):
    economy = longrun.Calibration(sigma_x=0.02, vol_of_vol=0.0)
    types = longrun.Population(gamma=(5.0, 7.0), beta=(0.997, 0.9968), psi=psi)
    linear = wealth.at_shares(economy, types, [0.5, 0.5])
    exact = collocation.solve(economy, linear.population).at(linear.wealth_shares[0])
    for name in ("price_dividend", "risk_free_rate", "equity_premium", "portfolio_weight_1"):
        assert linear.summary()[name] == pytest.approx(exact[name][0], rel=0.02), name
    on = loadings(linear.rule)
    assert_allclose(*(linear.discount_factor_loadings @ (on["g"] + on["u"])), rtol=1e-8)


def test_own_preferences_replace_the_economys():
    own = longrun.Population(beta=(0.997, 0.997), psi=(0.5, 0.5), tau_bar=(4e-4, 0.0))
    one = wealth.at_shares(longrun.Calibration(), own, [0.4, 0.6])
    shared = longrun.Calibration(beta=0.997, psi=0.5)
    other = wealth.at_shares(shared, replace(own, beta=None, psi=None), [0.4, 0.6])
    assert one.summary() == pytest.approx(other.summary(), rel=1e-6)


def test_preferences_that_cannot_be_used_are_refused():
    for changes, message in [({"beta": (0.9,)}, "one beta for each"), ({"psi": (1, 2)}, "psi_1")]:
        with pytest.raises(ParameterError, match=message):
            longrun.Population(**changes)
    with pytest.raises(ParameterError, match="share beta and psi"):
        as_written.repaired_system(longrun.Calibration(), TYPES)


@pytest.mark.parametrize(
    ("equation", "error", "message"),
    [
        (lambda now: math.exp(now.r), ParameterError, "equations fails at .*math.exp"),
        (lambda now: [now.r, now.r], ParameterError, "equation 1 must be one expression"),
        (lambda now: now.rate, ParameterError, "'rate' is not one of g, r"),
        (lambda now: np.exp(now.r) + 1, ConvergenceError, "in equation 1"),
    ],
)
def test_a_slip_in_an_equation_is_named(equation, error, message):
    model = longrun.Model(
        states=["g"],
        jumps=["r"],
        shocks=["g"],
        transition=lambda now, eps, surprise: {"g": 0.02 * eps.g},
        equations=lambda now, ahead: [equation(now)],
    )
    with pytest.raises(error, match=message):
        longrun.solve(longrun.guess(model, {}))
