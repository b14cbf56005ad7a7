# %% [markdown]
# # Can a forecasting rule fit well and still get prices wrong?
#
# Yes. In the paper's economy with a known solution, a linear law of motion has an $R^2$ near 0.98
# and yet misprices an asset by a fifth on average. The paper finds that fifth-order perturbation
# does much better. We find so too, but only after changing the point of expansion: from the economy
# with no risk at all, it does worse.
#
# - **Paper:** Mertens and Judd (2012), section 6 and appendix E.
# - **Writes:** Figure 3, with panels of our choosing, and a figure and two tables of ours.
# - **Needs:** [the method](01_method.ipynb).
# - **Runs in:** about fifteen seconds.

# %% tags=["parameters"]
order = 5  # highest degree of the Taylor polynomials, at most 23
tree_beta = 1.05  # discount factor; growth and risk aversion keep the price finite
tree_gamma = 8.0  # relative risk aversion
tree_mu = 0.014  # mean growth of log consumption
tree_sigma_c = 0.04  # standard deviation of that growth
tree_rho_a = 0.98  # persistence of the taste shock A
tree_rho_b = 0.8  # persistence of the taste shock B
tree_sigma_a = 0.1  # response of log A to the innovation
tree_sigma_b = 0.04  # response of log B to the same innovation
tree_periods = 100000  # length of the simulation, after 1,000 discarded periods
seed = 0  # of the simulated shocks

# %%
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from hetmacro.numerics.checks import require_count
from hetmacro.numerics.errors import ConvergenceError
from hetmacro.numerics.quadrature import gauss_hermite
from hetmacro.perturbation import tree
from hetmacro.perturbation.perceived_laws import linear_law, quadratic_law
from hetmacro.perturbation.series import Series, log
from hetmacro.perturbation.solver import solve
from hetmacro.perturbation.tree_expansion import at, in_levels, model
from hetmacro.report import BLACK, LINES, Report, check, panels, say, show_table

report = Report("perturbation/03_tree")
require_count(1, 23, order=order)
require_count(100, tree.MAX_PERIODS, tree_periods=tree_periods)
corrected = tree.Calibration(
    beta=tree_beta,
    gamma=tree_gamma,
    mu=tree_mu,
    sigma_c=tree_sigma_c,
    rho_a=tree_rho_a,
    rho_b=tree_rho_b,
    sigma_a=tree_sigma_a,
    sigma_b=tree_sigma_b,
)

# %% [markdown]
# ## The model
#
# One agent owns a tree and eats its fruit $C$. The growth of $\log C$ is normal with mean $\mu$ and
# standard deviation $\sigma_c$, and independent over time. Her marginal utility is
# $A B\, C^{-\gamma}$, where $A$ and $B$ are shocks to tastes. One standard normal $\eta$ drives
# both $a = \log A$ and $b = \log B$. With primes for the next period,
#
# $$a' = \rho_a a + \sigma_a \eta', \qquad b' = \rho_b b + \sigma_b \eta' .$$
#
# We want $v = P/C$, the tree's price per unit of fruit. The Euler equation (29) is
#
# $$v = g\, E\left[ e^{a' + b' - a - b}\, (1 + v') \right], \qquad
#   g = \beta\, E (C'/C)^{1 - \gamma}
#     = \beta\, e^{(1 - \gamma) \mu + (1 - \gamma)^2 \sigma_c^2 / 2} .$$
#
# | symbol | code | paper's value (section 6.4) |
# |:--|:--|:--|
# | $\beta, \gamma$ | `tree_beta`, `tree_gamma` | 1.05, 8 |
# | $\mu, \sigma_c$ | `tree_mu`, `tree_sigma_c` | 0.014, 0.04 |
# | $\rho_a, \rho_b$ | `tree_rho_a`, `tree_rho_b` | 0.98, 0.8 |
# | $\sigma_a, \sigma_b$ | `tree_sigma_a`, `tree_sigma_b` | 0.1, 0.04 |
#
# ## The closed form
#
# Iterate forward. Each future dividend is lognormal, so
#
# $$v = \sum_{t \ge 1} g^t \exp\left( (\rho_a^t - 1)\, a + (\rho_b^t - 1)\, b + V_t / 2 \right),
#   \qquad V_t = \sum_{j < t} (\sigma_a \rho_a^j + \sigma_b \rho_b^j)^2 .$$
#
# The sum is finite only if $g < 1$. Without taste shocks it is $g / (1 - g)$. A high $a$ makes the
# agent hungry today, so the price is low.
#
# The paper's equations 28 and 31 have $-\gamma$ where its equation 29 has $1 - \gamma$. That is the
# right price for a risk aversion of $\gamma + 1$. We carry both versions, *printed* and
# *corrected*.

# %%
printed = replace(corrected, as_printed=True)
versions = {"printed": printed, "corrected": corrected}
levels = pd.DataFrame(
    {
        name: {
            "$g$": cal.g,
            "price without any risk": cal.deterministic_ratio,
            "with consumption risk": cal.g / (1 - cal.g),
            "with all risks, at $a = b = 0$": float(tree.ratio(cal, 0, 0)),
            "with all risks, long-run mean": tree.mean_ratio(cal),
        }
        for name, cal in versions.items()
    }
)
report.table(levels, "extra_tree_levels", "The price of the tree, per unit of fruit", ".5g")

# %% [markdown]
# The paper puts the price without risk at "roughly 15". At the default parameters that matches the
# printed version, so we compare the paper's claims with that one.
#
# Risk multiplies the price several times over, mostly through consumption risk: it brings $g$ close
# to one. This will make life hard for perturbation.
#
# ## A perceived law of motion
#
# A common shortcut is to let the agent forecast with a simple rule, here
# $v' = c_0 + c_1 v + c_\eta \eta'$. Put the rule into the Euler equation, and solve for today's
# price (equation 31):
#
# $$v = \frac{m\, (1 + c_0 + c_\eta s)}{1 - c_1 m}, \qquad s = \sigma_a + \sigma_b, \qquad
#   m = g\, e^{(\rho_a - 1) a + (\rho_b - 1) b + s^2 / 2} .$$
#
# Now simulate these prices, regress $v'$ on $v$ and $\eta'$ to get a new rule, and repeat until the
# rule confirms itself. `linear_law` runs that loop. We do its last round in the open.

# %%
sample = tree.simulate(corrected, periods=tree_periods, seed=seed)
linear = {name: linear_law(cal, sample) for name, cal in versions.items()}
c_0, c_1, _, c_eta = linear["printed"].coefficients

s = tree_sigma_a + tree_sigma_b
m = printed.g * np.exp((tree_rho_a - 1) * sample.a + (tree_rho_b - 1) * sample.b + s**2 / 2)
v = m * (1 + c_0 + c_eta * s) / (1 - c_1 * m)
regressors = np.column_stack([np.ones(tree_periods - 1), v[:-1], sample.eta[1:]])
new_rule = np.linalg.lstsq(regressors, v[1:])[0]

r_squared = linear["printed"].r_squared
rule = rf"v' = {c_0:.2f} {c_1:+.3f}\, v {c_eta:+.2f}\, \eta'"
say(f"In the printed version the rule is ${rule}$, and its $R^2$ is {r_squared:.3f}.")
check("Change in the rule in one more round", (new_rule - [c_0, c_1, c_eta]) / v.mean(), below=1e-7)

# %% [markdown]
# A quadratic rule adds $c_2 v^2$. Today's price then solves a quadratic equation, which may have no
# real root. So where the plain loop fails, we *damp* it, and move only part of the way to each new
# rule.

# %%
truth = {name: tree.ratio(cal, sample.a, sample.b) for name, cal in versions.items()}
prices = {name: {"linear law": law.prices} for name, law in linear.items()}
for name, cal in versions.items():
    try:
        law = quadratic_law(cal, sample, start=linear[name])
    except ConvergenceError:
        say(f"In the {name} version no damping finds a quadratic rule, so we leave it out.")
    else:
        prices[name]["quadratic law"] = law.prices
        say(f"In the {name} version the quadratic rule has $R^2$ = {law.r_squared:.3f}.")

# %% [markdown]
# ## Perturbation
#
# We expand $v$ in $a$, $b$ and a number $\sigma$ that scales the shocks. But which shocks?
#
# - **All shocks.** This is what section 6.3 describes. The expansion starts from the price without
#   any risk, and its terms in $\sigma$ must climb all the way to the true price.
# - **Taste shocks only.** This is our repair. Consumption risk enters only through the constant
#   $g$, so nothing stops us from keeping it at full size. The expansion starts from $g / (1 - g)$.


# %%
def expansions(cal: tree.Calibration, degree: int) -> dict[str, Series]:
    scalings = {"all shocks": False, "taste shocks only": True}
    return {
        name: solve(model(cal, taste_risk_only=flag), order=degree).now.v
        for name, flag in scalings.items()
    }


polynomials = {name: expansions(cal, order) for name, cal in versions.items()}
for name in versions:
    prices[name] |= {way: at(f, sample.a, sample.b) for way, f in polynomials[name].items()}

# %%
styles = dict(
    zip(["all shocks", "taste shocks only", "linear law", "quadratic law"], LINES, strict=False)
)
fig, axes = panels(2, 2, sharex=True, sharey=True)
for name, (left, right) in zip(versions, axes, strict=True):
    for ax in (left, right):
        ax.plot(truth[name][:200], color=BLACK, linewidth=2.2, label="true")
    for method, path in prices[name].items():
        ax = right if "law" in method else left
        label = method.replace("only", "only (our repair)")
        ax.plot(path[:200], label=label, linewidth=1.5, **styles[method])
    left.set(title=f"Order {order}, {name} version", ylabel="price per unit of fruit")
    right.set(title=f"Perceived laws, {name} version")
for ax in axes[0]:
    ax.legend(loc="upper right")
for ax in axes[1]:
    ax.set(xlabel="period", ylim=(0, 1.15 * max(path[:200].max() for path in truth.values())))
report.figure(fig, "fig03_tree", "The true price and its approximations along one simulated path")

# %% [markdown]
# At the default parameters the repaired expansion lies on top of the true price. The expansion in
# all shocks has the right shape, but is far too low. Both perceived laws miss the long swings: they
# squeeze a slow shock and a fast one into a single state, $v$, and give it one persistence.
#
# Section 6.3 calls the levels $A$ and $B$ the states, and section 4.6 allows a change of variables.
# So we also try a polynomial in $A$ and $B$, and one for $\log v$. Errors are mean absolute
# percentages of the true price.

# %%
A, B = np.exp(sample.a), np.exp(sample.b)
for name in versions:
    for way, f in polynomials[name].items():
        prices[name][f"{way}, for $\\log v$"] = np.exp(at(log(f), sample.a, sample.b))
        prices[name][f"{way}, in $A$ and $B$"] = at(in_levels(f), A - 1, B - 1)


def fit(path: np.ndarray, true: np.ndarray) -> dict[str, float]:
    return {"error": 100 * np.abs(path / true - 1).mean(), "s.d. / true": path.std() / true.std()}


rows = {(x, name): fit(path, truth[name]) for name in versions for x, path in prices[name].items()}
fits = pd.DataFrame(rows).T.rename_axis(["method", "version"]).sort_index()
report.table(
    fits, "extra_tree_errors", "Errors in percent, and volatility against the truth", ".3g"
)

# %% [markdown]
# Levels are a poor choice when tastes wander far. The price behaves like a power of $A$, whose
# Taylor series around 1 diverges once $A > 2$.
#
# ### Why the paper's expansion is slow
#
# With $\sigma$ scaling consumption risk, $g$ grows with $\sigma$ and the price becomes infinite
# where $g$ reaches one. That value of $\sigma$ is the series' *radius of convergence*. The closer
# it is to 1, the more slowly the series converges at $\sigma = 1$.

# %%
degrees, centre = range(0, 11, 2), float(tree.ratio(corrected, 0, 0))
fig, ax = panels()
for way, f in expansions(corrected, degrees[-1]).items():
    gaps = [abs(at(f.truncated(n), 0, 0) / centre - 1) for n in degrees]
    ax.semilogy(degrees, 100 * np.maximum(gaps, 1e-9), marker="o", label=way, **styles[way])
ax.set(xlabel="order", ylabel="error, percent of the true price", xmargin=0.03)
ax.legend()
report.figure(fig, "extra_tree_convergence", "The error at $a = b = 0$, in the corrected version")
say(f"The radius is {corrected.radius:.2f} with all shocks, and infinite with taste shocks only.")

# %% [markdown]
# ### Is the quadratic rule unstable?
#
# The paper reports trouble with it. We start from the linear rule in 20 shorter samples, and run
# the loop without and with damping.

# %%
converged, short_r_squared = {"plain": 0, "damped": 0}, []
for draw in range(1, 21):
    short = tree.simulate(printed, periods=max(tree_periods // 10, 100), seed=seed + draw)
    with suppress(ConvergenceError):
        start = linear_law(printed, short)
        short_r_squared.append(start.r_squared)
        for loop, step in {"damped": None, "plain": 1.0}.items():
            quadratic_law(printed, short, start, step=step)
            converged[loop] += 1
say(
    f"The plain loop converges in {converged['plain']} of the 20 samples, and with damping where "
    f"needed in {converged['damped']}. The linear rule's $R^2$ exceeds 0.98 in "
    f"{sum(value > 0.98 for value in short_r_squared)} of them."
)

# %% [markdown]
# ## Accuracy
#
# All our errors are measured against the closed form, so we check that it solves the Euler equation
# at some simulated dates. The expectation uses Gauss-Hermite quadrature, a weighted sum over a few
# values of $\eta'$. The solver never sees the closed form, so their slopes give a second check.

# %%
eta, weights = gauss_hermite(20)
a, b = sample.a[:100, None], sample.b[:100, None]
a_next, b_next = tree_rho_a * a + tree_sigma_a * eta, tree_rho_b * b + tree_sigma_b * eta
payoff = np.exp(a_next + b_next - a - b) * (1 + tree.ratio(corrected, a_next, b_next))
euler = corrected.g * payoff @ weights / truth["corrected"][:100] - 1

certain, step = replace(corrected, sigma_a=0.0, sigma_b=0.0), np.array([-1e-5, 1e-5])
f = polynomials["corrected"]["taste shocks only"].truncated(1)
slope_gap = np.diff(at(f, step, step) - tree.ratio(certain, step, step)) / np.diff(step)

check("Euler error of the closed form", euler, below=1e-10)
check("Gap in the slopes, relative to the price", slope_gap / f.constant, below=1e-7)

# %% [markdown]
# ## The paper and us
#
# The claims use the printed version, and the expansion in all shocks and in $(a, b)$. The
# thresholds behind statements in words are ours. The results named after order 5 always use that
# order.

# %%
fifth = {name: expansions(cal, 5) for name, cal in versions.items()}
perturbed = fit(at(fifth["printed"]["all shocks"], sample.a, sample.b), truth["printed"])
perceived, riskless = fit(linear["printed"].prices, truth["printed"]), printed.deterministic_ratio
report.record(
    {
        "tree.deterministic_ratio": riskless,
        "tree.stochastic_over_ten_times": tree.mean_ratio(printed) > 10 * riskless,
        "tree.linear_r2_above_98": r_squared > 0.98,
        "tree.order5_fits": perturbed["error"] < 5,
        "tree.linear_law_deviates": perceived["error"] > 5,
        "tree.linear_law_misses_variance": abs(perceived["s.d. / true"] - 1) > 0.25,
        "tree.perturbation_beats_linear_law": perturbed["error"] < perceived["error"],
        "tree.quadratic_law_unstable": converged["plain"] < 20,
    }
)

# %%
all_shocks, tastes_only = fifth["corrected"].values()
report.record(
    {
        "tree.deterministic_ratio_corrected": corrected.deterministic_ratio,
        "tree.ratio_at_centre": centre,
        "tree.ratio_off_centre": tree.ratio(corrected, 0.5, -0.1),
        "tree.order5_at_centre": at(all_shocks, 0, 0),
        "tree.order5_taste_only_off_centre": at(tastes_only, 0.5, -0.1),
    }
)
report.compare()
above = np.mean(truth["printed"] > 10 * riskless)
say(f"The true price is over ten times the one without risk at {above:.0%} of the simulated dates.")

# %% [markdown]
# We read the paper without its figures, so we cannot tell which expansion its Figure 3 shows. The
# close fit that it reports is what we obtain when $\sigma$ scales the taste shocks only.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 1: a test that the linear rule fails
#
# The $R^2$ judges forecasts one period ahead, each starting from the right price. Instead, start
# the rule once and feed it its own forecasts, with the true $\eta$. What share of the variance of
# its prices does it explain now? This needs no closed form.
#
# *Hint:* `scipy.signal.lfilter([1], [1, -c_1], x)` computes $y_t = c_1 y_{t-1} + x_t$.

# %% [markdown] tags=["solution"]
# The gap between the two paths obeys $\text{gap}' = c_1\, \text{gap} + \text{residual}'$, so small
# residuals pile up. Were they independent, the unexplained share would grow by $1 / (1 - c_1^2)$.
# It grows by more when they carry a slow shock that the rule leaves out. Even this test flatters
# the rule, since it compares it with its own prices and not with the true ones.

# %% tags=["solution"]
from scipy.signal import lfilter

on_its_own = lfilter([1], [1, -c_1], np.r_[v[0], c_0 + c_eta * sample.eta[1:]])
gap, residuals = v - on_its_own, v[1:] - regressors @ [c_0, c_1, c_eta]
say(f"The share explained goes from {r_squared:.3f} to {1 - gap.var() / v.var():.3f}.")
check("Error in the law of the gap", (gap[1:] - c_1 * gap[:-1] - residuals) / v.mean(), below=1e-10)

# %% [markdown] tags=["exercise"]
# ### Exercise 2: one shock
#
# We blamed the linear rule's failure on its having one state for two shocks. Test that: set
# $\sigma_b = 0$. Show that today's price then reveals all that is needed to forecast the next. Does
# the rule do better? Why is it still not exact?
#
# *Hint:* what is the sign of each dividend's slope in $a$?

# %% [markdown] tags=["solution"]
# Every dividend's value falls with $a$, so the price reveals $a$, the only state. At the default
# parameters most of the error goes. What remains is curvature: $a$ follows a linear law, but the
# price is convex in it.

# %% tags=["solution"]
single = replace(printed, sigma_a=tree_sigma_a or tree_sigma_b, sigma_b=0.0)
path = tree.simulate(single, periods=tree_periods, seed=seed)
true = tree.ratio(single, path.a, path.b)
rises = np.diff(true[np.argsort(path.a)]).clip(min=0) / true.max()
check("Largest rise in the price as a rises", rises, below=1e-12)

try:
    alone = fit(linear_law(single, path).prices, true)
except ConvergenceError:
    say("At these parameters no linear rule confirms itself.")
else:
    show_table(pd.DataFrame({"two shocks": perceived, "one shock": alone}).T, ".3g")

# %% [markdown] tags=["exercise"]
# ### Exercise 3: what order would be enough?
#
# Find the order at which the expansion in all shocks comes within 1% of the corrected price at
# $a = b = 0$. It may be beyond the solver's limit, so expand the closed form instead.
#
# *Hint:* dividend $t$ is worth $g_0^t \exp(\sigma^2 x_t)$, where $g_0$ is $g$ without risk. The
# first $n + 1$ terms of the series for $e^x$ add up to $e^x$ times `scipy.special.pdtr(n, x)`.

# %% [markdown] tags=["solution"]
# Here $x_t = t \log(g / g_0) + V_t / 2$, which grows with $t$. The series for $e^x$ needs more than
# $x$ terms, so a low order all but ignores the distant dividends. When $g$ is near one, they are
# most of the price.

# %% tags=["solution"]
from itertools import count

from scipy.special import pdtr

t = np.arange(1, 40 / (1 - corrected.g)).astype(int)
V = np.cumsum((tree_sigma_a * tree_rho_a ** (t - 1) + tree_sigma_b * tree_rho_b ** (t - 1)) ** 2)
x = t * ((1 - tree_gamma) * tree_sigma_c) ** 2 / 2 + V / 2
dividends = corrected.g**t * np.exp(V / 2)

enough = next(2 * n for n in count() if dividends @ pdtr(n, x) > 0.99 * dividends.sum())
say(f"It takes order {enough}.")
by_solver = at(polynomials["corrected"]["all shocks"], 0, 0)
check("Relative gap to the solver", dividends @ pdtr(order // 2, x) / by_solver - 1, below=1e-8)

# %% [markdown]
# ## What we learned
#
# A high $R^2$ does not show that a perceived law of motion is accurate. Nor does a high order show
# that a perturbation is. Expand around the nearest economy that you can solve, and compare
# successive orders before you trust one. The [next study](../longrun/01_method.ipynb) keeps the
# model linear, and moves the point of expansion instead.
#
# **Reference.** Mertens, T. M. and K. L. Judd (2012), "Equilibrium Existence and Approximation for
# Incomplete Market Models with Substantial Heterogeneity", working paper, November. They credit
# this example to Stavros Panageas.
