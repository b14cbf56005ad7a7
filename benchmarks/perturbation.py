"""Solve the economy of Mertens and Judd to third order with 20 agents.

The peer is Dynare under Octave (Debian's `dynare`), which sees 61 unrelated states. Both times run
from the steady state to the decision rules: Dynare's start-up and preprocessor are left out.
"""

from _timing import conclude, medians, peak_memory_mb, require_agreement

# isort: split
import argparse
import statistics
from functools import partial
from itertools import combinations_with_replacement

import _dynare

from hetmacro.perturbation import economy
from hetmacro.perturbation.derivatives import derivative
from hetmacro.perturbation.solver import Solution, solve

CALIBRATION = economy.PAPER


def ours(order: int, n_agents: int) -> Solution:
    return solve(economy.model(CALIBRATION), order=order, n_agents=n_agents)


def scaling() -> dict[str, float]:
    """Our time at order 5 for very different numbers of agents, and our memory."""
    agents = (3, 100, 10**6)
    ours(5, 3)
    seconds = medians(*(partial(ours, 5, n) for n in agents))
    for n, time in zip(agents, seconds, strict=True):
        print(f"Order 5, {n:,} agents: {time:.3f} s")
    print(f"Peak memory: {peak_memory_mb():.0f} MB")
    return {
        "order5": max(seconds),
        "order5_slowest_over_fastest": max(seconds) / min(seconds),
        "peak_mb": peak_memory_mb(),
    }


def largest_gap(solution: Solution, peer: _dynare.Rules) -> float:
    """Over agent 1's rules and the price, in the holdings of agents 1 to 3 and in sigma."""
    holdings = [(state, agent) for state in "kb" for agent in (1, 2, 3)]
    cases = [case for n in (1, 2, 3) for case in combinations_with_replacement(holdings, n)]
    cases += [("sigma", "sigma"), *((x, "sigma", "sigma") for x in holdings)]
    now, n_agents = solution.now, solution.n_agents
    rules = {"c1": now.c, "k1": now.k_next, "b1": now.b_next, "p": now.p}
    return max(
        abs(derivative(f, *case, n_agents=n_agents) - peer.derivative(name, case))
        for name, f in rules.items()
        for case in cases
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--agents", type=int, default=20, choices=range(3, 31), metavar="3..30")
    parser.add_argument("--repeats", type=int, default=3, choices=range(1, 10), metavar="1..9")
    options = parser.parse_args()

    measures = scaling()
    solution = ours(3, options.agents)
    (our_seconds,) = medians(partial(ours, 3, options.agents), repeats=11)
    print(f"Order 3, {options.agents} agents: {our_seconds:.4f} s", flush=True)
    if not _dynare.is_installed():
        print("Dynare is not installed, so there is no ratio. On Debian: apt install dynare")
        return

    peer = _dynare.solve(CALIBRATION, options.agents, options.repeats)
    peer_seconds = statistics.median(peer.seconds)
    print(f"Dynare {peer.version}: {peer_seconds:.2f} s")
    require_agreement("Derivatives of orders 1 to 3", largest_gap(solution, peer), 1e-9)
    conclude(ours=our_seconds, peer=peer_seconds, **measures)


if __name__ == "__main__":
    main()
