from dataclasses import replace

import numpy as np
import pytest

from hetmacro.longrun import closed_forms, representative, wealth
from hetmacro.longrun.dynamics import law_of_motion, loadings
from hetmacro.longrun.economy import SOURCE, Economy
from hetmacro.longrun.errors import TaxWindowError
from hetmacro.longrun.population import Population
from hetmacro.numerics.errors import NoStableSolutionError, ParameterError, StationarityError

RULES = {"residual": 7e-4, "common": 1.6e-3}


def two_types(rule):
    return Population(transfer_rule=rule, tau_bar=(RULES[rule], 0.0))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("seed", range(3))
def test_transfers_follow_the_papers_rules_per_head_and_balance(rule, seed):
    rng = np.random.default_rng(seed)
    w, heads = rng.dirichlet(np.ones(4), size=2)
    tau_bar, delta = rng.uniform(-0.1, 0.1, 4), rng.uniform()
    per_head = w / heads
    if rule == "common":
        tau = delta * tau_bar - delta * (heads * tau_bar) @ per_head
    else:
        tau = np.append(tau_bar[:-1], -(heads * tau_bar)[:-1] @ per_head[:-1] / w[-1])
    population = Population(
        gamma=(2, 3, 4, 5), tau_bar=tuple(tau_bar), transfer_rule=rule, delta=delta
    )
    W = population.after_transfers(list(w))
    np.testing.assert_allclose(W, heads * (1 - tau) * per_head)  # whatever the head counts
    assert sum(W) == pytest.approx(1)


def test_equal_types_are_the_representative_agent_with_a_unit_root():
    twins = wealth.at_shares(Economy(), Population(gamma=(10.0, 10.0)), [0.3, 0.7])
    agent = representative.solve(Economy(), 10.0)
    np.testing.assert_allclose(twins.portfolio_weights, 1)
    assert twins.population.tau_bar[0] == pytest.approx(0, abs=1e-12)
    assert twins.mean_reversion == pytest.approx(0, abs=1e-10)
    for name, own in {"omega_1": "omega", "omega_2": "omega", "r": "r"}.items():
        assert twins.rule[name] == pytest.approx(agent[own], rel=1e-9)
        assert twins.rule.slope(name, "x") == pytest.approx(agent.slope(own, "x"))


def test_iid_growth_is_close_to_mertons_rule(iid):
    solved = wealth.solve(iid, Population(tau_bar=(1.5e-4, 0.0)))
    merton = closed_forms.iid_two_types(iid, 7.5, 12.5, solved.wealth_shares[0])
    assert solved.rule["alpha_1"] == pytest.approx(merton["weight"], rel=0.005)
    assert solved.rule["prem"] == pytest.approx(merton["premium"], rel=0.005)
    assert merton["tax"] == pytest.approx(1.5e-4, rel=0.03)


def test_the_shares_of_the_tree_add_up_to_all_of_it(baseline):
    assert baseline.summary()["stock_share_1"] + baseline.stock_shares[1] == pytest.approx(1)


def test_types_agree_on_the_tree_but_not_on_each_shock(baseline):
    m, on = baseline.discount_factor_loadings, loadings(baseline.rule)
    np.testing.assert_allclose(m @ (on["g"] + on["u"]), -baseline.rule["prem"])
    assert np.abs(m[0] - m[1]).min() > 0.01


@pytest.mark.parametrize("rule", RULES)
def test_splitting_type_1_in_two_changes_nothing(rule):
    two = wealth.solve(Economy(), two_types(rule))
    w_1, w_2 = two.shares_before_transfers
    alike = replace(two.population, gamma=(7.5, 7.5, 12.5), tau_bar=(0.0, 0.0, 0.0))
    three = wealth.at_shares(Economy(), alike, [0.3 * w_1, 0.7 * w_1, w_2])

    np.testing.assert_allclose(three.population.tau_bar[:2], RULES[rule])
    np.testing.assert_allclose(three.portfolio_weights, two.portfolio_weights[[0, 0, 1]])
    for name in ("q", "r", "prem"):
        assert three.rule[name] == pytest.approx(two.rule[name])
        np.testing.assert_allclose(loadings(three.rule)[name], loadings(two.rule)[name], rtol=1e-6)
    roots = [np.sort(np.abs(np.linalg.eigvals(law_of_motion(x.rule)[0]))) for x in (two, three)]
    np.testing.assert_allclose(roots[1][-4:], [*roots[0][-3:], 1])  # the split has a unit root


@pytest.mark.parametrize("shares", [[0.25, 0.3, 0.45], [0.5, 0.2, 0.3], [0.2, 0.6, 0.2]])
def test_three_distinct_types_return_to_the_shares_that_set_their_taxes(shares):
    population = Population(gamma=(7.0, 9.0, 13.0), tau_bar=(0.0, 0.0, 0.0))
    supported = wealth.at_shares(Economy(), population, shares)
    solved = wealth.solve(Economy(), supported.population)
    np.testing.assert_allclose(solved.shares_before_transfers, shares, atol=1e-6)
    assert np.all(np.diff(solved.portfolio_weights) < 0)


def test_three_types_under_the_common_rule_have_all_but_a_unit_root():
    population = Population(gamma=(7.0, 9.0, 13.0), tau_bar=(0.0, 0.0, 0.0), transfer_rule="common")
    supported = wealth.at_shares(Economy(), population, [0.25, 0.3, 0.45])
    assert np.abs(np.linalg.eigvals(law_of_motion(supported.rule)[0]) - 1).min() < 1e-8
    with pytest.raises(StationarityError, match="all but undetermined"):
        wealth.solve(Economy(), supported.population)


@pytest.mark.parametrize("seed", range(4))
def test_solving_inverts_the_supporting_tax(seed):
    rng = np.random.default_rng(seed)
    economy = Economy(psi=rng.uniform(0.5, 0.8), beta=rng.uniform(0.996, 0.998))
    population = Population(
        gamma=(rng.uniform(4, 8), rng.uniform(9, 14)), transfer_rule=list(RULES)[seed % 2]
    )
    w = rng.uniform(0.3, 0.95)
    solved = wealth.solve(economy, wealth.at_shares(economy, population, [w, 1 - w]).population)
    assert solved.shares_before_transfers[0] == pytest.approx(w)
    assert solved.stock_shares.sum() == pytest.approx(1)


def test_relabelling_the_types_changes_nothing_under_the_common_rule():
    first = wealth.solve(Economy(), two_types("common"))
    mirror = replace(first.population, gamma=(12.5, 7.5), tau_bar=(0.0, RULES["common"]))
    second = wealth.solve(Economy(), mirror)
    np.testing.assert_allclose(second.stock_shares, first.stock_shares[::-1])
    assert second.rule["q"] == pytest.approx(first.rule["q"])


@pytest.mark.parametrize(
    "economy, population",
    [
        (Economy(), Population(tau_bar=(0.0, 0.0))),
        (Economy(), Population(tau_bar=(0.01, 0.0))),
        (Economy(), Population(transfer_rule="common")),
        (Economy(), Population(transfer_rule="common", tau_bar=(0.1, 0.0))),
        (SOURCE, Population(gamma=(8.9, 9.1), tau_bar=(1e-8, 0.0))),
    ],
)
def test_a_tax_outside_the_window_is_refused_with_the_window(economy, population):
    with pytest.raises(TaxWindowError, match="need a tau_bar_1 between"):
        wealth.solve(economy, population)


def test_an_unstable_share_and_an_undetermined_one_are_other_errors():
    with pytest.raises(NoStableSolutionError, match="unstable"):
        wealth.solve(Economy(), Population(gamma=(12.5, 7.5), tau_bar=(-8e-4, 0.0)))
    with pytest.raises(StationarityError, match="same risk aversion"):
        wealth.solve(Economy(), Population(gamma=(9.0, 9.0)))


def test_a_window_that_could_not_be_traced_in_full_says_so():
    with pytest.raises(TaxWindowError, match="to 99% .* fails beyond them"):
        wealth.solve(Economy(psi=0.6, beta=0.997), Population(gamma=(5, 15), tau_bar=(0.05, 0)))


def test_the_other_rule_falls_back_on_the_supporting_tax(baseline):
    assert wealth.under_other_rule(baseline, 1.6e-3).population == two_types("common")
    fallback = wealth.under_other_rule(baseline, 0.1)
    np.testing.assert_allclose(fallback.shares_before_transfers, baseline.shares_before_transfers)


@pytest.mark.parametrize(
    "fields, message",
    [
        ({"gamma": (7.5, -1.0)}, "gamma_2"),
        ({"gamma": (7.5,)}, "number of types"),
        ({"tau_bar": (np.nan, 0.0)}, "tau_bar_1"),
        ({"tau_bar": (0.0,)}, "one tau_bar for each"),
        ({"transfer_rule": "flat"}, "'residual' or 'common'"),
        ({"delta": 1.0}, "delta"),
    ],
)
def test_impossible_populations_are_named(fields, message):
    with pytest.raises(ParameterError, match=message):
        Population(**fields)


def test_shares_must_sum_to_one():
    with pytest.raises(ParameterError, match="sum to one"):
        wealth.at_shares(Economy(), Population(), [0.5, 0.6])
