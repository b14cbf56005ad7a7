"""Household types: how people move between them, what they earn, and what they may hold."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from hetmacro.krusell_smith.economy import Calibration
from hetmacro.krusell_smith.shocks import Shocks
from hetmacro.numerics.arrays import Array, IntArray
from hetmacro.numerics.checks import require
from hetmacro.numerics.markov import stationary_law

FREE, BONDS_ONLY, EQUITY_ONLY = 0, 1, 2


class Population(NamedTuple):
    """Indexed by aggregate state s and type i; a prime marks next quarter."""

    moves: Array  # [s, s', i, i']: chances for those who survive
    survival: Array  # [i]; survivors share the wealth of the dead through annuities
    births: Array  # [s', i, i']: the type of the newborn who replaces a household of type i
    mass: Array  # [s, i]
    income: Array  # [s, i]: per head, after labor taxes, as a share of the wage bill
    transfer: Array  # [s, i]: per head, as a share of the government's surplus
    access: IntArray  # [i]: FREE, BONDS_ONLY or EQUITY_ONLY
    limit: Array  # [i]: the least that can be saved


def type_names(economy: Calibration) -> list[str]:
    """The name of each type, in the order of the arrays."""
    skills = len(economy.productivity_levels)
    named = {1: ["employed"], 3: ["high skill", "middle skill", "low skill"]}
    names = [*named.get(skills, [f"skill {k + 1}" for k in range(skills)]), "unemployed"]
    names += ["retired"] * (economy.stay_working < 1)
    return names + [f"{name}, equity only" for name in names if economy.equity_only_share > 0]


def population(economy: Calibration, shocks: Shocks) -> Population:
    """The types of the economy: one set for ordinary families, and one for any with equity only."""
    one = _ordinary_families(economy, shocks)
    if economy.equity_only_share == 0:
        return one
    share = economy.equity_only_share
    types = len(one.limit)
    return Population(
        moves=np.kron(np.eye(2), one.moves),
        survival=np.tile(one.survival, 2),
        births=np.kron(np.eye(2), one.births),
        mass=np.kron([1 - share, share], one.mass),
        income=np.tile(one.income, 2),
        transfer=np.tile(one.transfer, 2),
        access=np.r_[one.access, np.full(types, EQUITY_ONLY)],
        limit=np.r_[one.limit, np.zeros(types)],
    )


def _ordinary_families(economy: Calibration, shocks: Shocks) -> Population:
    skills = stationary_law(np.array(economy.skill_transitions, dtype=float))
    u = np.array(economy.unemployment_rates)[shocks.slump]
    workers = np.column_stack([np.outer(1 - u, skills), u])
    retiring, dying = 1 - economy.stay_working, 1 - economy.survival
    retired = retiring / (retiring + dying)
    mass = np.column_stack([(1 - retired) * workers, np.full(len(u), retired)])

    moves = np.array(
        [[_moves(economy, skills, z, z1) for z1 in shocks.slump] for z in shocks.slump]
    )
    births = np.zeros(moves.shape[1:])
    births[:, -1, :-1] = workers
    survival = np.r_[np.ones(workers.shape[1]), economy.survival]
    income, earnings = _incomes(economy, skills, mass)
    transfer = earnings if economy.labor_tax_balances else np.ones_like(earnings)
    access = np.where(np.isin(np.arange(len(survival)), economy.bond_only_states), BONDS_ONLY, FREE)
    if economy.has_one_asset:
        access[:] = EQUITY_ONLY

    n = len(survival) - (retired == 0)
    return Population(
        moves[..., :n, :n].copy(),
        survival[:n],
        births[:, :n, :n].copy(),
        mass[:, :n].copy(),
        income[:, :n].copy(),
        transfer[:, :n].copy(),
        access[:n],
        np.full(n, float(economy.bond_limit)),
    )


def _moves(economy: Calibration, skills: Array, slump: int, slump_next: int) -> Array:
    """Job loss is whatever takes unemployment to its next rate. Job finders draw a new skill."""
    u, u_next = economy.unemployment_rates[slump], economy.unemployment_rates[slump_next]
    shift = 1 + economy.spell_shift * (slump_next - slump)
    stay_out = shift * (1 - 1 / economy.unemployment_spells[slump_next])
    job_loss = (u_next - u * stay_out) / (1 - u)
    require(
        stay_out <= 1 and 0 <= job_loss <= 1,
        f"unemployment_rates and unemployment_spells imply a chance of {stay_out:.3g} of staying "
        f"unemployed and {job_loss:.3g} of losing a job: "
        "shorten the spells or bring the rates closer",
    )
    employed = np.c_[(1 - job_loss) * np.array(economy.skill_transitions), [job_loss] * len(skills)]
    working = np.vstack([employed, np.r_[(1 - stay_out) * skills, stay_out]])
    moves = block_diag(economy.stay_working * working, 1.0)
    moves[:-1, -1] = 1 - economy.stay_working
    return moves


def _incomes(economy: Calibration, skills: Array, mass: Array) -> tuple[Array, Array]:
    """Income after taxes and benefits, and gross earnings, as shares of the wage bill."""
    employed, unemployed, retired = mass[:, :-2].sum(axis=1), mass[:, -2], mass[0, -1]
    levels = np.array(economy.productivity_levels)
    earnings = np.outer(1 / employed, np.r_[levels / (skills @ levels), 0, 0])
    claims = economy.benefit_rate * unemployed
    insurance_tax = claims / (claims + employed)
    income = earnings * (1 - insurance_tax - economy.pension_tax)[:, None]
    income[:, -2] = economy.benefit_rate * (1 - insurance_tax) / employed
    income[:, -1] = economy.pension_tax / retired if retired > 0 else 0
    return income, earnings
