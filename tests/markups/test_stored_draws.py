import os
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
import yaml
from numpy.testing import assert_equal

from hetmacro.markups import draws, stored_draws
from hetmacro.markups.draws import experiments, make_draws
from hetmacro.markups.stored_draws import draws_for, fingerprint, gather, load, scatter
from hetmacro.numerics.errors import DataError, ParameterError, SolverError
from hetmacro.workflow.notebooks import find_notebook
from hetmacro.workflow.parameters import declared

BANDS = "markups/06_impulse_responses"
SMALL = {"n_a": 2, "n_k_draws": 20, "quarters": 3}
PARAMETERS = {name: p.default for name, p in declared(find_notebook(BANDS)).items()} | SMALL
PLANS = experiments(PARAMETERS)
PLANS_SHOWN = draws.PLANS[PARAMETERS["reading"]]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("draws")
    for name, numbers in {"a": range(1), "b": range(1, 4), "whole": range(4)}.items():
        scatter(folder / name, PARAMETERS, numbers)
    return folder


def test_draws_are_the_same_however_they_are_split(folder):
    gather(folder / "joined", [folder / "b", folder / "a"])
    assert_equal(load(folder / "joined"), load(folder / "whole"))
    assert_equal(draws_for(PLANS["ies"], 3, folder / "a"), draws_for(PLANS["ies"], 3))
    assert len(np.unique(draws_for(PLANS["ies"], 3).responses[:, 0, 0])) == 3


def test_only_the_readings_that_are_not_shown_are_thinned(folder):
    _, stored = load(folder / "whole")
    counts = {name: len(stored[fingerprint(x)].responses) for name, x in PLANS.items()}
    assert PARAMETERS["thinning"] == 4
    assert {name for name, count in counts.items() if count == 4} == set(PLANS_SHOWN.values())
    assert set(counts.values()) == {1, 4}


def test_stored_draws_are_used_only_at_their_own_parameters(folder, monkeypatch):
    made = []
    monkeypatch.setattr(stored_draws, "make_draws", lambda *x: made.append(x) or make_draws(*x))
    plan = PLANS[PLANS_SHOWN["ies"]]
    assert len(draws_for(plan, 3, folder / "whole").responses) == 3 and not made
    others = [replace(plan, seed=1), replace(plan, model=replace(plan.model, alpha=0.3))]
    for other in others:
        draws_for(other, 2, folder / "whole")
    draws_for(plan, 2, folder / "b")  # these start at draw 1
    assert made == [(x, range(2)) for x in (*others, plan)]


def test_gaps_mixtures_and_damaged_files_are_refused(folder):
    scatter(folder / "other", PARAMETERS | {"seed": 5}, range(1, 2))
    for chunks in (["b"], ["a", "other"], ["a", "whole"]):
        with pytest.raises(DataError, match="does not continue"):
            gather(folder / "bad", [folder / name for name in chunks])
    (folder / "cut").write_bytes((folder / "whole").read_bytes()[:500])
    with pytest.raises(DataError, match="delete it"):
        draws_for(PLANS["ies"], 2, folder / "cut")


def test_inadmissible_draws_are_counted_and_replaced():
    plan = PLANS["ra"]
    on_the_edge = replace(plan.model, gamma=0.0)
    draws = make_draws(
        replace(plan, model=on_the_edge, free=("gamma",), standard_errors=(0.1,)), range(200)
    )
    assert np.isfinite(draws.responses).all() and not draws.unsolved.any()
    assert draws.inadmissible.mean() == pytest.approx(1, abs=0.3)  # half of all tries fail


def test_impossible_experiments_are_refused():
    with pytest.raises(ParameterError, match="give 9 standard errors"):
        experiments(PARAMETERS | {"standard_errors": (0.1,)})
    with pytest.raises(SolverError, match="keeps failing.*must lie in"):
        wild = {"free": ("rho_a", "sigma_a", "alpha"), "standard_errors": (100.0,) * 3}
        make_draws(replace(PLANS["ra"], **wild), [0])


def test_snakemake_gathers_the_draws_that_the_notebook_would_make(root, folder, tmp_path, warm):
    for name in ("data", "rules", "config", "notebooks/markups"):
        shutil.copytree(root / name, tmp_path / name)
    shutil.copy(root / "Snakefile", tmp_path)
    config = {"draws_per_chunk": 3, "parameters": {BANDS: SMALL | {"n_draws": 4}}}
    (tmp_path / "config" / "config.yaml").write_text(yaml.safe_dump(config), encoding="utf-8")
    command = [sys.executable, "-m", "snakemake", "--cores", "1", "markups_draws"]
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache")}
    done = subprocess.run(
        command, cwd=tmp_path, env=environment, capture_output=True, text=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    assert_equal(load(tmp_path / "build/draws/markups/draws.npz"), load(folder / "whole"))
