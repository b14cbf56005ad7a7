"""Solve the IES-HA equilibrium at 500 wealth points and nine TFP states, with no guess.

We have no code of the authors, so `peer` is a baseline of our own: the same method with SciPy's
sparse LU (SuperLU) in place of the block elimination. `ratio` is against its default ordering of
the columns, and `ratio_best_ordering` against the fastest of three for this matrix. `dynamics` is
the time to linearize, reduce and solve the model's own dynamics, given the steady state.
"""

from _timing import conclude, medians, peak_memory_mb, require_agreement, timed

# isort: split
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from hetmacro.markups.calibration import Calibration
from hetmacro.markups.dynamics import solve_linear
from hetmacro.markups.equilibrium import equilibrium, steady_state
from hetmacro.markups.generator import Generator
from hetmacro.markups.linearization import linearize
from hetmacro.markups.reduction import decay_rates, reduced_basis
from hetmacro.numerics.arrays import Array

ORDERINGS = ("COLAMD", "NATURAL", "MMD_AT_PLUS_A")


class SparseLU:
    def __init__(self, A: Generator, discount: Array | float, ordering: str) -> None:
        diagonal = sparse.diags_array(np.broadcast_to(discount, A.up.shape).ravel())
        self.lu = splu(sparse.csc_array(diagonal - A.sparse()), permc_spec=ordering)

    def solve(self, b: Array, transposed: bool = False) -> Array:
        columns = b.reshape(self.lu.shape[0], -1)
        x = self.lu.solve(columns, trans="T" if transposed else "N")
        return np.ascontiguousarray(x).reshape(b.shape)


def scaling() -> dict[str, float]:
    """Our time and memory on two grids. This runs first, so that the memory is ours alone."""
    usual, fine = Calibration(), Calibration(n_k=5000)
    equilibrium(usual)
    memory = peak_memory_mb()
    short, long = medians(lambda: equilibrium(usual), lambda: equilibrium(fine), repeats=3)
    print(f"500 wealth points: {short:.3f} s and {memory:.0f} MB at the peak")
    print(f"5,000 wealth points: {long:.3f} s and {peak_memory_mb():.0f} MB")
    return {"time_5000_over_500": long / short, "peak_mb": memory}


def linear_solve() -> float:
    steady = steady_state(Calibration())

    def solve() -> None:
        system = linearize(steady)
        solve_linear(system, reduced_basis(system, decay_rates(system)))

    (seconds,) = medians(solve)
    print(f"the model's own dynamics: {seconds:.3f} s")
    return seconds


def race(calibration: Calibration) -> list[float]:
    def peer(ordering: str) -> Array:
        return equilibrium(calibration, factor=partial(SparseLU, ordering=ordering)).x

    trials = {ordering: timed(partial(peer, ordering)) for ordering in ORDERINGS}
    best = min(ORDERINGS, key=lambda ordering: trials[ordering][0])
    require_agreement(
        "Log prices", np.abs(equilibrium(calibration).x - trials[best][1]).max(), 1e-8
    )
    seconds = medians(lambda: equilibrium(calibration), lambda: peer(best), lambda: peer("COLAMD"))
    print(f"ours {seconds[0]:.3f} s, sparse LU with the ordering {best} {seconds[1]:.3f} s")
    print(f"sparse LU with its default ordering {seconds[2]:.3f} s")
    return seconds


if __name__ == "__main__":
    others = scaling() | {"dynamics": linear_solve()}
    ours, tuned, peer = race(Calibration())
    conclude(ours=ours, peer=peer, ratio_best_ordering=tuned / ours, **others)
