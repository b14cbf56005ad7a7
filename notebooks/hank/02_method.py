# %% [markdown]
# # How do optimal portfolios enter a sequence-space model?
#
# To first order, all that general equilibrium needs to know about households is a few matrices,
# their sequence-space Jacobians. Optimal portfolios pay a transfer to each household when a shock
# arrives, and those transfers are linear in the shock too. So portfolio choice amounts to adding
# one correction matrix to each Jacobian, with no fixed point to solve.
#
# - **Paper:** Auclert, Rognlie, Straub and Tapak (2024), section 3.
# - **Writes:** Table 1, and two figures of ours.
# - **Needs:** [static portfolios](01_static_portfolios.ipynb) and the
#   [foundations](../foundations/01_saving.ipynb).
# - **Runs in:** about ten seconds.

# %% tags=["parameters"]
r = 0.01  # real interest rate, per quarter
mu = 1.02  # gross markup of prices over wages
eis = 1.0  # elasticity of intertemporal substitution; 1 is log utility
rho_e = 0.96  # quarterly autocorrelation of log income
sigma_e = 0.92  # cross-sectional standard deviation of log income
n_e = 11  # income states
n_a = 1000  # points on the asset grid
a_max = 1000.0  # top of the asset grid, in quarters of output
horizon = 500  # quarters after which the economy is taken to be back at rest

# %%
from dataclasses import replace

import numpy as np
import pandas as pd

from hetmacro import hank
from hetmacro.hank import baseline
from hetmacro.hank.accuracy import euler_error, transition
from hetmacro.hank.expectations import expectations
from hetmacro.hank.jacobians import correction, fake_news_matrix, jacobian
from hetmacro.hank.linearization import marginal_utility_change
from hetmacro.hank.risk_sharing import risk_sharing, transfer_flows
from hetmacro.numerics import present_values, require_count
from hetmacro.report import LINES, Report, check, panels, say, show_table, zero_line

report = Report("hank/02_method")
require_count(60, 5000, horizon=horizon)

# %% [markdown]
# ## The model
#
# HANK stands for heterogeneous-agent New Keynesian: households differ in income and wealth, and
# sticky wages let demand determine output.
#
# **Households** have labor efficiency $e_{it}$, a Markov chain with mean one. They hold stocks and
# real bonds, and their net worth $a_{it}$ cannot be negative:
#
# $$\max\ \mathbb{E}_0 \sum_t \beta^t u(c_{it}) \quad \text{subject to} \quad
#   c_{it} + a_{it} = (1 + r^a_{it})\, a_{i,t-1} + e_{it} \frac{Y_t - T_t}{\mu},
#   \qquad a_{it} \ge 0 .$$
#
# **Firms** turn labor into output $Y_t$ one for one and charge a markup $\mu$. So a share $1/\mu$
# of output is wages and the rest is dividends. The **government** taxes both at the same rate and
# collects $T_t$. The **central bank** sets the real rate $r_t$.
#
# A shock is news at date 0. From then on the future is known, and stocks and bonds pay the same.
# The portfolio matters only for the return $r^a_{i0}$, when the news moves the stock price.
#
# ## The steady state
#
# Output is one and there is no government. The only asset in positive supply is the stock market,
# worth $p = (1 - 1/\mu)/r$. We look for the $\beta$ at which households want to hold just that:
#
# 1. Make income a finite chain by Rouwenhorst's method.
# 2. Find the consumption policy by endogenous grid points.
# 3. Find the stationary distribution, splitting each household between the two grid points around
#    its saving.
# 4. Adjust $\beta$ until total assets equal $p$.

# %%
calibration = hank.Calibration.from_names(globals())
steady = baseline.steady_state(calibration)
household, R, a_grid = steady.household, steady.household.R, steady.household.a_grid

# %%
rows = [
    (r"$\beta$", "discount factor", household.beta, 0.9569),
    ("$r$", "real interest rate", r, 0.01),
    (r"$\mu$", "markup", mu, 1.02),
    (r"$\rho_e$", "autocorrelation of log income", rho_e, 0.95),
    (r"$\sigma_e$", "cross-sectional sd of log income", sigma_e, 0.92),
    ("$Y$", "output, equal to consumption", steady.C, 1.0),
    ("$G$, $T$, $B$", "spending, taxes and debt (none by assumption)", 0.0, 0.0),
    ("$p$", "value of the stock market", calibration.stock_value, 1.96),
]
table = pd.DataFrame(rows, columns=["symbol", "meaning", "ours", "paper"])
report.table(table, "table01_calibration", "Baseline calibration, per quarter")

# %% [markdown]
# One input departs from the paper. Its table prints $\rho_e = 0.95$, but the authors' public
# teaching code uses 0.96, and only 0.96 gives the printed $\beta$. The
# [next notebook](03_shocks.ipynb) shows both. The grids, which the paper leaves out, are from that
# code too.
#
# What matters for fiscal policy is the marginal propensity to consume (MPC), and who has a high
# one.

# %%
fig, (left, right) = panels(1, 2)
shown = a_grid <= 2 * calibration.stock_value
for name, e in household.income_groups.items():
    left.plot(a_grid[shown], steady.mpc[e, shown], label=name)
    right.plot(a_grid[shown], np.cumsum(steady.D[e])[shown] / steady.D[e].sum())
left.set(
    title="Marginal propensity to consume", ylabel="share spent in the quarter", ylim=(0, 1.03)
)
right.set(title="Distribution of wealth", ylabel="share with less wealth", ylim=(0, 1.03))
for ax in (left, right):
    ax.set_xlabel("wealth, quarters of output")
left.legend()
report.figure(fig, "extra_steady_state", "MPCs and wealth at three levels of income")

# %%
without_wealth, mpc = steady.D_saved[:, 0].sum(), np.vdot(steady.D, steady.mpc)
say(
    f"{without_wealth:.1%} of households have no wealth. The mean MPC is {mpc:.3f}, but weighted "
    f"by income it is {steady.mpc_income_weighted:.3f}, as the big spenders earn little."
)

# %% [markdown]
# ## Jacobians
#
# Households care about two aggregate paths: after-tax output $Z_t = Y_t - T_t$, and the return on
# their wealth. For now everyone holds the *default portfolio*, all stock, and earns the same
# return.
#
# The Jacobian $J^{A,Z}_{ts} = \partial A_t / \partial Z_s$ says how total assets at date $t$
# respond to news, at date 0, about income at date $s$. Solving the model once for each $s$ would
# be slow. The *fake-news algorithm* needs one pass backward and one forward:
#
# 1. **Backward.** Today's saving depends only on how far away the change is. So one backward
#    iteration gives the date-0 response of saving, $da_s$, for every distance $s$.
# 2. **Forward.** The *expectation vector* $\mathcal{E}_t$ holds the assets that each household
#    expects to have at date $t$. It turns any shift in today's distribution into a path.
# 3. **Multiply.** $F_{ts}$ is the effect of $da_s$ on $A_t$. It is the response to news that is
#    announced at date 0 and called off at date 1, hence the name.
# 4. **Add up.** True news is fake news repeated at every date: $J_{ts} = F_{ts} + J_{t-1,s-1}$.
#
# Step 3 would take most of the time. But after the first dates $F_{ts}$ is very smooth in $t$ and
# $s$, so the library multiplies at a sample of dates and interpolates between them. It checks the
# result against an exact sum of all the columns, and uses more dates, or all, if the two differ by
# more than $3 \times 10^{-8}$ of the largest effect.

# %%
inputs = baseline.inputs(steady)
future = expectations(steady, horizon)
F = fake_news_matrix(steady, future, inputs["Z"])

J_by_hand = F.copy()
for t in range(1, horizon):
    J_by_hand[t, 1:] += J_by_hand[t - 1, :-1]

J = jacobian(steady, future, inputs["Z"])
check("Gap to the library's Jacobian", J_by_hand - J.A, below=1e-12)

# %% [markdown]
# Consumption then follows from the budget, $dC_t = (1+r)\,dA_{t-1} - dA_t + dZ_t/\mu$. Its
# Jacobian, `J.C`, holds the *intertemporal MPCs*.
#
# ## The correction for optimal portfolios
#
# Go back to date $-1$. A household is a pair $(e, a)$: it has saved $a$, does not yet know its next
# income, and must choose a portfolio. This is the static problem of the last notebook, with
#
# $$W' = \mathbb{E}[u'(c_0) \mid e], \qquad W'' = \mathbb{E}[u''(c_0)\, \text{mpc}_0 \mid e] .$$
#
# The MPC appears because a dynamic household spends only part of a loss at once. The same steps
# give its risk tolerance $\tau = -W'/W''$, the common factor $\lambda$, and the transfers
# $t = \tau (m - \lambda)$.
#
# Transfers shift the distribution at date 0, and the expectation vectors already say what such a
# shift does. Here is the whole computation for a rise in income at date 0.

# %%
unit = np.eye(horizon)
m = marginal_utility_change(steady, inputs, {"Z": unit[0]})  # dW'/W' with all-stock portfolios
D, tau = steady.D_saved, risk_sharing(steady).tolerance

lam = np.sum(D * tau * m) / np.sum(D * tau)
transfers = tau * (m - lam)
dA = future.assets(transfer_flows(steady, transfers))

J_correction = correction(steady, future, inputs["Z"])
check("Gap to the first column of the library's correction", dA - J_correction.A[:, 0], below=1e-12)

# %% [markdown]
# Doing this for every date $s$ fills the correction matrix, equation (35) of the paper. The
# backward pass of step 1 yields each $m$ on its way, so the correction costs no more than the
# Jacobian itself.

# %%
fig, (left, right) = panels(1, 2)
quarters = np.arange(31)
for s, line in zip((0, 4, 12), LINES, strict=False):
    left.plot(quarters, J.C[quarters, s], label=f"income at $s = {s}$", **line)
    right.plot(quarters, J_correction.C[quarters, s], **line)
left.set(title="Jacobian with all-stock portfolios", ylabel="consumption per unit of income")
right.set(title="Correction for optimal portfolios")
for ax in (left, right):
    ax.set_xlabel("quarter $t$")
left.legend()
zero_line(left, right)
report.figure(fig, "extra_jacobians", "Columns of the consumption Jacobian and of its correction")

# %% [markdown]
# On the left, spending peaks when the income arrives, as many households cannot borrow against it.
#
# On the right, take income at date 0. It lowers marginal utility most for those who spend it at
# once, so they are the ones who pay when it comes. Money moves from high MPCs to low ones, and
# spending is put off.
#
# For income that comes later the correction is small. Constrained households cannot spend it yet,
# so the news does not single them out.
#
# ## Accuracy
#
# We check the steady state first, with Euler errors taken *between* grid points. Then we test the
# linear algebra against brute force: a small change in one input, with the nonlinear problem solved
# date by date.

# %%
check("Excess demand for assets", steady.A / calibration.stock_value - 1, below=1e-8)
check("Excess demand for goods", steady.C - 1, below=1e-7)
check("Mass at the top of the grid", steady.mass_at_top, below=1e-6, advice="raise a_max")
check("Mean Euler error between grid points", euler_error(steady), below=1e-2, advice="raise n_a")

h, dates = 1e-6, 40
for name, shock in inputs.items():
    up, down = (transition(steady, inputs, {name: x * unit[10, :dates]})[1] for x in (h, -h))
    column = jacobian(steady, future, shock).C[:dates, 10]
    check(f"Jacobian of C in {name} less brute force", (up - down) / (2 * h) - column, below=1e-4)

# %% [markdown]
# ## The paper and us

# %%
report.record(
    {
        "calibration.beta": household.beta,
        "calibration.stock_value": calibration.stock_value,
        "calibration.mpc_income_weighted": steady.mpc_income_weighted,
        "calibration.mpc_unweighted": mpc,
        "calibration.share_without_wealth": without_wealth,
        "calibration.euler_error": euler_error(steady),
    }
)
report.compare()

# %% [markdown]
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 1: what must a column add up to?
#
# Find the present value, at the rate $r$, of the first column of `J.C` and of the first column of
# `J_correction.C`. Say what you expect before you compute.
#
# *Hint:* add up the budget constraints of all households at all dates. Allow for what is still
# unspent at the horizon.

# %% [markdown] tags=["solution"]
# Households receive $1/\mu$ of a unit of after-tax output and eventually spend it all. The
# transfers sum to zero, so the correction changes only *when* money is spent.

# %% tags=["solution"]
spent, moved = (
    present_values(x.C[:, 0], 1 / R)[0] + x.A[-1, 0] / R ** (horizon - 1) for x in (J, J_correction)
)
check("Present value of spending less 1/mu", spent - 1 / mu, below=1e-8)
check("Present value of the correction", moved, below=1e-8)

# %% [markdown] tags=["exercise"]
# ### Exercise 2: a cheque for everyone
#
# Define an input that gives every household the same amount, and compare its impact on spending
# with that of income paid in proportion to $e$. How much of each do optimal portfolios undo?
#
# *Hint:* `Input(income=1.0)` adds one unit in every income state.

# %% [markdown] tags=["solution"]
# An equal cheque is spent according to the unweighted MPC, so it does more. But it is also more
# unequal in what it does to marginal utility, so there is more to insure.

# %% tags=["solution"]
policies = {
    "equal cheques": hank.Input(income=1.0),
    "in proportion": hank.Input(income=mu * household.income),
}
short = expectations(steady, 2)  # the impact effect needs no long horizon
impact = pd.DataFrame(
    {
        name: [jacobian(steady, short, x).C[0, 0], correction(steady, short, x).C[0, 0]]
        for name, x in policies.items()
    },
    index=["all stock", "correction"],
)
show_table(impact, ".3f")

brute_force = (transition(steady, policies, {"equal cheques": np.array([h])})[1] - steady.C) / h
check("Impact of equal cheques less brute force", impact.iloc[0, 0] - brute_force, below=1e-3)

# %% [markdown] tags=["exercise"]
# ### Exercise 3: can the grid be coarser?
#
# Recompute the impact entries of the Jacobian and of the correction with a fifth and with a
# twentieth of the asset points. Which is more sensitive, and why?
#
# *Hint:* `replace(calibration, n_a=...)`. Who has the largest $|m - \lambda|$, and what does their
# consumption function look like?

# %% [markdown] tags=["solution"]
# The correction is. It rests on households close to the borrowing limit, and on the *slope* of
# their consumption function, which falls steeply just there. A small Euler error does not make the
# correction accurate.

# %% tags=["solution"]
by_grid = {}
for points in (max(n_a // 20, 30), max(n_a // 5, 40), n_a):
    coarse = baseline.steady_state(replace(calibration, n_a=points))
    pieces = coarse, expectations(coarse, 2), baseline.inputs(coarse)["Z"]
    by_grid[points] = jacobian(*pieces).C[0, 0], correction(*pieces).C[0, 0], euler_error(coarse)

columns = ["Jacobian", "correction", "Euler error"]
table = pd.DataFrame.from_dict(by_grid, orient="index", columns=columns).rename_axis("points")
show_table(table, {"Jacobian": ".4f", "correction": ".4f", "Euler error": ".0e"})
check("Gap to the long horizon", by_grid[n_a][1] - J_correction.C[0, 0], below=1e-10)

# %% [markdown]
# ## What we learned
#
# With as many risky assets as shocks, optimal portfolios are a correction to the Jacobians, made
# from objects that the fake-news algorithm already has. The [next notebook](03_shocks.ipynb) puts
# the corrected Jacobians into general equilibrium.
#
# **References.** Auclert, A., M. Rognlie, L. Straub and T. Tapak (2024), "When do Endogenous
# Portfolios Matter for HANK?", working paper, July. The fake-news algorithm is from Auclert, A.,
# B. Bardóczy, M. Rognlie and L. Straub (2021), "Using the Sequence-Space Jacobian to Solve and
# Estimate Heterogeneous-Agent Models", *Econometrica* 89(5).
