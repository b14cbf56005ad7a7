import pytest

from hetmacro.data.published import printed
from hetmacro.markups.calibration import ESTIMATED, Calibration, three_models
from hetmacro.markups.equilibrium import equilibrium
from hetmacro.numerics.errors import ParameterError, StationarityError


def test_the_defaults_are_table_1():
    paper = printed("markups")
    for (name, free), model in zip(ESTIMATED.items(), three_models(), strict=True):
        assert [getattr(model, x) for x in free] == [paper[f"{name}.est_{x}"] for x in free]


def test_estimates_belong_to_one_model_and_the_rest_is_shared():
    ies, ces, ra = three_models(theta=2.0, ces_theta=3.0, ra_gamma=0.5, alpha=0.3, lambda_scale=0.1)
    assert (ies.theta, ces.theta, ra.theta) == (2.0, 3.0, 2.275)
    assert (ies.gamma, ces.gamma, ra.gamma) == (0.9, 0.0, 0.5)
    assert (ces.alpha, ra.alpha, ces.lambda_scale) == (0.3, 0.3, 0.1)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("theta", 1.0), ("rho_a", 1.0), ("sigma_a", -0.01), ("gamma", float("nan"))],
        *[("lambda_21", -1.0), ("lambda_scale", 0.0), ("p_uu", 0.01), ("profits", "kept")],
        *[("discount_factors", (0.9, 0.95, 1.0)), ("discount_factors", (0.9,))],
        *[("n_k", 10**6), ("n_k", 3), ("n_a", 500), ("k_max_multiple", 0.5), ("income_floor", 0.0)],
        *[("ces_theta", 0.5), ("ra_rho_a", 1.2), ("ra_method", "planner"), ("ces_gamma", 1.0)],
    ],
)
def test_an_impossible_parameter_is_named(name, value):
    with pytest.raises(ParameterError, match=name):
        three_models(**{name: value})


def test_patience_with_two_closed_classes_is_refused():
    with pytest.raises(StationarityError, match="closed classes"):
        equilibrium(Calibration(lambda_12=0.0, lambda_21=0.0))
