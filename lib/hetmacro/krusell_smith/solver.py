"""The Krusell-Smith loop: guess the laws, solve the households, simulate, regress, update."""

from dataclasses import replace

from hetmacro.krusell_smith.beliefs import refitted
from hetmacro.krusell_smith.bellman import solve_values
from hetmacro.krusell_smith.clearing import algorithm
from hetmacro.krusell_smith.convergence import Progress
from hetmacro.krusell_smith.diagnosis import not_converged, require_accurate, require_sensible
from hetmacro.krusell_smith.economy import Calibration
from hetmacro.krusell_smith.equilibrium import Equilibrium
from hetmacro.krusell_smith.laws import Laws
from hetmacro.krusell_smith.model import model_under
from hetmacro.krusell_smith.patience import toward_target
from hetmacro.krusell_smith.primitives import primitives_of
from hetmacro.krusell_smith.refinement import warn_if_coarse
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.starts import starting_beliefs, starting_households


def solve(
    economy: Calibration,
    settings: Settings | None = None,
    *,
    method: str = "tabulated",
    start: Equilibrium | Laws | None = None,
) -> Equilibrium:
    """The laws of motion that reproduce themselves.

    A `GridWarning` says which setting to raise if finer grids would move mean capital by more
    than `settings.grid_tol`.

    Parameters
    ----------
    economy
        Its parameters.
    settings
        The grids, the sample and the stopping rule; by default `Settings()`.
    method
        How the bond market is treated during the search. "tabulated" clears it at every date from
        policies stored at a few premia. "resolved" clears it by solving households at each trial
        premium. "broyden" leaves it uncleared, and corrects the law for the premium. With one asset
        they are the same.
    start
        A neighbouring equilibrium, or laws, to start from.

    Returns
    -------
    Equilibrium
        The `laws`, the discount factor `beta`, and a `history` in which bonds clear at every date.

    Examples
    --------
    >>> from hetmacro import krusell_smith as ks
    >>> equilibrium = ks.solve(ks.Calibration(capital_output=7.5))
    >>> print(f"{equilibrium.history.K.mean() / equilibrium.history.output.mean():.2f}")
    7.50
    """
    settings = settings or Settings()
    primitives = primitives_of(economy, settings)
    market, search = algorithm(method, primitives, settings)
    progress = Progress(settings, is_warm=isinstance(start, Equilibrium))

    # 1. Guess the laws of motion.
    beliefs = starting_beliefs(economy, primitives.firm, start)
    model = model_under(primitives, beliefs.laws, beliefs.beta)
    values, portfolios, snapshot = starting_households(model, settings, start)
    for iteration in range(1, settings.max_iter + 1):
        # 2. Solve the households' problem under those laws.
        values, sweeps = solve_values(model, values, portfolios, progress.value_tol(beliefs.beta))
        # 3. Simulate the economy.
        history = market.simulate(model, values, portfolios, snapshot)
        require_sensible(model, history, iteration)
        # 4. Regress on the simulated series.
        fitted = refitted(beliefs, history)
        if economy.beta is None:
            fitted = toward_target(fitted, history, economy.capital_output, economy.capital_share)
        # 5. Update the laws, and stop once they reproduce themselves.
        beliefs, residual = search.propose(beliefs, fitted, history)
        progress.record(residual, market.solves(sweeps, values, history))
        if progress.has_converged(snapshot, history.last):
            break
        snapshot = history.last
        model = model_under(primitives, beliefs.laws, beliefs.beta)
    else:
        raise not_converged(history, settings, residual)

    history = market.cleared(model, values, portfolios, history)
    require_accurate(model, history)
    economy = replace(economy, beta=model.tastes.beta)
    answer = Equilibrium(economy, settings, model, values, portfolios, history, progress.iterations)
    warn_if_coarse(answer, lambda grids: solve(economy, grids, start=answer))
    return answer
