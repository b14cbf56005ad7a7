"""The set-up scripts, on a project that holds only its lock. Nothing is installed."""

import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import pytest

MODULES = ("interpreters", "environment", "packages")


@pytest.fixture
def scripts(root, tmp_path, monkeypatch):
    project = tmp_path.resolve() / "José's project"
    shutil.copytree(root / "scripts", project / "scripts")
    for name in ("requirements.txt", "pyproject.toml"):
        shutil.copy(root / name, project)
    monkeypatch.syspath_prepend(project / "scripts")
    monkeypatch.delenv("PYTHON", raising=False)
    modules = SimpleNamespace(project=project, **{name: import_module(name) for name in MODULES})
    real_call = subprocess.call

    def without_pip(command, env):
        status = real_call([*command, "--without-pip"], env=env)
        (modules.environment.programs(Path(command[-1])) / "pip").touch()
        return status

    monkeypatch.setattr(subprocess, "call", without_pip)
    yield modules
    for name in MODULES:
        del sys.modules[name]
