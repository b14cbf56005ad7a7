"""A household block of the sequence-jacobian package, read into a `Group` of plain arrays."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from hetmacro.hank.groups import Group
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import ParameterError

_STEP = 1e-4  # of finite differences: the one with which the package finds its own Jacobians


class Account(NamedTuple):
    """The block's own names for the account, its net return, and the marginal value of it."""

    policy: str
    rate: str
    marginal_value: str


def account_of(block: Any, policy: str | None, rate: str | None, value: str | None) -> Account:
    """The names given, checked, and the usual ones for the rest."""

    def chosen(option: str, given: str | None, usual: Sequence[str], among: Sequence[str]) -> str:
        found = [block.M.inv @ given] if given else [x for x in usual if x in among]
        if len(found) != 1 or found[0] not in among:
            problem = f"has no {option} {given!r}" if given else f"has no obvious {option}"
            options = ", ".join(among)
            raise ParameterError(
                f"the block {block.name} {problem}: set {option} to one of {options}"
            )
        return str(found[0])

    policies, values = list(block.policy), list(block.backward)
    policy = chosen("account", policy, policies, policies)
    value = chosen("marginal_value", value, values if len(values) == 1 else [f"V{policy}"], values)
    arguments = [x for x in block.backward_fun.inputs if not x.endswith(("_p", "_grid"))]
    usual = f"r{policy}" if f"r{policy}" in arguments else "r"
    return Account(policy, chosen("rate", rate, [usual], arguments), value)


class Household:
    """A `HetBlock` at its steady state, with its backward step differentiated."""

    def __init__(self, block: Any, ss: Any, account: Account) -> None:
        require(
            block.name in getattr(ss, "internals", {}),
            f"the steady state holds nothing for the block {block.name}: pass what the model's "
            "steady_state or solve_steady_state returns",
        )
        self.block = block
        self.account = account
        self.ss = block.extract_ss_dict(block.M.inv @ ss)
        require(
            np.size(self.ss[account.rate]) == 1,
            f"the return {account.rate} of the block {block.name} must be one number for all",
        )
        self.R = 1 + float(self.ss[account.rate])
        self.draws = block.make_exog_law_of_motion(self.ss)
        self.step, self.hetinputs, _ = block.jac_backward_prelim(self.ss, _STEP, self.draws, False)

    def group(self, share: float, inputs: Sequence[str], T: int, *, has_return: bool) -> Group:
        """Its arrays. If the marginal value `has_return`, that is divided out to give W."""
        block, ss = self.block, self.ss
        W = self.draws.expectation(ss[self.account.marginal_value])
        per_good = 1 / self.R if has_return else 1.0
        dW = {}
        for x in inputs:
            direct = self._direct_effects(block.M.inv @ x)
            dW[x] = per_good * self._news(direct, T)
            if has_return:  # the return of date 0 itself is no part of a good's value
                dW[x][0] -= W * direct.get(self.account.rate, 0.0) / self.R**2

        law = type(self.draws)([self.draws, block.make_endog_law_of_motion(ss)])
        outcomes = {o: ss[block.M_outputs.inv @ (block.M.inv @ o)] for o in block.outputs}
        group = Group(
            share=share,
            mass=ss["Dbeg"],
            grid=ss[f"{self.account.policy}_grid"],
            R=self.R,
            W=per_good * W,
            dW=dW,
            outcomes={o: block.expectation_vectors(x, T, law) for o, x in outcomes.items()},
            axis=len(block.exogenous) + list(block.policy).index(self.account.policy),
        )
        self._require_convention(group, W, has_return)
        return group

    def _direct_effects(self, x: str) -> dict[str, Any]:
        """How a unit of the input moves the backward step's arguments and the Markov chains."""
        is_indirect = self.hetinputs is not None and x in self.hetinputs.inputs
        return {x: 1.0} | (self.hetinputs.diff({x: 1.0}) if is_indirect else {})

    def _news(self, direct: dict[str, Any], T: int) -> Array:
        """The response of the expected marginal value at date -1 to an input at each date."""
        names = list(self.block.backward)
        chains = [direct.get(name) for name in self.block.exogenous]
        news = np.empty((T, *self.ss["Dbeg"].shape))
        for s in range(T):
            dV = self.step.diff(direct)
            expected = {name: self.draws.expectation(dV[name]) for name in names}
            if s == 0 and any(dPi is not None for dPi in chains):
                for name in names:
                    shocked = self.draws.expectation_shockable(self.ss[name])
                    expected[name] = expected[name] + shocked.expectation_shock(chains)
            news[s] = expected[self.account.marginal_value]
            direct = {f"{name}_p": change for name, change in expected.items()}
        return news

    def _require_convention(self, group: Group, value: Array, has_return: bool) -> None:
        """A surprise return moves W only through wealth. What is left shows a factor 1 + r."""
        change = self._news({self.account.rate: 1.0}, 1)[0] / value
        left = self.R * (change - group.balances * group.slope(np.log(value)))
        elasticity = np.quantile(left, 0.5, weights=group.mass, method="inverted_cdf")
        _, rate, name = self.account
        require(
            abs(elasticity - (not has_return)) > 0.1,
            f"in the block {self.block.name}, {name} seems {'not ' * has_return}to include the "
            f"factor 1 + {rate}: set value_has_return={not has_return}, or name another rate",
        )
