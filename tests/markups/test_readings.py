from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro.markups.calibration import Calibration, three_models
from hetmacro.markups.estimation import Problem
from hetmacro.markups.moments import model_moments
from hetmacro.markups.readings import three_readings
from hetmacro.markups.sample import Targets
from hetmacro.markups.solver import solve

IES, _, RA = three_models(lambda_scale=0.7, n_k=20, n_a=3)


@pytest.mark.parametrize("quarter_length", [0.25, 0.4])
def test_the_texts_chains_are_the_printed_ones_counted_in_quarters(quarter_length):
    text = three_readings(quarter_length=quarter_length)["text"]
    model = text.of(IES)
    assert_allclose(model.Lambda, quarter_length * IES.Lambda, atol=1e-14)
    assert_allclose(model.tfp.values, IES.tfp.values)
    assert_allclose(text.of(RA).Lambda_a, quarter_length * RA.Lambda_a)
    assert (model.delta, model.discount_factors) == (IES.delta, IES.discount_factors)
    assert (model.profits, text.quarter_length) == ("none", 1)


def test_a_calibration_that_is_already_in_quarters_is_left_alone():
    model = replace(IES, profits="none")
    assert three_readings(quarter_length=1.0)["text"].of(model) == model


def test_the_other_readings_change_only_the_switching():
    readings = three_readings(conjectured_scale=0.02)
    assert readings["yearly"].of(IES) == IES
    assert readings["conjecture"].of(IES) == replace(IES, lambda_scale=0.02)
    assert readings["conjecture"].of(RA) == RA


def test_an_estimation_solves_the_model_as_it_is_read():
    by_hand = replace(RA, rho_a=RA.rho_a**0.25)
    by_hand = replace(by_hand, sigma_a=RA.sigma_a * RA.tfp.values[-1] / by_hand.tfp.values[-1])
    expected = model_moments(solve(by_hand)[0], quarter_length=1.0)
    problem = Problem(
        RA, ["gamma"], Targets(expected, np.eye(11)), reading=three_readings()["text"]
    )
    assert problem.moments(RA) == pytest.approx(expected)


def test_a_cap_can_be_given_in_goods():
    assert Calibration(k_max=7.0).k_grid[-1] == 7
