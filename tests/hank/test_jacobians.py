import numpy as np
import pytest
from sequence_jacobian.hetblocks.hh_sim import hh

from hetmacro.hank.accuracy import transition
from hetmacro.hank.expectations import expectations
from hetmacro.hank.jacobians import correction, jacobian
from hetmacro.hank.linearization import Input, marginal_utility_change
from hetmacro.hank.risk_sharing import risk_sharing, transfer_flows
from hetmacro.numerics.sequences import lag, present_values

DATES = 60
INPUTS = {
    "transfer": Input(income=[1.0, 0.5, 0.0, 0.0, -0.3]),
    "rate": Input(rate=1.0),
    "patience": Input(beta=1.0),
}


@pytest.mark.parametrize("name", INPUTS)
@pytest.mark.parametrize("s", [0, 1, 25])
def test_columns_against_brute_force(small, name, s):
    steady, path = small.steady, 1e-7 * np.eye(DATES)[s]
    up, down = (np.array(transition(steady, INPUTS, {name: x})) for x in (path, -path))
    dA, dC = (up - down) / 2e-7
    J = jacobian(steady, small.future, INPUTS[name])
    assert J.A[:DATES, s] == pytest.approx(dA, abs=1e-6)
    assert J.C[:DATES, s] == pytest.approx(dC, abs=1e-6)

    direct = np.vdot(steady.D, INPUTS[name].cash(steady)) * path / 1e-7
    assert dC + dA - steady.household.R * lag(dA) == pytest.approx(direct, abs=1e-6)


@pytest.mark.parametrize("s", [0, 3])
def test_correction_against_really_paying_the_transfers(small, s):
    steady, paths = small.steady, {"rate": np.eye(DATES)[s]}
    transfers = risk_sharing(steady).transfers(marginal_utility_change(steady, INPUTS, paths))
    # Adding a large payment and taking its effect off again keeps every move upward on the grid.
    base, still = 2 * np.abs(transfers), {"rate": np.zeros(DATES)}
    with_, without = (
        np.array(transition(steady, INPUTS, still, 1e-6 * x)) for x in (base + transfers, base)
    )
    dA, dC = (with_ - without) / 1e-6
    J = correction(steady, small.future, INPUTS["rate"])
    assert J.A[:DATES, s] == pytest.approx(dA, abs=1e-7)
    assert J.C[:DATES, s] == pytest.approx(dC, abs=1e-7)


def test_present_values_of_consumption(small):
    steady, R = small.steady, small.steady.household.R
    for name, shock in small.inputs.items():
        direct = np.vdot(steady.D, shock.cash(steady)) * R ** -np.arange(20.0)
        spent = present_values(small.jacobians[name].C[:, :20], 1 / R)[0]
        moved = present_values(small.corrections[name].C[:, :20], 1 / R)[0]
        assert spent == pytest.approx(direct, abs=1e-6)
        assert moved == pytest.approx(0, abs=1e-6)


def test_the_income_weighted_mpc_is_the_share_of_a_rise_in_income_spent_at_once(paper):
    income = np.vdot(paper.steady.D, paper.inputs["Z"].cash(paper.steady))
    spent = paper.jacobians["Z"].C[0, 0]
    assert paper.steady.mpc_income_weighted == pytest.approx(spent / income, rel=0.01)


def test_a_transfer_equal_to_wealth_is_a_return(paper):
    """A stray factor of R would be a gap of 1%."""
    steady = paper.steady
    dA = paper.future.assets(transfer_flows(steady, steady.household.a_grid))
    assert dA[:100] == pytest.approx(paper.jacobians["r"].A[:100, 0], rel=3e-3)


def test_transfers_sum_to_zero_and_equalize_marginal_utility(small):
    sharing = risk_sharing(small.steady)
    m = np.random.default_rng(0).normal(size=small.steady.c.shape)
    transfers = sharing.transfers(m)
    assert np.vdot(sharing.mass, transfers) == pytest.approx(0, abs=1e-12)
    assert np.ptp(m - transfers / sharing.tolerance) < 1e-12


def test_risk_tolerance_is_the_transfer_that_moves_marginal_utility_by_one_log_point(small):
    """By differences of the consumption policy, with no formula for the curvature of utility."""
    steady, household = small.steady, small.steady.household
    sharing, a_grid = risk_sharing(steady), household.a_grid
    step = 1e-4 * np.gradient(a_grid)
    up, down = (
        household.Pi
        @ household.marginal_utility(np.array([np.interp(a, a_grid, c) for c in steady.c]))
        for a in (a_grid + step, a_grid - step)
    )
    fall_per_unit = np.log(down / up) / (2 * household.R * step)
    errors = (sharing.tolerance * fall_per_unit - 1)[:, 1:-1]
    assert np.average(np.abs(errors), weights=sharing.mass[:, 1:-1]) < 0.01


def agree_with_sequence_jacobian(economy):
    steady, household = economy.steady, economy.steady.household
    block = hh.add_hetinputs([labor_income])
    names = ("a_grid", "income", "Pi", "r", "eis", "beta")
    theirs = block.steady_state({"Z": 1.0} | {name: getattr(household, name) for name in names})
    assert (theirs["A"], theirs["C"]) == pytest.approx((steady.A, steady.C), rel=1e-6)

    J = block.jacobian(theirs, ["Z", "r"], ["A", "C"], T=economy.horizon, h=1e-6)
    for name, ours in economy.jacobians.items():
        assert np.abs(J["A"][name] - ours.A).max() < 1e-4
        assert np.abs(J["C"][name] - ours.C).max() < 1e-4


def labor_income(income, Z):
    y = income * Z
    return y


def test_against_sequence_jacobian(small):
    agree_with_sequence_jacobian(small)


def test_skipping_negligible_states_and_entries_changes_nothing(paper, monkeypatch):
    monkeypatch.setattr("hetmacro.hank.expectations.NO_MASS", 1e-300)
    monkeypatch.setattr("hetmacro.hank.jacobians._NEGLIGIBLE", 0.0)
    future, shock = expectations(paper.steady, paper.horizon), paper.inputs["r"]
    for whole, ours in ((jacobian, paper.jacobians), (correction, paper.corrections)):
        A = whole(paper.steady, future, shock).A
        assert 0 < np.abs(A - ours["r"].A).max() < 1e-11 * np.abs(A).max()
