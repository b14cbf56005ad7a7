"""Calibrate beta, then find the Jacobians of assets and consumption to income and the return.

The peer is the sequence-jacobian package, at its default tolerances and with a secant search that
starts within 0.001 of the answer. We start with no guess. There are three calibrations: the
paper's, the same with an elasticity of one half, and one with patient households, whose responses
die out slowly.
"""

from _timing import conclude, medians, peak_memory_mb, require_agreement

# isort: split
import numpy as np
from sequence_jacobian import create_model, simple
from sequence_jacobian.hetblocks.hh_sim import hh

from hetmacro.hank import baseline, with_portfolios
from hetmacro.hank.expectations import expectations
from hetmacro.hank.household import Household
from hetmacro.hank.jacobians import jacobian
from hetmacro.numerics.arrays import Array

HORIZON = 500
PATIENT = baseline.Calibration(r=0.005, mu=1.1, rho_e=0.97, sigma_e=0.6)  # beta R = 0.997


def ours(calibration: baseline.Calibration) -> tuple[Household, list[Array]]:
    steady = baseline.steady_state(calibration)
    future = expectations(steady, HORIZON)
    Z, r = (jacobian(steady, future, x) for x in baseline.inputs(steady).values())
    return steady.household, [Z.A, Z.C, r.A, r.C]


def labor_income(income: Array, Z: float) -> Array:
    y = income * Z
    return y


@simple
def asset_market(A: float, supply: float) -> float:
    excess = A - supply
    return excess


households = hh.add_hetinputs([labor_income])
model = create_model([households, asset_market])


def peer(household: Household, supply: float) -> list[Array]:
    given = {name: getattr(household, name) for name in ("a_grid", "income", "Pi", "r", "eis")}
    steady = model.solve_steady_state(
        given | {"Z": 1.0, "supply": supply},
        unknowns={"beta": round(household.beta, 3)},
        targets=["excess"],
        solver="secant",
    )
    # Its default step of 1e-4 leaves an error of 2.5e-4 in the Jacobians, at the same cost.
    J = households.jacobian(steady, ["Z", "r"], ["A", "C"], T=HORIZON, h=1e-6)
    return [J["A"]["Z"], J["C"]["Z"], J["A"]["r"], J["C"]["r"]]


def scaling() -> dict[str, float]:
    """Our time and memory on two grids. This runs first, so that the memory is ours alone."""
    usual, fine = baseline.Calibration(), baseline.Calibration(n_a=10_000)
    ours(usual)
    memory = peak_memory_mb()
    short, long = medians(lambda: ours(usual), lambda: ours(fine), repeats=3)
    print(f"1,000 asset points: {short:.3f} s and {memory:.0f} MB at the peak")
    print(f"10,000 asset points: {long:.3f} s and {peak_memory_mb():.0f} MB")
    return {"time_10000_over_1000": long / short, "peak_mb": peak_memory_mb()}


def race(name: str, calibration: baseline.Calibration) -> list[float]:
    household, jacobians = ours(calibration)
    gap = np.abs(np.subtract(jacobians, peer(household, calibration.stock_value))).max()
    require_agreement(f"{name}: the Jacobians", gap, 1e-4)
    seconds = medians(lambda: ours(calibration), lambda: peer(household, calibration.stock_value))
    print(f"{name}: ours {seconds[0]:.3f} s, sequence-jacobian {seconds[1]:.3f} s")
    return seconds


def portfolios() -> float:
    """The time of `with_portfolios`, over that of the package's Jacobians of the same block."""
    household = ours(baseline.Calibration())[0]
    names = ("a_grid", "income", "Pi", "r", "eis", "beta")
    steady = households.steady_state(
        {name: getattr(household, name) for name in names} | {"Z": 1.0}
    )
    tasks = (
        lambda: with_portfolios(households, steady, shares={"hh": 1.0}, inputs=["Z", "r"], T=300),
        lambda: households.jacobian(steady, ["Z", "r"], T=300),
    )
    hedged, plain = medians(*tasks)
    print(f"with_portfolios {hedged:.3f} s, the package's own Jacobians {plain:.3f} s")
    return hedged / plain


if __name__ == "__main__":
    others = scaling()
    ours_paper, peer_paper = race("the paper's calibration", baseline.Calibration())
    ours_half, peer_half = race("eis = 0.5", baseline.Calibration(eis=0.5))
    ours_patient, peer_patient = race("patient households", PATIENT)
    conclude(
        ours=ours_paper,
        peer=peer_paper,
        ratio_eis_half=peer_half / ours_half,
        ratio_patient=peer_patient / ours_patient,
        with_portfolios_over_jacobians=portfolios(),
        **others,
    )
