import numpy as np
import pytest

from hetmacro.numerics.qz import stable_slopes


@pytest.mark.parametrize("seed", range(10))
def test_qz_recovers_a_planted_stable_subspace(seed):
    rng = np.random.default_rng(seed)
    vectors, A = rng.standard_normal((2, 5, 5))
    roots = np.r_[rng.uniform(-0.999, 0.999, 2), rng.uniform(1.001, 3, 3)]
    B = A @ vectors @ np.diag(roots) @ np.linalg.inv(vectors)
    planted = vectors[2:, :2] @ np.linalg.inv(vectors[:2, :2])
    np.testing.assert_allclose(stable_slopes(A, B, 2), planted, atol=1e-7)
