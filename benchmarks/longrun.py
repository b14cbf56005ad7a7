"""The two-type economy by risk-adjusted linearization, against our own global solution.

Both start from the parameters alone and end with the same eight steady-state statistics. The peer
is collocation on its default grid, with Newton's method and an analytic Jacobian.
"""

from _timing import conclude, medians, peak_memory_mb, require_agreement

from hetmacro.longrun import collocation, representative, wealth
from hetmacro.longrun.economy import Economy
from hetmacro.longrun.population import Population

SLOPES = ("premium_slope", "wealth_mean_reversion")


def linearization() -> dict[str, float]:
    return wealth.solve(Economy(), Population()).summary()


def global_solution() -> dict[str, float]:
    return collocation.solve(Economy(), Population()).summary()


def gaps() -> dict[str, float]:
    """Print both answers, and return the largest relative gaps in levels and in slopes."""
    linear, exact = linearization(), global_solution()
    gap = {name: abs(linear[name] / exact[name] - 1) for name in exact}
    print(f"{'':22} {'linearization':>13} {'collocation':>13} {'gap':>7}")
    for name in exact:
        print(f"{name:22} {linear[name]:13.6g} {exact[name]:13.6g} {gap[name]:7.2%}")
    slopes = max(gap.pop(name) for name in SLOPES)
    require_agreement("The levels", max(gap.values()), 0.01)
    require_agreement("The slopes", slopes, 0.05)
    return {"level_gap": max(gap.values()), "slope_gap": slopes}


if __name__ == "__main__":
    accuracy = gaps()
    ours, peer = medians(linearization, global_solution)
    memory = peak_memory_mb()
    one, forty = medians(
        lambda: representative.solve(Economy(), 10.0),
        lambda: representative.solve(Economy(), 10.0, n_strips=40),
    )
    print(f"Two types: linearization {ours:.3f} s, collocation {peer:.3f} s, {memory:.0f} MB")
    print(f"One agent: {one:.3f} s with one strip, {forty:.3f} s with forty")
    conclude(ours=ours, peer=peer, **accuracy, peak_mb=memory)
