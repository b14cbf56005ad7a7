"""An edit to a jitted function must reach the cached functions that call it from other files."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import hetmacro

OURS = "from hetmacro.numerics.jit import jit\n"
PLAIN_NUMBA = "import numba\njit = numba.njit(cache=True)\n"
CALLEE = "@jit\ndef low():\n    return {}\n"
CALLER = "from hetmacro.numerics.low import low\n@jit\ndef high():\n    return low()\n"
PROBE = "from hetmacro.paper.high import high; print(high(), len(high.stats.cache_hits))"


@pytest.mark.parametrize(
    ("decorator", "after_edit"), [(OURS, "22 0"), (PLAIN_NUMBA, "1 1")], ids=["ours", "plain"]
)
def test_only_plain_numba_goes_stale(tmp_path, decorator, after_edit):
    library = tmp_path / "hetmacro"
    numerics = Path(hetmacro.__file__).parent / "numerics"
    shutil.copytree(numerics, library / "numerics", ignore=shutil.ignore_patterns("__pycache__"))
    (library / "paper").mkdir()
    (library / "__init__.py").touch()
    (library / "paper" / "high.py").write_text(decorator + CALLER)
    (library / "numerics" / "low.py").write_text(decorator + CALLEE.format(1))

    def result_and_cache_hits():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, "-c", PROBE]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).strip()

    assert result_and_cache_hits() == "1 0"
    assert result_and_cache_hits() == "1 1"
    (library / "numerics" / "low.py").write_text(decorator + CALLEE.format(22))
    assert result_and_cache_hits() == after_edit
