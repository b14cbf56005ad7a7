# %% [markdown]
# # What can thirteen moments say about nine parameters?
#
# Much less than Table 1's standard errors suggest. When we estimate the three models on US data,
# only two combinations of parameters are pinned down, and the data reject all three
# models. The paper's weighting also pulls the estimates toward an economy that hardly moves.
#
# - **Paper:** Cavallari, D'Addona and Porchia, section 5 and Appendix A.2.
# - **Writes:** Table 1, the tests of Table 2, and two figures and two tables of ours.
# - **Needs:** [the moments](04_moments.ipynb). For your own data, see
#   [the data page](../../docs/data.md).
# - **Runs in:** about a minute and a half.

# %% tags=["parameters"]
alpha = 0.33  # capital's share of output
delta = 0.025  # rate of depreciation
discount_factors = (0.975, 0.988, 0.999)  # the three discount rates are minus their logs
p_uu = 0.4708  # chance that the unemployed are still so one unit of time later
p_eu = 0.0372  # chance that the employed are unemployed by then
lambda_12 = 0.747  # rate of switching from the first level of patience to the second
lambda_21 = 0.687  # from the second to the first
lambda_23 = 0.942  # from the second to the third
lambda_32 = 1.0  # from the third to the second
lambda_scale = 1.0  # multiplies the four rates; 1 is as printed
conjectured_scale = 0.01  # our conjecture for lambda_scale, shown beside it
gamma = 0.9  # weight of the linear term in u(c); 0 is CES
frisch = 0.974  # Frisch elasticity of hours
theta = 1.144  # elasticity of demand at zero consumption
profits = "rebated"  # paid to all in equal sums, or to "none"
income_floor = 1e-6  # least lump-sum income
n_k = 60  # points on the wealth grid
k_max_multiple = 3.0  # cap on wealth, as a multiple of capital in the riskless steady state
grid_power = 1.0  # above 1, the grid's points crowd near zero
rho_a = 0.75  # autocorrelation of log TFP over one unit of time
sigma_a = 0.021  # standard deviation of its innovation
n_a = 9  # TFP states
ces_lambda_12 = 0.891  # lambda_12 in CES-HA
ces_lambda_21 = 0.698  # lambda_21 in CES-HA
ces_lambda_23 = 0.209  # lambda_23 in CES-HA
ces_lambda_32 = 0.393  # lambda_32 in CES-HA
ces_rho_a = 0.75  # rho_a in CES-HA
ces_sigma_a = 0.0096  # sigma_a in CES-HA
ces_frisch = 0.874  # frisch in CES-HA
ces_theta = 1.434  # theta in CES-HA
ra_rho_a = 0.927  # rho_a in IES-RA
ra_sigma_a = 0.0098  # sigma_a in IES-RA
ra_frisch = 0.973  # frisch in IES-RA
ra_gamma = 1.276  # gamma in IES-RA
ra_theta = 2.275  # theta in IES-RA
ra_discount_factor = 0.988  # the representative household's; the paper does not give it
ra_method = "competitive"  # its Euler equation; "paper" is the one that (B.7) implies
ra_degree = 14  # degree of the polynomial for its consumption
quarter_length = 0.25  # a quarter, in the model's units of time
hp_lambda = 1600.0  # smoothing of the HP filter, for data and models; 0 is no filter
data_file = "data/us_quarterly.csv"  # a CSV file, from the project's root or the working folder
data_columns: tuple[str, ...] = ()  # its output, hours, consumption and investment; () finds them
first_quarter = "1947Q1"  # the sample starts here, or once all the series have begun
last_quarter = "2017Q4"  # and ends here at the latest
newey_west_lags = 5  # lags in the covariance of the moments; the paper does not give them
wealth_shares = (0.02, 0.48)  # targets for the bottom and top 5%, as in Table 2
wealth_errors = (0.0086, 0.052)  # their standard errors, inferred from Table 2's t-statistics
max_steps = 100  # most steps in each search

# %% [markdown]
# The parameters that Table 1 estimates serve here as starting values. The wealth grid is coarser
# than elsewhere, since the searches solve a few thousand economies.

# %%
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.stats import chi2

from hetmacro.data.business_cycle import business_cycle, locate
from hetmacro.data.published import printed
from hetmacro.markups.calibration import ESTIMATED, LABELS, LAMBDAS, readings, three_models
from hetmacro.markups.estimation import RANGES, Problem, estimate
from hetmacro.markups.moments import DESCRIPTIONS, statistics
from hetmacro.markups.sample import Targets, cycles, sample_targets
from hetmacro.markups.solver import Model
from hetmacro.report import GREY, Report, check, panels, say, show_table

report, paper = Report("markups/05_estimation"), printed("markups")
ies, ces, ra = three_models(
    alpha=alpha, delta=delta, discount_factors=discount_factors, p_uu=p_uu, p_eu=p_eu,
    lambda_12=lambda_12, lambda_21=lambda_21, lambda_23=lambda_23, lambda_32=lambda_32,
    lambda_scale=lambda_scale, gamma=gamma, frisch=frisch, theta=theta, profits=profits,
    income_floor=income_floor, n_k=n_k, k_max_multiple=k_max_multiple, grid_power=grid_power,
    rho_a=rho_a, sigma_a=sigma_a, n_a=n_a, ces_lambda_12=ces_lambda_12,
    ces_lambda_21=ces_lambda_21, ces_lambda_23=ces_lambda_23, ces_lambda_32=ces_lambda_32,
    ces_rho_a=ces_rho_a, ces_sigma_a=ces_sigma_a, ces_frisch=ces_frisch, ces_theta=ces_theta,
    ra_rho_a=ra_rho_a, ra_sigma_a=ra_sigma_a, ra_frisch=ra_frisch, ra_gamma=ra_gamma,
    ra_theta=ra_theta, ra_discount_factor=ra_discount_factor, ra_method=ra_method,
    ra_degree=ra_degree,
)  # fmt: skip
scales = readings(lambda_scale, conjectured_scale)

# %% [markdown]
# ## The method of moments
#
# Let $M$ be the data's moments, and $m(\Omega)$ the model's at the parameters $\Omega$. The
# estimate minimizes
#
# $$J(\Omega) = [m(\Omega) - M]^\top\, W\, [m(\Omega) - M] .$$
#
# The paper simulates $m$, hence "simulated method of moments" (SMM). We have it exactly, which is
# the limit of a long simulation.
#
# The paper's $W$ is the inverse of $S$, the covariance of $M$'s sampling errors. Each moment is a
# mean of terms such as $y_t^2$, and these are autocorrelated. So *Newey and West's* estimator of
# $S$ adds their autocovariances, with weights that fall linearly to zero. Here it is for the
# variance of output.

# %%
levels = business_cycle(locate(data_file), data_columns, first=first_quarter, last=last_quarter)
macro = sample_targets(levels.to_numpy(), hp_lambda=hp_lambda, lags=newey_west_lags)

terms = cycles(levels.to_numpy(), hp_lambda=hp_lambda)[1:, 0] ** 2
u, T = terms - terms.mean(), len(terms)
lags = np.arange(1, newey_west_lags + 1)
S = (u @ u + 2 * sum((1 - j / (newey_west_lags + 1)) * u[j:] @ u[:-j] for j in lags)) / T**2
check("Relative gap to the library's", S / macro.covariance[0, 0] - 1, below=1e-9)
say(
    f"From {levels.index[0]} to {levels.index[-1]} the variance of output is "
    f"{terms.mean():.2e}, with a standard error of {np.sqrt(S):.1e}. Ignoring autocorrelation "
    f"would give {np.sqrt(u @ u) / T:.1e}."
)

# %% [markdown]
# The HA models also match two wealth shares. The paper gives no weights for them, so we use the
# standard errors that its own t-statistics imply.
#
# ## A case with a known answer
#
# Before trusting an estimator, hand it moments that the model itself made. Here we hide two
# parameters of IES-RA, start from wrong values, and see if they come back.

# %%
sampling = {"quarter_length": quarter_length, "hp_lambda": hp_lambda}
hidden, truth = ("sigma_a", "frisch"), replace(ra, sigma_a=0.012, frisch=1.5)
made = Targets(Problem(ra, hidden, macro, **sampling).moments(truth), macro.covariance).diagonal()
wrong = replace(ra, sigma_a=0.02, frisch=0.5)
found = estimate(Problem(ra, hidden, made, **sampling), [wrong], resolution=1e-5)
check("Relative error of the recovered values", found.values / [0.012, 1.5] - 1, below=0.02)

# %% [markdown]
# ## Estimating the three models
#
# We search within wide bounds, in the log of each parameter (of $1 - \rho_a$ and $\theta - 1$ for
# those two). $J$ has several local minima, so we start from Table 1, from our conjecture of slower
# switching, and from a first estimate that uses only the diagonal of $S$. CES-HA is the limit of
# IES-HA as $\gamma \to 0$, so its estimate is one more start for IES-HA.

# %%
models = {"ies": ies, "ces": ces, "ra": ra}
with_wealth = macro.with_wealth(wealth_shares, wealth_errors)


def starts(model: Model) -> list[Model]:
    if model is ra:
        return [ra]
    slower = {x: getattr(model, x) * conjectured_scale / lambda_scale for x in LAMBDAS}
    return [model, replace(model, **slower)]


first, final = {}, {}
for name in ("ces", "ies", "ra"):
    model = models[name]
    targets, free = macro if model is ra else with_wealth, ESTIMATED[name]
    diagonal = Problem(model, free, targets.diagonal(), **sampling)
    first[name] = estimate(diagonal, starts(model)[-1:], max_steps=max_steps)
    found_so_far = [first[name].model, *([final["ces"].model] if model is ies else [])]
    efficient = Problem(model, free, targets, **sampling)
    final[name] = estimate(efficient, starts(model) + found_so_far, max_steps=max_steps)
final = {name: final[name] for name in models}

# %%
rows = []
for name, e in final.items():
    for j, x in enumerate(ESTIMATED[name]):
        error = float(f"{e.standard_errors[j]:.2g}")  # further digits are noise
        ours = [e.values[j], error, e.inference.at_bound[j], first[name].values[j]]
        theirs = [paper[f"{name}.est_{x}"], paper[f"{name}.se_{x}"]]
        rows.append(
            [LABELS[name], f"`{x}`", *theirs, *ours, f"{RANGES[x].low:g} to {RANGES[x].high:g}"]
        )
columns = ["model", "parameter", "paper", "its s.e.", "ours", "our s.e.", "at a bound"]
table = pd.DataFrame(rows, columns=[*columns, "diagonal weights", "range"])
report.table(table, "table01_estimates", "The paper's estimates and ours", {"our s.e.": ".2g"})

for name, e in final.items():
    ending = "" if e.converged else " **The best search ran out of steps: raise `max_steps`.**"
    minima = ", ".join(f"{j:.1f}" for j in e.j_by_start)
    say(f"{LABELS[name]}: the searches end at $J$ = {minima}.{ending}")

# %% [markdown]
# Standard errors are the roots of the diagonal of $(D^\top W D)^{-1}$, where $D$ is the Jacobian of
# $m$. They mean little at a bound, or when they exceed the estimate. On US data most do one or the
# other, and searches that end far apart have nearly the same $J$. These are the best points that we
# found, not proven minima. The best IES-HA is in effect CES-HA, with $\gamma$ at its lower bound.
#
# ## Does the model fit?
#
# If the model were true, the minimized $J$ would be chi-squared, with as many degrees of freedom as
# there are moments beyond parameters. A t-statistic tests one moment, allowing for the fact that
# the estimate was chosen to fit it. Where it can be fitted almost exactly, as the wealth shares
# can, the statistic is a ratio of two tiny numbers and says little.

# %%
t = pd.DataFrame(
    {
        name: pd.Series(e.inference.t_statistics, list(e.problem.targets.moments))
        for name, e in final.items()
    }
)
t = t.loc[list(with_wealth.moments)].round(2)
table = t.astype(object).fillna("").rename(DESCRIPTIONS)
for row, x in {
    "J": "j_statistic",
    "degrees of freedom": "degrees_of_freedom",
    "p-value": "p_value",
}.items():
    table.loc[row] = pd.Series(
        {name: getattr(e.inference, x) for name, e in final.items()}, dtype=object
    )
formats = dict.fromkeys(table.index, ".2f") | {"J": ".1f", "p-value": ".1e"}
report.table(
    table.rename(columns=LABELS),
    "table02_tests",
    "t-statistics and J tests at our estimates",
    formats,
)

# %% [markdown]
# A negative t-statistic means that the model's moment is below the data's. On US data nearly all
# are, by a wide margin. Why would a search choose variances that are far too small? Compare the two
# weightings.

# %%
fits = {"data": statistics(macro.moments)}
for name in models:
    for weights, e in {"full": final[name], "diagonal": first[name]}.items():
        fits[f"{LABELS[name]}, {weights}"] = statistics(e.problem.moments(e.model))
table = pd.DataFrame(fits).rename(DESCRIPTIONS)
report.table(table, "extra_fit", "The fit with full and with diagonal weights", ".4f")

# %% [markdown]
# Sample variances and covariances err together: a sample with a deep recession has more of each.
# The full $W$ therefore forgives an error in the overall scale, but not one in the *ratios*, such
# as correlations. A one-shock model cannot get those right, and the cheapest way to make its errors
# small is to shrink everything. Diagonal weights fit the sizes, and give up on the ratios.
#
# ## What is identified?
#
# The singular value decomposition of $W^{1/2} D$ sorts directions in parameter space by how much
# they move the moments. Its values say by how many standard errors the moments move when the
# parameters change by one log point in that direction. Below one, the data cannot tell.

# %%
fig, axes = panels(2, 3, sharey=False, height_ratios=[1, 1.7], figsize=(10.5, 6))
for (name, e), (top, bottom) in zip(final.items(), axes.T, strict=True):
    order = np.arange(1, len(e.values) + 1)
    top.bar(order, e.inference.information, log=True)
    top.axhline(1, color=GREY, linewidth=1)
    top.set(title=LABELS[name], xticks=order, xlim=(0.5, order[-1] + 0.5), ylim=(5e-4, 1e3))
    shading = bottom.pcolormesh(
        order, order, (e.inference.directions.T**2).round(3), vmin=0, vmax=1, cmap="Blues"
    )
    bottom.set_yticks(order, ESTIMATED[name])
    bottom.set(xticks=order, xlabel="direction, best identified first", ylim=(order[-1] + 0.5, 0.5))
axes[0, 0].set_ylabel("standard errors per log point")
fig.colorbar(shading, ax=axes[1], label="share of the direction")
report.figure(fig, "extra_identification", "What each direction moves, and what it is made of")

counts = [
    f"{np.sum(e.inference.information > 1)} of {len(e.values)} in {LABELS[n]}"
    for n, e in final.items()
]
say(f"The directions above the line number {', '.join(counts)}.")

# %% [markdown]
# Read each column downward: a tall bar, then the dark cells that say which parameters it holds.
# Bars are cut off at 0.001, so the largest standard errors above are lower bounds.
#
# Part of this needs no computing. The four switching rates act almost only on the two wealth
# shares, and two numbers cannot fix four. Slices through $J$ show the same thing without
# derivatives.

# %%
best, offsets = final["ies"], np.linspace(-0.5, 0.5, 9)
z, flattest = best.problem.z(best.model), best.inference.directions[-1]
lines = {
    f"{x} alone": np.eye(len(z))[ESTIMATED["ies"].index(x)] for x in ("sigma_a", "gamma", "frisch")
}
lines["the weakest direction"] = flattest * np.sign(flattest[np.abs(flattest).argmax()])

fig, ax = panels()
for label, direction in lines.items():
    J = [np.sum(best.problem.residuals(z + x * direction.round(3)) ** 2) for x in offsets]
    ax.plot(offsets, np.ma.masked_invalid(J), label=label)
ax.set(xlabel="change in logs from the estimate", ylabel="$J$")
ax.legend()
report.figure(fig, "extra_slices", "The objective of IES-HA along four lines, bounds aside")

# %% [markdown]
# ## Accuracy
#
# Does the coarse grid decide the verdict? We evaluate $J$ again with eight times the points, both
# at our estimates and at the starting values. The search must at least have beaten its start.

# %%
rows = {}
for name in ("ies", "ces"):
    e, given = final[name], starts(models[name])
    for label, model in zip([*scales, "Our estimate"], [*given, e.model], strict=True):
        grids = [
            e.problem.errors(replace(model, n_k=n)) for n in (n_k, min(8 * n_k, max(n_k, 1000)))
        ]
        rows[f"{LABELS[name]}: {label}"] = [
            x @ np.linalg.solve(with_wealth.covariance, x) for x in grids
        ]
table = pd.DataFrame(rows, ["J", "J on a finer grid"]).T
report.table(
    table, "extra_objective", "The objective at the starting values and at our estimates", ".0f"
)

for name, e in final.items():
    at_start = np.sum(e.problem.residuals(e.problem.z(models[name])) ** 2)
    assert e.inference.j_statistic <= at_start * (1 + 1e-6)

# %% [markdown]
# ## The paper and us
#
# One more conflict within the paper: its p-values for the HA models fit 2 and 3 degrees of freedom,
# as if there were 11 moments and not 13.

# %%
rows = {
    LABELS[name]: [
        paper[f"{name}.j_pvalue"],
        *chi2.sf(paper[f"{name}.j_stat"], np.array([11, 13]) - len(ESTIMATED[name])),
    ]
    for name in ("ies", "ces")
}
show_table(pd.DataFrame(rows, ["printed p-value", "with 11 moments", "with 13"]).T, ".3f")

# %%
for name, e in final.items():
    for x, value, error in zip(ESTIMATED[name], e.values, e.standard_errors, strict=True):
        report.record({f"{name}.est_{x}": value, f"{name}.se_{x}": float(f"{error:.2g}")})
    report.record({f"{name}.t_{x}": value for x, value in t[name].dropna().items()})
    report.record(
        {f"{name}.j_stat": e.inference.j_statistic, f"{name}.j_pvalue": e.inference.p_value}
    )
report.record(
    {f"{name}.j_not_rejected": final[name].inference.p_value > 0.1 for name in ("ies", "ra")}
)
report.record(
    {"ces.j_worse_than_ies": final["ces"].inference.j_statistic > best.inference.j_statistic}
)
report.record({f"target.{x}": value for x, value in macro.moments.items()})
report.compare()

# %% [markdown]
# An estimate or a standard error that lands within tolerance here does so by luck.
#
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 1: the shrinking economy
#
# Take IES-RA's moments $m$ at its diagonal-weights estimate, and allow only a change of scale,
# $c\, m$. Find the best $c$ under each weighting.
#
# *Hint:* $J$ is quadratic in $c$.

# %% [markdown] tags=["solution"]
# The minimum is at $c = m^\top W M / m^\top W m$, a weighted regression of the data on the model.
# Under diagonal weights the search has already done this through $\sigma_a$, so $c$ is near one. In
# the metric of the full $W$, a model with the wrong ratios is nearly orthogonal to the data.

# %% tags=["solution"]
M = np.array(list(macro.moments.values()))
m = M + first["ra"].inference.errors
for label, covariance in {
    "diagonal": macro.diagonal().covariance,
    "full": macro.covariance,
}.items():
    W = np.linalg.inv(covariance)
    c = m @ W @ M / (m @ W @ m)
    say(f"With {label} weights the best scale is {c:.2f}.")
    lower, at_c, higher = ((x * m - M) @ W @ (x * m - M) for x in (c - 0.01, c, c + 0.01))
    assert at_c < min(lower, higher)

# %% [markdown] tags=["exercise"]
# ### Exercise 2: a lower bound on J
#
# Show that no model in which all four series are proportional to one shock could pass the test.
# Minimize $J$ over all such models at once.
#
# *Hint:* with loadings $b_i$ and a common autocorrelation $\phi$, the moments are $b_i b_j$ and
# $\phi\, b_i^2$. That is five free numbers.

# %% [markdown] tags=["solution"]
# On US data even the best such model is far above the critical value. Unless a series barely moves,
# the HA models are very nearly of this kind, so a better search would hardly save them.

# %% tags=["solution"]
from scipy.optimize import least_squares

from hetmacro.markups.inference import whitening
from hetmacro.markups.moments import CYCLE

R, sd = whitening(macro.covariance), np.sqrt(M[:4])


def one_shock(x: np.ndarray) -> np.ndarray:
    b, phi = sd * x[:4], x[4]
    return R @ ([b[i] * b[j] * phi**lag for i, j, lag in CYCLE.values()] - M)


signs = [[1, sl, sc, si, 0.8] for sl in (1, -1) for sc in (1, -1) for si in (1, -1)]
least = min(2 * least_squares(one_shock, start).cost for start in signs)
say(f"The least $J$ that we find is {least:.0f}. The 5% critical value is {chi2.isf(0.05, 6):.1f}.")
assert least <= np.sum((R @ M) ** 2) + 1e-6  # loadings of zero are one such model

# %% [markdown]
# ## What we learned
#
# Efficient weights are efficient only if the model is true. Look at the fit in plain units, and at
# the singular values, before reading a standard error. The
# [next notebook](06_impulse_responses.ipynb) returns to the printed estimates and their errors.
#
# **Reference.** Cavallari, L., S. D'Addona and P. Porchia, "A Heterogeneous-Agents RBC Model with
# Monopolistic Competition", working paper. Newey, W. and K. West (1987), *Econometrica* 55,
# 703-708.
