"""Models of the sequence-jacobian package, against figures found by brute force.

The brute force used no Jacobian and no risk tolerance. It solved the nonlinear household along
small multiples of the paths, searched for each transfer, cleared the market and simulated.
"""

import numpy as np
import pytest
import sequence_jacobian as sj
from numpy.testing import assert_allclose
from sequence_jacobian.examples import hank as labor
from sequence_jacobian.examples import krusell_smith, two_asset

from hetmacro import hank
from hetmacro.hank import with_portfolios
from hetmacro.hank.incomplete import incomplete
from hetmacro.numerics.errors import ParameterError, SolverError
from hetmacro.numerics.grids import asset_grid
from hetmacro.numerics.markov import income_process

T = 300
DATES = np.arange(T)
DEBT = {"B": 0.01 * 0.9**DATES}


def chain(n_a, a_min, churn):
    e = income_process(rho_e=0.96, sigma_e=0.92, n_e=11)
    e_grid, a_grid = e.values, asset_grid(a_min=a_min, a_max=1000.0, n_a=n_a)
    Pi = (1 - churn) * e.Pi + churn * e.pi
    return e_grid, a_grid, Pi


def earnings(Z, e_grid, mu):
    y = Z / mu * e_grid
    return y


@sj.simple
def government(Y, B, rate, mu):
    Z = Y - (1 + rate(-1)) * B(-1) + B
    dividend = (1 - 1 / mu) * Z
    return Z, dividend


@sj.solved(unknowns={"p": (0.1, 100.0)}, targets=["arbitrage"], solver="brentq")
def stocks(p, dividend, rate):
    arbitrage = (p(+1) + dividend(+1)) / (1 + rate) - p
    r = (p + dividend) / p(-1) - 1
    return arbitrage, r


@sj.simple
def markets(A, C, Y, p, B):
    assets = A - p - B
    goods = Y - C
    return assets, goods


@sj.simple
def both_types(A_1, A_2, C_1, C_2):
    A = (A_1 + A_2) / 2
    C = (C_1 + C_2) / 2
    return A, C


HOUSEHOLD = sj.hetblocks.hh_sim.hh.add_hetinputs([chain, earnings])
BASELINE = {"Y": 1.0, "B": 0.0, "rate": 0.01, "mu": 1.02, "eis": 1.0}
BASELINE |= {"n_a": 1000, "a_min": 0.0, "churn": 0.0}


def solved(model, ss, shock, inputs=("r", "Z"), shares=None, **options):
    hedged = with_portfolios(model, ss, shares=shares or {"hh": 1.0}, inputs=inputs, T=T, **options)
    responses = (
        x.solve_impulse_linear(ss, ["Y"], ["assets"], shock) for x in (model, hedged.model)
    )
    return hedged, *responses


@pytest.fixture(scope="module")
def baseline():
    model = sj.create_model([HOUSEHOLD, government, stocks, markets])
    beta = hank.solve(hank.Calibration(), horizon=T).steady.household.beta
    return model, model.steady_state(BASELINE | {"beta": beta})


@pytest.fixture(scope="module")
def capital():
    household = krusell_smith.hh.add_hetinputs([krusell_smith.income, krusell_smith.make_grids])
    model = sj.create_model([household, krusell_smith.firm, krusell_smith.mkt_clearing])
    K = 0.11 / 0.035
    values = {"eis": 1.0, "delta": 0.025, "alpha": 0.11, "rho": 0.966, "sigma": 0.5, "L": 1.0}
    values |= {"K": K, "Z": K**-0.11, "nS": 7, "nA": 500, "amax": 200, "beta": 0.98195279}
    ss = model.steady_state(values)
    hedged = with_portfolios(model, ss, shares={"hh": 1.0}, inputs=["r", "w"], T=T)
    shock = {"Z": 0.01 * ss["Z"] * 0.8**DATES}
    return model, ss, hedged, (ss, ["K"], ["asset_mkt"], shock)


def test_the_baseline_matches_brute_force_and_our_own_household(baseline):
    hedged, default, optimal = solved(*baseline, DEBT)
    X = optimal["r"][0]
    found = [default["C"][0], optimal["C"][0], hedged.premium(optimal, excess_return=X)]
    assert_allclose(found, [1.9713e-3, 8.405e-4, 3.894e-8], rtol=0.01)

    economy = hank.solve(hank.Calibration(), horizon=T)
    ours = hank.complete(economy, {"dB": DEBT["B"]})
    # Ours takes one-sided slopes, which at the borrowing limit converge from the other side.
    assert_allclose(optimal["Y"], ours["Y"], atol=0.03 * ours["Y"][0])
    D, theirs = economy.steady.D_saved, hedged.positions(optimal, X)["hh"]
    gap = theirs - hank.holdings(economy.steady, ours)[0]
    assert np.vdot(D, np.abs(gap)) < 0.05 * np.vdot(D, np.abs(theirs))


def test_borrowing(baseline):
    model = baseline[0]
    ss = model.steady_state(BASELINE | {"beta": 0.96264763, "a_min": -1.0})
    hedged, default, optimal = solved(model, ss, DEBT)
    found = [default["Y"][0], optimal["Y"][0], hedged.premium(optimal, optimal["r"][0])]
    assert_allclose(found, [0.12877e-2, 0.05646e-2, 1.751e-8], rtol=0.01)


def test_a_shock_to_income_risk(baseline):
    shock = {"churn": 0.001 * 0.9**DATES}
    hedged, default, optimal = solved(*baseline, shock, ["r", "Z", "churn"])
    found = [default["Y"][0], optimal["Y"][0], hedged.premium(optimal, optimal["r"][0])]
    assert_allclose(found, [-4.6316e-3, -4.9124e-3, 2.195e-6], rtol=0.01)


def two_types():
    names = ("beta", "A", "C")
    types = [HOUSEHOLD.remap({x: f"{x}_{i}" for x in names}).rename(f"hh_{i}") for i in (1, 2)]
    return sj.create_model([*types, both_types, government, stocks, markets])


HALVES = {"hh_1": 0.5, "hh_2": 0.5}


@pytest.mark.slow
def test_permanent_types_share_one_price_of_risk():
    model = two_types()
    ss = model.steady_state(BASELINE | {"beta_1": 0.93, "beta_2": 0.96570927, "n_a": 4000})
    hedged, default, optimal = solved(model, ss, DEBT, shares=HALVES)
    found = [default["Y"][0], optimal["Y"][0], hedged.premium(optimal, optimal["r"][0])]
    assert_allclose(found, [0.4260e-2, 0.1014e-2, 7.72e-9], rtol=0.01)


def test_a_shock_to_one_type_is_paid_for_by_the_other():
    model = two_types()
    ss = model.steady_state(BASELINE | {"beta_1": 0.93, "beta_2": 0.9657, "n_a": 100})
    hedged = with_portfolios(model, ss, shares=HALVES, inputs=["beta_1"], T=T)
    irf = hedged.model.impulse_linear(ss, {"beta_1": 0.001 * 0.8**DATES})
    paid = [np.vdot(ss.internals[name]["Dbeg"], x) for name, x in hedged.transfers(irf).items()]
    assert paid[0] > 1e-5 and paid[1] == pytest.approx(-paid[0])
    assert irf["C_2"][0] + irf["A_2"][0] == pytest.approx(paid[1])
    with pytest.raises(ParameterError, match="leaves out hh_2"):
        with_portfolios(model, ss, shares={"hh_1": 1.0}, inputs=["r"], T=T)
    with pytest.raises(ParameterError, match="portfolios already"):
        with_portfolios(hedged.model, ss, shares={"hh_2": 1.0}, inputs=["r"], T=T)


def test_krusell_smith(capital):
    model, ss, hedged, problem = capital
    default, optimal = (x.solve_impulse_linear(*problem) for x in (model, hedged.model))
    found = [default["C"][0], optimal["C"][0], hedged.premium(optimal, optimal["r"][0])]
    assert_allclose(found, [3.4365e-3, 2.6341e-3, 9.785e-7], rtol=0.01)
    G = hedged.model.solve_jacobian(ss, ["K"], ["asset_mkt"], ["Z"], T=T)
    assert_allclose(G["C"]["Z"] @ problem[-1]["Z"], optimal["C"], atol=1e-12)


@pytest.mark.slow
def test_chosen_labor():
    household = labor.hh.add_hetinputs([labor.transfers, labor.wages, labor.make_grids])
    blocks = [labor.firm, labor.monetary, labor.fiscal, labor.mkt_clearing, labor.nkpc]
    model = sj.create_model([household.add_hetoutputs([labor.labor_supply]), *blocks])
    values = {"rstar": 0.005, "eis": 0.5, "frisch": 0.5, "B": 5.6, "mu": 1.2, "kappa": 0.1}
    values |= {"rho_s": 0.966, "sigma_s": 0.5, "phi": 1.5, "Y": 1.0, "Z": 1.0, "pi": 0.0}
    values |= {
        "w": 1 / 1.2,
        "nS": 7,
        "amax": 150,
        "nA": 500,
        "beta": 0.98224355,
        "vphi": 0.78643342,
    }
    ss = model.steady_state(values)
    hedged = with_portfolios(model, ss, shares={"hh": 1.0}, inputs=["r", "w", "Div", "Tax"], T=T)
    for shock, expected in [
        ({"rstar": -0.0025 * 0.61**DATES}, [1.4270e-3, -4.140e-6]),
        ({"Z": 0.01 * 0.8**DATES}, [5.0638e-3, 3.208e-5]),
    ]:
        problem = ["w", "Y", "pi"], ["asset_mkt", "goods_mkt", "nkpc_res"]
        irf = hedged.model.solve_impulse_linear(ss, *problem, shock)
        assert_allclose([irf["Y"][0], hedged.premium(irf, irf["r"][0])], expected, rtol=0.01)
        assert np.abs(irf["labor_mkt"][:200]).max() < 1e-6  # Walras's law


@pytest.mark.slow
def test_two_accounts_keep_the_budget_and_even_out_marginal_utility():
    block = two_asset.hh.add_hetinputs([two_asset.income, two_asset.make_grids])
    values = {
        "beta": 0.976,
        "eis": 0.5,
        "rb": 0.0075,
        "ra": 0.0125,
        "tax": 0.35,
        "w": 0.66,
        "N": 1.0,
    }
    values |= {"chi0": 0.25, "chi1": 6.5, "chi2": 2, "rho_z": 0.966, "sigma_z": 0.92, "nZ": 3}
    values |= {"nB": 40, "nA": 25, "nK": 20, "bmax": 50, "amax": 4000, "kmax": 1}
    ss, paths = block.steady_state(values), {"w": 1e-6 * 0.6 ** np.arange(40)}
    options = {"shares": {"hh": 1.0}, "inputs": ["w"], "T": 40}
    with pytest.raises(ParameterError, match="set account to one of b, a"):
        with_portfolios(block, ss, **options)
    hedged = with_portfolios(block, ss, account="b", **options)
    default, optimal = (x.impulse_linear(ss, paths) for x in (block, hedged.model))
    change = {x: optimal[x] - default[x] for x in ("A", "B", "C", "CHI")}
    income = np.r_[0, 1.0125 * change["A"][:-1] + 1.0075 * change["B"][:-1]]
    assert_allclose(sum(change.values()), income, atol=1e-4 * np.abs(change["C"]).max())

    inner, paid = ss.internals["hh"], hedged.transfers(optimal)["hh"]
    moved, still = (
        block.impulse_nonlinear(ss, {"w": x * paths["w"]}, internals={"hh": ["Vb"]}) for x in (1, 0)
    )
    W = np.tensordot(inner["Pi"], inner["Vb"], 1)
    m = np.tensordot(inner["Pi"], (moved - still).internals["hh"]["Vb"][0], 1) / W
    left = m + np.gradient(np.log(W), inner["b_grid"], axis=1) * paid / 1.0075
    spread = [np.cov(x.ravel(), aweights=inner["Dbeg"].clip(0).ravel()) ** 0.5 for x in (m, left)]
    assert spread[1] < 0.02 * spread[0]


def test_other_jacobians_cannot_creep_in(capital):
    model, ss, hedged, problem = capital
    Js = {"hh": model["hh"].jacobian(ss, ["r", "w"], T=T)}
    with_Js = hedged.model.solve_impulse_linear(*problem, Js=Js)
    assert_allclose(with_Js["C"], hedged.model.solve_impulse_linear(*problem)["C"], atol=1e-15)


def test_what_would_be_silently_wrong_is_refused(capital):
    model, ss, hedged, problem = capital
    short = with_portfolios(model, ss, shares={"hh": 1.0}, inputs=["r"], T=T).model
    elsewhere = ss.copy()
    elsewhere["beta"] = 0.97
    default = model.solve_impulse_linear(*problem)
    lacking = hedged.model.solve_impulse_linear(*problem, outputs=["r", "C"])
    for attempt, message in [
        (lambda: short.solve_impulse_linear(*problem), "w moves"),
        (lambda: short.solve_jacobian(*problem[:3], ["Z"], T=T), "w moves"),
        (
            lambda: hedged.model.solve_impulse_linear(*problem[:3], {"beta": DEBT["B"]}),
            "beta moves",
        ),
        (lambda: hedged.model.solve_impulse_nonlinear(*problem, verbose=False), "first order"),
        (lambda: hedged.model.solve_jacobian(*problem[:3], ["Z"], T=T + 1), "raise T"),
        (lambda: hedged.model.solve_impulse_linear(elsewhere, *problem[1:]), "another steady"),
        (lambda: hedged.premium(default, default["r"][0]), "response of the hedged model"),
        (lambda: hedged.premium(lacking, lacking["r"][0]), "leave w among"),
        (lambda: hedged.premium([default, default], 0.1), "each of 2 shocks"),
    ]:
        with pytest.raises(ParameterError, match=message):
            attempt()
    with pytest.raises(SolverError, match="undetermined"):
        hedged.positions(hedged.model.solve_impulse_linear(*problem), 0.0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shares": {"household": 1.0}}, r"no HetBlock; the model's are \['hh'\]"),
        ({"shares": {"hh": 0.6}}, "add up to 0.6"),
        ({"inputs": ["r", "wage"]}, "no household takes the input wage"),
        ({"account": "b"}, "has no account 'b'"),
        ({"rate": {"h": "r"}}, "rate names h"),
        ({"marginal_value": "V"}, "has no marginal_value 'V'"),
        ({"value_has_return": False}, "set value_has_return=True"),
    ],
)
def test_a_mistake_is_named(capital, options, message):
    given = {"shares": {"hh": 1.0}, "inputs": ["r", "w"], "T": 5} | options
    with pytest.raises(ParameterError, match=message):
        with_portfolios(*capital[:2], **given)


def start(b_grid, y):
    uc = 1 / (0.1 * b_grid + y[:, None])
    return uc


@sj.het(exogenous="Pi", policy="b", backward="uc", backward_init=start)
def saver(uc_p, b_grid, y, i, i_next, beta):
    cash = (1 + i) * b_grid + y[:, None]
    b = sj.interpolate.interpolate_y(1 / (beta * (1 + i_next) * uc_p) + b_grid, cash, b_grid)
    b = np.maximum(b, 0)
    c = cash - b
    uc = 1 / c
    return uc, b, c


def test_other_names_and_a_marginal_value_without_the_return(capital):
    _, ss, hedged, _ = capital
    inner = ss.internals["hh"]
    values = {"b_grid": inner["a_grid"], "Pi": inner["Pi"], "y": inner["y"], "beta": ss["beta"]}
    own = saver.steady_state(values | {"i": ss["r"], "i_next": ss["r"]})
    options = {"shares": {"saver": 1.0}, "inputs": ["i", "i_next"], "rate": "i", "T": T}
    with pytest.raises(ParameterError, match="set value_has_return=False"):
        with_portfolios(saver, own, **options)
    other = with_portfolios(saver, own, value_has_return=False, **options)
    dr = 0.001 * 0.7**DATES
    theirs = other.model.impulse_linear(own, {"i": dr, "i_next": np.r_[dr[1:], 0]})
    ours = hedged.model["hh"].impulse_linear(ss, {"r": dr})
    assert_allclose(theirs["C"], ours["C"], atol=2e-3 * np.abs(ours["C"]).max())


def test_more_shocks_than_assets_as_with_our_own_household(baseline):
    model, ss = baseline
    shocks = [DEBT, {"B": 0.01 * 0.7**DATES}]
    hedged, *first = solved(model, ss, shocks[0])
    second = [
        x.solve_impulse_linear(ss, ["Y"], ["assets"], shocks[1]) for x in (model, hedged.model)
    ]
    default, complete = zip(first, second, strict=True)
    both = hedged.incomplete(default, complete, [x["r"][0] for x in default])

    economy = hank.solve(hank.Calibration(), horizon=T)
    ours = incomplete(economy, *({"dB": x["B"]} for x in shocks))
    assert_allclose([x["Y"][0] for x in both], [x["Y"][0] for x in ours], rtol=0.04)
    premium = hedged.premium(both, [x["r"][0] for x in both])
    assert premium == pytest.approx(hank.risk_premia(economy.steady, *ours)[0], rel=0.02)
    with pytest.raises(ParameterError, match="those of `incomplete`"):
        hedged.positions(list(complete), [x["r"][0] for x in complete])
