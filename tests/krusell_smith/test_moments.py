"""Moments against identities that their own formulas do not use."""

import pytest

from hetmacro.krusell_smith.moments import moments, voluntary_nonparticipation
from hetmacro.krusell_smith.population import BONDS_ONLY


def test_revenue_is_the_tax_on_what_equity_earns(solved):
    economy, mean = solved("leverage").economy, moments(solved("leverage"))
    equity_over_output = (1 - economy.leverage) * mean["capital_output"]
    expected = economy.equity_tax * mean["equity_return_pretax"] * equity_over_output
    assert mean["revenue"] == pytest.approx(expected, rel=0.1)  # returns in a sample are noisy


def test_those_without_equity_are_barred_or_choose_none(solved):
    x = solved("restricted")
    barred = 100 * x.model.people.mass[:, x.model.people.access == BONDS_ONLY].sum(axis=1).mean()
    assert barred > 40
    without = moments(x)["nonparticipation"]
    assert voluntary_nonparticipation(x) == pytest.approx(without - barred, abs=0.5)
