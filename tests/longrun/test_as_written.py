from dataclasses import replace

import numpy as np
import pytest

from hetmacro.longrun import as_written, completed, solvers, wealth
from hetmacro.longrun.conditions import conditions
from hetmacro.longrun.dynamics import euler_errors
from hetmacro.longrun.economy import Economy
from hetmacro.longrun.population import Population
from hetmacro.numerics.errors import SingularPencilError
from hetmacro.numerics.qz import regularity


@pytest.mark.parametrize("strips", [True, False])
@pytest.mark.parametrize("repairs", [{}, {"deflator": True}, {"deflator": True, "wedge": True}])
def test_the_papers_pencil_is_singular_whatever_the_slopes(strips, repairs):
    model = as_written.paper_system(Economy(), Population(), strips=strips, **repairs)
    rule = as_written.paper_guess(Economy(), Population(), model, share=0.4)
    noise = 0.01 * np.random.default_rng(0).standard_normal(rule.Psi.shape)
    with pytest.raises(SingularPencilError):
        solvers.verified(replace(rule, Psi=rule.Psi + noise))


def test_the_papers_system_holds_for_identical_untaxed_types():
    twins = Population(gamma=(10.0, 10.0), tau_bar=(0.0, 0.0))
    rule = as_written.paper_guess(Economy(), twins, as_written.paper_system(Economy(), twins), 0.3)
    np.testing.assert_allclose(euler_errors(rule, {}), 0, atol=1e-10)


def test_the_portfolio_form_and_the_smallest_repair_are_regular(baseline):
    for rule in (baseline.rule, solvers.newton(as_written.repaired_guess(baseline))):
        assert regularity(*conditions(rule).pencil(rule)) > 1e-9


def test_the_two_solvable_forms_agree_as_the_types_grow_alike(iid):
    gaps = []
    for spread in (1.0, 0.25):
        population = Population(gamma=(10 - spread, 10 + spread))
        solved = wealth.at_shares(iid, population, [0.5, 0.5])
        gaps.append(abs(solvers.newton(as_written.repaired_guess(solved))["q"] - solved.rule["q"]))
    assert gaps[1] < gaps[0] / 8 < 1e-3


def test_a_closure_completes_the_papers_system_and_decides_the_portfolio(baseline):
    weight = completed.weight_on_stock
    closures = [lambda now: weight(now, 1) - weight(now, 2), lambda now: now.S_1]
    rules = [completed.solve(baseline, constant) for constant in closures]
    for rule, constant in zip(rules, closures, strict=True):
        # Every one of the paper's equations holds to first order, the replaced one too.
        residuals = conditions(rule).residuals(rule.point, rule.Psi)
        np.testing.assert_allclose(residuals, 0, atol=1e-8)
        up, down = (constant(rule.model.named(rule.at(rule.z + h))) for h in (1e-7, -1e-7))
        assert (up - down) / 2e-7 == pytest.approx(0, abs=1e-5)
    assert weight(rules[0], 1) == pytest.approx(baseline.portfolio_weights[0], rel=0.01)
    assert weight(rules[1], 1) > 1.2 * weight(rules[0], 1)
