"""Optimal portfolios for a model of the sequence-jacobian package, which is an optional extra."""

from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from typing import Any

import numpy as np

from hetmacro.hank.expectations import MAX_HORIZON
from hetmacro.hank.groups import Hedge
from hetmacro.hank.hedged import Hedged
from hetmacro.hank.het_blocks import Household, account_of
from hetmacro.numerics.checks import require, require_count, require_in

ByBlock = str | Mapping[str, str] | None


def with_portfolios(
    model: Any,
    ss: Any,
    *,
    shares: Mapping[str, float],
    inputs: Sequence[str],
    T: int = 300,
    account: ByBlock = None,
    rate: ByBlock = None,
    marginal_value: ByBlock = None,
    value_has_return: bool = True,
    others: float = 0.0,
) -> Hedged:
    """A model of the sequence-jacobian package in which households hedge aggregate shocks.

    In the original model, everyone holds the *default* asset: the one whose return is `rate`.

    Parameters
    ----------
    model
        The model, with at least one `HetBlock`. It is not changed.
    ss
        Its steady state.
    shares
        Each household block's share of the population, by the block's name.
    inputs
        The aggregate inputs of those blocks that can move. Moving any other is an error.
    T
        The number of dates.
    account
        The policy that holds the portfolio; by default the only one. This and the next two are a
        name, or a name for each block.
    rate
        The argument of the backward step that is the account's net return at this date; by default
        "r", or "rb" for an account "b".
    marginal_value
        The backward variable that is the account's marginal value; by default the only one, or
        "Vb" for an account "b".
    value_has_return
        Whether that is (1 + r) u'(c), as is usual, and not u'(c).
    others
        The share of the population that is in none of those blocks, and does not trade.

    Returns
    -------
    Hedged
        Its `model` solves like the original. It also gives `premium`, `transfers` and `positions`.

    Examples
    --------
    >>> import numpy as np
    >>> from sequence_jacobian.examples import krusell_smith
    >>> from hetmacro.hank import with_portfolios
    >>> _, ss, model, unknowns, targets, _ = krusell_smith.dag()
    >>> hedged = with_portfolios(model, ss, shares={"hh": 1.0}, inputs=["r", "w"], T=100)
    >>> shock = {"Z": 0.01 * 0.8 ** np.arange(100)}
    >>> irf = hedged.model.solve_impulse_linear(ss, unknowns, targets, shock)
    >>> hedged.premium(irf, excess_return=irf["r"][0]) > 0
    True
    """
    require(find_spec("sequence_jacobian"), "this needs the package sequence-jacobian: install it")
    from hetmacro.hank.hedged_blocks import HedgedBlock, with_blocks

    require_count(2, MAX_HORIZON, T=T)
    blocks = _household_blocks(model, shares, others)
    inputs = _checked_inputs([inputs] if isinstance(inputs, str) else inputs, blocks, ss)
    options = {"account": account, "rate": rate, "marginal_value": marginal_value}
    for option, given in options.items():
        strangers = set(given) - set(blocks) if isinstance(given, Mapping) else ()
        require(not strangers, f"{option} names {', '.join(strangers)}, which is not in shares")

    groups = {}
    default: dict[str, dict[str, Any]] = {}
    for name, block in blocks.items():
        named = (x.get(name) if isinstance(x, Mapping) else x for x in options.values())
        household = Household(block, ss, account_of(block, *named))
        taken = [x for x in inputs if x in block.inputs]
        groups[name] = household.group(shares[name], taken, T, has_return=value_has_return)
        J = block.jacobian(ss, taken, T=T)
        default |= {o: dict(J[o]) if taken else {} for o in block.outputs}

    hedge = Hedge(groups)
    corrections = {o: J for group in hedge.corrections().values() for o, J in group.items()}
    total = {o: {x: default[o].get(x, 0) + J[x] for x in inputs} for o, J in corrections.items()}
    new = {name: HedgedBlock(block, ss, total, inputs, T) for name, block in blocks.items()}
    return Hedged(with_blocks(model, new), hedge, default, corrections)


def _household_blocks(model: Any, shares: Mapping[str, float], others: float) -> dict[str, Any]:
    """The blocks in `shares`, provided that they and the `others` are the whole population."""
    from sequence_jacobian.blocks.block import Block
    from sequence_jacobian.blocks.het_block import HetBlock

    from hetmacro.hank.hedged_blocks import HedgedBlock, leaves

    require(isinstance(model, Block), "model must be a model of the package sequence-jacobian")
    require(isinstance(shares, Mapping) and shares, 'shares must be like {"hh": 1.0}')
    found = list(leaves(model))
    require(
        not any(isinstance(block, HedgedBlock) for block, _ in found),
        "this model has portfolios already: give all its households at once, to share one market",
    )
    households = {block.name: block for block, _ in found if isinstance(block, HetBlock)}
    for name, share in shares.items():
        require(name in households, f"{name} is no HetBlock; the model's are {list(households)}")
        require_in("(0, 1]", **{f"the share of {name}": share})
    for block, is_remapped in found:
        require(
            not (is_remapped and block.name in shares),
            f"{block.name} lies inside a block that was remapped: remap {block.name} itself",
        )
    require_in("[0, 1)", others=others)
    left_out = [name for name in households if name not in shares]
    require(
        others or not left_out,
        f"shares leaves out {', '.join(left_out)}: add it, or if it does not trade, set `others`",
    )
    total = sum(shares.values()) + others
    require(
        abs(total - 1) < 1e-6,
        f"the shares add up to {total:g}, not 1; those who do not trade go in `others`",
    )
    return {name: households[name] for name in shares}


def _checked_inputs(inputs: Sequence[str], blocks: Mapping[str, Any], ss: Any) -> list[str]:
    taken = dict.fromkeys(x for block in blocks.values() for x in block.inputs)
    require(len(inputs), f"inputs must name some of {', '.join(taken)}")
    for x in inputs:
        require(x in taken, f"no household takes the input {x}; they take {', '.join(taken)}")
        require(x in ss, f"the steady state has no value for the input {x}")
        require(np.size(ss[x]) == 1, f"the input {x} is an array: make it in a hetinput instead")
    return list(dict.fromkeys(inputs))
