from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hetmacro.markups.calibration import Calibration, RepresentativeCalibration
from hetmacro.markups.draws import Draws, Experiment, make_draws
from hetmacro.markups.impulse import impulse_responses
from hetmacro.markups.readings import three_readings
from hetmacro.markups.solver import solve

RA = RepresentativeCalibration()


def test_a_band_leaves_five_percent_of_the_draws_on_each_side():
    responses = np.random.default_rng(0).lognormal(size=(1000, 3, 2))
    low, high = Draws(responses, np.zeros(1000), np.zeros(1000)).band()
    assert np.all((responses < low).sum(axis=0) == 50)
    assert np.all((responses > high).sum(axis=0) == 50)


def test_a_response_in_proportion_to_a_parameter_has_its_standard_error():
    plan = Experiment(
        model=replace(RA, n_a=2, degree=8), free=("sigma_a",), standard_errors=(0.001,), quarters=1
    )
    output = make_draws(plan, range(150)).responses[:, 0, 0]
    assert output.std() / output.mean() == pytest.approx(0.001 / RA.sigma_a, rel=0.15)


@pytest.mark.parametrize(
    ("rho_a", "within"), [(0.7, 0.01), (0.99, 1e-3)], ids=["calm", "dispersed"]
)
def test_a_draw_with_few_states_is_close_to_the_full_model_as_read(rho_a, within):
    text, model = three_readings()["text"], Calibration(rho_a=rho_a, n_k=300)
    plan = Experiment(
        model=model,
        free=("gamma",),
        standard_errors=(0.0,),
        quarter_length=1.0,
        reading=text,
        n_a_draws=3,
    )
    full = impulse_responses(solve(text.of(model))[0], quarter_length=1.0)
    assert_allclose(make_draws(plan, [0]).responses[0], list(full.values()), rtol=within)
