import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.linalg import expm, logm, null_space
from scipy.sparse.linalg import spsolve

from hetmacro.markups import blocks, chains
from hetmacro.markups.blocks import BlockLU
from hetmacro.markups.generator import Generator, stationary_mass
from hetmacro.markups.mpc import cumulative
from hetmacro.numerics.markov import rouwenhorst


def random_generator(seed, n):
    rng = np.random.default_rng(seed)
    grid, rates = np.cumsum(rng.uniform(0.1, 1, 12)), rng.uniform(0, 1, (n, n))
    drift = rng.normal(size=(12, n))
    drift[:, 0], drift[:, -1] = 1.0, -1.0
    return grid, drift, Generator.upwind(grid, drift, rates - np.diag(rates.sum(axis=1)))


@pytest.mark.parametrize(("rho", "n"), [(0.75, 9), (0.95, 4), (0.5, 2)])
def test_the_tfp_generator_is_the_logarithm_of_rouwenhorsts_matrix(rho, n):
    expected = logm(rouwenhorst(rho=rho, sd=1, n=n).Pi)
    assert_allclose(chains.rouwenhorst_generator(rho=rho, n=n), expected, atol=1e-13)


def test_employment_and_independent_chains_have_the_right_exponentials():
    job = chains.employment_generator(p_uu=0.4708, p_eu=0.0372)
    tfp = chains.rouwenhorst_generator(rho=0.8, n=3)
    assert_allclose(expm(job), [[0.4708, 0.5292], [0.0372, 0.9628]])
    assert_allclose(expm(chains.independent(tfp, job)), np.kron(expm(tfp), expm(job)))


@pytest.mark.parametrize("n", [2, 6, 9, 54])
@pytest.mark.parametrize("transposed", [False, True])
@pytest.mark.parametrize("columns", [(), (5,), (6,), (14,)])
def test_block_elimination_agrees_with_sparse_lu(n, transposed, columns):
    *_, A = random_generator(n, n)
    rng = np.random.default_rng(0)
    discount, b = rng.uniform(0.1, 1, n), rng.normal(size=(12, n, *columns))
    matrix = sparse.diags_array(np.tile(discount, 12)) - A.sparse()
    expected = spsolve(sparse.csc_array(matrix.T if transposed else matrix), b.reshape(12 * n, -1))
    assert_allclose(
        BlockLU(A, discount).solve(b, transposed), expected.reshape(b.shape), atol=1e-13
    )


def test_the_compiled_elimination_does_what_its_source_does_in_numpy():
    *_, A = random_generator(1, 18)
    inverses = np.empty((12, 18, 18))
    plain = getattr(blocks._eliminate, "py_func", blocks._eliminate)
    plain(A.up, A.down, -A.Lambda, 0.3 + A.up + A.down, inverses)
    assert_allclose(BlockLU(A, 0.3).inverses, inverses, rtol=1e-11)


@pytest.mark.parametrize("seed", range(3))
def test_upwind_rates_give_the_drift_and_the_stationary_law(seed):
    grid, drift, A = random_generator(seed, 6)
    wealth, dense = np.tile(grid[:, None], 6), A.sparse().toarray()
    assert_allclose((A @ wealth)[1:-1], drift[1:-1], atol=1e-12)
    assert_allclose((A @ drift).ravel(), dense @ drift.ravel(), atol=1e-12)
    law = null_space(dense.T).ravel()
    assert_allclose(stationary_mass(A, BlockLU)[0].ravel(), law / law.sum(), atol=1e-10)


def test_feynman_kac_converges_to_the_integral_of_the_matrix_exponential():
    _, flow, A = random_generator(0, 3)
    stacked = np.block([[A.sparse().toarray(), flow.reshape(-1, 1)], [np.zeros((1, 37))]])
    exact = expm(2 * stacked)[:-1, -1].reshape(flow.shape)
    coarse, fine = (
        np.abs(cumulative(A, flow, horizon=2.0, mpc_steps=n) - exact).max() for n in (100, 1000)
    )
    assert fine < 1e-3 and coarse / fine == pytest.approx(10, rel=0.1)
