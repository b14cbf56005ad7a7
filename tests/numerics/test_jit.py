"""An edit to a jitted function must reach the cached functions that call it from other files."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import hetmacro
from hetmacro.numerics.jit import jit

OURS = "from hetmacro.numerics.jit import jit\n"
PLAIN_NUMBA = "import numba\njit = numba.njit(cache=True)\n"
CALLEE = "@jit\ndef low():\n    return {}\n"
CALLER = "from hetmacro.numerics.low import low\n@jit\ndef high():\n    return low()\n"
PROBE = "from hetmacro.paper.high import high; print(high(), len(high.stats.cache_hits))"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("decorator", "is_writable", "after_edit"),
    [(OURS, True, "22 0"), (OURS, False, "22 0"), (PLAIN_NUMBA, True, "1 1")],
    ids=["ours", "ours in a read-only install", "plain"],
)
def test_only_plain_numba_goes_stale(tmp_path, decorator, is_writable, after_edit):
    library = tmp_path / "hetmacro"
    numerics = Path(hetmacro.__file__).parent / "numerics"
    shutil.copytree(numerics, library / "numerics", ignore=shutil.ignore_patterns("__pycache__"))
    (library / "paper").mkdir()
    (library / "__init__.py").touch()
    (library / "paper" / "high.py").write_text(decorator + CALLER, encoding="utf-8")
    (library / "numerics" / "low.py").write_text(decorator + CALLEE.format(1), encoding="utf-8")
    for package in () if is_writable else ("paper", "numerics"):
        (library / package / "__pycache__").touch()  # a file in the way stops an administrator too

    def result_and_cache_hits():
        environment = os.environ | {"NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": str(tmp_path / "user")}
        command = [sys.executable, "-c", PROBE]
        return subprocess.check_output(
            command, cwd=tmp_path, env=environment, encoding="utf-8"
        ).strip()

    assert result_and_cache_hits() == "1 0"
    assert result_and_cache_hits() == "1 1"
    (library / "numerics" / "low.py").write_text(decorator + CALLEE.format(22), encoding="utf-8")
    assert result_and_cache_hits() == after_edit
    assert len(list(tmp_path.rglob("numba-*"))) <= 2  # one for each package: the old ones are gone


def test_a_users_own_function_compiles_without_a_cache():
    namespace = {"__name__": "__main__"}
    exec("def double(x):\n    return 2 * x", namespace)
    assert jit(namespace["double"])(21) == 42
