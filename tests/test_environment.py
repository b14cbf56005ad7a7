"""scripts/environment.py, on an empty project. Nothing is installed."""

import importlib.util
import subprocess
import sys

import pytest


@pytest.fixture
def script(root, tmp_path, monkeypatch):
    spec = importlib.util.spec_from_file_location("environment", root / "scripts/environment.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.ROOT = tmp_path.resolve() / "José's project"
    module.ROOT.mkdir()
    module.install = lambda venv: None
    monkeypatch.delenv("PYTHON", raising=False)
    real_call = subprocess.call

    def without_pip(command):
        status = real_call([*command, "--without-pip"])
        (module.programs(module.Path(command[-1])) / "pip").touch()
        return status

    monkeypatch.setattr(subprocess, "call", without_pip)
    return module


def test_a_users_own_environment_is_left_alone(script, capsys):
    (script.ROOT / ".venv").mkdir()
    (script.ROOT / ".venv/mine").touch()
    assert script.prepare().name == ".venv-hetmacro"
    assert [file.name for file in (script.ROOT / ".venv").iterdir()] == ["mine"]
    assert "left alone" in capsys.readouterr().err


def test_our_environment_is_kept_until_the_project_moves(script, capsys):
    (script.prepare() / "witness").touch()
    assert (script.prepare() / "witness").exists()
    script.ROOT = script.ROOT.rename(script.ROOT.with_name("moved"))
    assert not (script.prepare() / "witness").exists()
    assert "another folder" in capsys.readouterr().err


def test_a_wrong_python_is_refused_even_once_the_environment_exists(script, monkeypatch):
    (script.prepare() / "witness").touch()
    monkeypatch.setenv("PYTHON", "no-such-python")
    with pytest.raises(SystemExit, match="PYTHON is no-such-python, which is no Python"):
        script.prepare()
    monkeypatch.setenv("PYTHON", sys.executable)
    assert (script.prepare() / "witness").exists()
    script.VERSIONS = ("2.6", "2.7")
    with pytest.raises(SystemExit, match=r"is Python 3\.\d+\. .* need Python 2.6 or 2.7"):
        script.prepare()
    assert (script.ROOT / ".venv/witness").exists()


def test_another_python_gets_a_new_environment(script):
    venv = script.prepare()
    this = script.probe(sys.executable)
    assert script.reason_to_remake(venv, this) == ""
    assert "another interpreter" in script.reason_to_remake(venv, this._replace(home="elsewhere"))


def test_an_interpreter_without_wheels_is_passed_over_or_refused(script):
    def having(**versions):
        def probe(*command):
            version, platform = versions.get("named" if "3.12" in command[-1] else "other")
            return script.Python(command[0], version, platform, "")

        script.probe = probe
        return script.suitable_python()

    assert having(named=("3.12", "Darwin arm64"), other=("3.14", "Darwin arm64")).version == "3.12"
    with pytest.raises(SystemExit, match="Python 3.14.*built for Darwin x86_64.*Apple silicon"):
        having(named=("3.12", "Darwin x86_64"), other=("3.14", "Darwin arm64"))
