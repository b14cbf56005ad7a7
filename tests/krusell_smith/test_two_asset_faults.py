"""Bad input, and economies with no answer, end in a message that names the cause."""

from dataclasses import fields, replace

import numpy as np
import pytest

from hetmacro.krusell_smith import welfare
from hetmacro.krusell_smith.calibrations import CLEARING, LEVERAGE, PLAIN, TAXATION
from hetmacro.krusell_smith.economy import Economy
from hetmacro.krusell_smith.equilibrium import simulate, solve
from hetmacro.krusell_smith.policies import policies
from hetmacro.krusell_smith.settings import Settings
from hetmacro.numerics.errors import (
    AccuracyError,
    BracketError,
    ConvergenceError,
    ParameterError,
    SolverError,
    StationarityError,
)

NUMBERS = [
    (kind, field.name)
    for kind in (Economy, Settings)
    for field in fields(kind)
    if field.type in (int, float, float | None)
]


@pytest.mark.parametrize("value", [np.nan, np.inf, -7])
@pytest.mark.parametrize(("kind", "name"), NUMBERS)
def test_every_number_is_checked(kind, name, value):
    with pytest.raises(ParameterError, match=name):
        kind(**{name: abs(value) if name == "bond_limit" else value})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"beta": 1.0}, "beta"),
        ({"leverage": 1.0}, "leverage"),
        ({"tfp_shock": 0.0, "depreciation_shock": 0.0}, "without aggregate risk"),
        ({"leverage": 0.0, "bond_limit": 0.0}, "nobody can issue"),
        ({"ies": 1.0, "risk_aversion": 5.0}, "no limit"),
        ({"ies": 0.999, "risk_aversion": 5.0}, "too near 1.*no limit"),
        ({"ies": 1.001, "risk_aversion": 5.0}, "too near 1.*no limit"),
        ({"bond_only_states": (5,)}, "bond_only_states"),
        ({"bond_only_states": (0, 1, 2, 3, 4)}, "bars every household"),
        ({"productivity_levels": (1.0, 2.0)}, "skill_transitions must be 2 by 2"),
        ({"productivity_levels": (1.0, np.nan, 2.0)}, "productivity_levels"),
        ({"skill_transitions": ((0.5, 0.2, 0.2),) * 3}, "skill_transitions"),
        ({"unemployment_rates": (0.05,)}, "must be a pair"),
        ({"unemployment_spells": (1.5, 20.0)}, "shorten the spells"),
        ({"stay_working": 1.0}, "nobody retires"),
        ({"tax_wedge": 0.3}, "set equity_tax to None"),
        ({"tfp_persistence": 0.999999, "depreciation_persistence": 0.999999}, "raise periods"),
    ],
)
def test_impossible_economies_are_refused(changes, message, small):
    with pytest.raises(ParameterError, match=message):
        solve(replace(LEVERAGE, **changes), small)


def test_skills_that_never_mix_have_no_unique_law():
    with pytest.raises(StationarityError, match="closed classes"):
        solve(replace(LEVERAGE, skill_transitions=tuple(map(tuple, np.eye(3)))))


@pytest.mark.parametrize("name", ["n_wealth", "n_capital", "n_histogram", "periods", "burn_in"])
def test_sizes_that_would_exhaust_memory_are_refused(name):
    with pytest.raises(ParameterError, match=name):
        Settings(**{name: 10**8})


def test_sizes_that_would_exhaust_memory_together_are_refused():
    many = {"productivity_levels": (1.0,) * 15, "skill_transitions": ((1 / 15,) * 15,) * 15}
    economy = replace(LEVERAGE, equity_only_share=0.1, **many)
    with pytest.raises(ParameterError, match="reduce n_histogram"):
        solve(economy, Settings(n_capital=30, n_histogram=3000))


@pytest.mark.parametrize(
    ("economy", "settings", "error", "message"),
    [
        (CLEARING, {"max_iter": 2}, ConvergenceError, "2 iterations.*raise max_iter"),
        (CLEARING, {"wealth_max": 3.0}, AccuracyError, "raise wealth_max"),
        (LEVERAGE, {"wealth_max": 20.0}, AccuracyError, "raise wealth_max"),
        (replace(PLAIN, beta=0.9999), {}, ConvergenceError, "lower beta"),
        (replace(LEVERAGE, ies=2.0, beta=0.8), {}, ConvergenceError, "zero.*raise surplus_floor"),
        (replace(LEVERAGE, bond_only_states=(0, 1, 2)), {}, BracketError, "more households"),
        (replace(CLEARING, equity_only_share=0.9), {}, BracketError, "equity_only_share"),
        (replace(TAXATION, spending_share=0.2), {}, SolverError, "lower spending_share"),
        (replace(LEVERAGE, leverage=0.95, depreciation_shock=0.2), {}, SolverError, "default"),
    ],
)
def test_failures_name_their_cause(economy, settings, error, message, small):
    with pytest.raises(error, match=message):
        solve(economy, replace(small, **settings))


def test_a_solved_economy_refuses_questions_that_it_cannot_answer(solved):
    x = solved("clearing")
    with pytest.raises(ParameterError, match="method"):
        solve(CLEARING, method="newton")
    with pytest.raises(ParameterError, match="aggregate states"):
        solve(LEVERAGE, start=x)
    for states in ([], [0, 2], [0.5], [[0, 1]]):
        with pytest.raises(ParameterError, match="from 0 to 1"):
            simulate(x, states)
    with pytest.raises(ParameterError, match="snapshot"):
        simulate(x, [0], start=x.history.last._replace(D=np.ones((2, 3))))
    with pytest.raises(ParameterError, match="far from mean capital"):
        policies(x, 0, K=50.0)
    with pytest.raises(ParameterError, match="same preferences"):
        welfare.gain(solved("leverage"), solved("rebate"))
    with pytest.raises(ParameterError, match="same preferences"):
        welfare.long_run_gain(solved("leverage"), solved("rebate"))
