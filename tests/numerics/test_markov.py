import numpy as np
import pytest
import quantecon

from hetmacro.numerics.errors import ParameterError, StationarityError
from hetmacro.numerics.markov import income_process, rouwenhorst, stationary_law


@pytest.mark.parametrize("seed", range(10))
def test_rouwenhorst_has_the_moments_of_the_ar1(seed):
    rng = np.random.default_rng(seed)
    rho, sd, n = rng.uniform(-0.9, 0.995), rng.uniform(0.1, 2), int(rng.integers(2, 30))
    chain = rouwenhorst(rho=rho, sd=sd, n=n)
    assert chain.Pi.sum(axis=1) == pytest.approx(1)
    assert chain.pi @ chain.Pi == pytest.approx(chain.pi)
    assert chain.pi @ chain.values**2 == pytest.approx(sd**2)
    assert chain.Pi @ chain.values == pytest.approx(rho * chain.values)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_rouwenhorst_agrees_with_quantecon():
    ours = rouwenhorst(rho=0.9, sd=0.5, n=7)
    theirs = quantecon.markov.rouwenhorst(n=7, rho=0.9, sigma=0.5 * np.sqrt(1 - 0.9**2))
    assert ours.Pi == pytest.approx(theirs.P)
    assert ours.values == pytest.approx(theirs.state_values)


def test_income_has_mean_one():
    income = income_process(rho_e=0.96, sigma_e=0.92, n_e=11)
    assert income.pi @ income.values == pytest.approx(1)


def test_stationary_law_with_a_transient_state():
    Pi = np.array([[0.5, 0.5, 0], [0, 0.9, 0.1], [0, 0.3, 0.7]])
    assert stationary_law(Pi) == pytest.approx([0, 0.75, 0.25])


def test_two_closed_classes_are_named():
    Pi = np.array([[1, 0, 0], [0, 0.5, 0.5], [0, 0.5, 0.5]])
    with pytest.raises(StationarityError, match=r"2 closed classes.*\[0\] and \[1, 2\]"):
        stationary_law(Pi)


@pytest.mark.parametrize(
    ("Pi", "message"),
    [([[0.5, 0.4], [0, 1]], "row 0"), ([[1.1, -0.1], [0, 1]], "negative"), ([[1, 0]], "square")],
)
def test_a_matrix_that_is_not_stochastic_is_refused(Pi, message):
    with pytest.raises(ParameterError, match=message):
        stationary_law(np.array(Pi, dtype=float))


@pytest.mark.parametrize("chance", [1e-3, 1e-15, 1e-17, 1e-200])
def test_states_that_are_almost_never_left_get_their_exact_law(chance):
    rates = chance * np.array([[0, 1, 0], [2, 0, 1], [0, 4, 0]])
    Pi = rates + np.diag(1 - rates.sum(axis=1))
    np.testing.assert_allclose(stationary_law(Pi), np.array([8, 4, 1]) / 13, rtol=1e-14)


@pytest.mark.parametrize("seed", range(5))
def test_a_stationary_law_balances_flows_of_any_size_and_skips_transient_states(seed):
    rng = np.random.default_rng(seed)
    rates = 10 ** rng.uniform(-18, -1, (6, 6)) * (1 - np.eye(6))
    rates[:, 2] = 0
    law = stationary_law(rates + np.diag(1 - rates.sum(axis=1)))
    assert law.sum() == pytest.approx(1)
    assert law[2] == 0
    np.testing.assert_allclose(law @ rates, law * rates.sum(axis=1), rtol=1e-12)
