import sys

import pytest


def test_a_users_own_environment_is_left_alone(scripts, capsys):
    (scripts.project / ".venv").mkdir()
    (scripts.project / ".venv/mine").touch()
    assert scripts.environment.environment().name == ".venv-hetmacro"
    assert [file.name for file in (scripts.project / ".venv").iterdir()] == ["mine"]
    assert "left alone" in capsys.readouterr().err


def test_our_environment_is_kept_until_the_project_moves(scripts, capsys):
    script = scripts.environment
    (script.environment() / "witness").touch()
    assert (script.environment() / "witness").exists()
    script.ROOT = script.ROOT.rename(script.ROOT.with_name("moved"))
    assert not (script.environment() / "witness").exists()
    assert "another folder" in capsys.readouterr().err


def test_a_wrong_python_is_refused_even_once_the_environment_exists(scripts, monkeypatch):
    environment = scripts.environment.environment
    (environment() / "witness").touch()
    monkeypatch.setenv("PYTHON", "no-such-python")
    with pytest.raises(SystemExit, match="PYTHON is no-such-python, which is no Python"):
        environment()
    monkeypatch.setenv("PYTHON", sys.executable)
    assert (environment() / "witness").exists()
    scripts.interpreters.VERSIONS = ("2.6", "2.7")
    with pytest.raises(SystemExit, match=r"is Python 3\.\d+\. .* need Python 2.6 or 2.7"):
        environment()
    assert (scripts.project / ".venv/witness").exists()


def test_another_python_gets_a_new_environment(scripts):
    script = scripts.environment
    venv = script.environment()
    this = script.probe(sys.executable)
    assert script.reason_to_remake(venv, this) == ""
    assert "another interpreter" in script.reason_to_remake(venv, this._replace(home="elsewhere"))


def test_an_interpreter_without_wheels_is_passed_over_or_refused(scripts):
    script = scripts.interpreters

    def having(*, named, other):
        def probe(*command):
            return script.Python(command[0], *(named if "3.12" in command[-1] else other), "")

        script.probe = probe
        return script.suitable_python()

    assert having(named=("3.12", "Darwin arm64"), other=("3.14", "Darwin arm64")).version == "3.12"
    with pytest.raises(SystemExit, match="Python 3.14.*built for Darwin x86_64.*Apple silicon"):
        having(named=("3.12", "Darwin x86_64"), other=("3.14", "Darwin arm64"))
