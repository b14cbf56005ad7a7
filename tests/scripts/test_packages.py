import shutil
import subprocess

import pytest


def test_a_group_comes_when_asked_for_and_is_then_kept_up_to_date(scripts):
    script, installs = scripts.packages, []
    script.compile_imports = lambda venv: None
    script.install = lambda venv: installs.append((venv / "pins.txt").read_text(encoding="utf-8"))
    venv = script.prepare()
    script.prepare()
    (first,) = installs
    assert "snakemake==" in first
    assert not any(f"\n{name}==" in first for name in ("jupyterlab", "sphinx", "mypy", "ruff"))
    assert shutil.which("jupyter-lab", path=script.programs(venv))

    script.prepare("lab")
    (script.site_packages(venv) / "jupyterlab").mkdir()
    script.prepare()
    assert len(installs) == 2
    with (scripts.project / "requirements.txt").open("a", encoding="utf-8") as lock:
        lock.write("new==1\n")
    script.prepare()
    assert "jupyterlab==" in installs[2]
    assert "sphinx==" not in installs[2]


@pytest.mark.parametrize(
    ("settings", "uv_status", "installers"),
    [
        ({"index-url": "mirror"}, 0, ["uv", "uv"]),
        ({"index-url": "mirror"}, 1, ["uv", "pip", "pip"]),
        ({"no-index": "1"}, 0, ["pip", "pip"]),
    ],
)
def test_uv_uses_pips_mirror_and_gives_way_to_pip(
    scripts, monkeypatch, settings, uv_status, installers
):
    script, used = scripts.packages, []
    venv = script.environment()
    for name in ("uv", "uv.exe"):
        (script.programs(venv) / name).touch()

    def call(command, cwd, env, **streams):
        is_uv = command[1] == "pip"
        used.append("uv" if is_uv else "pip")
        assert not is_uv or env["UV_DEFAULT_INDEX"] == "mirror"
        return uv_status if is_uv else 0

    monkeypatch.delenv("UV_DEFAULT_INDEX", raising=False)
    monkeypatch.setattr(subprocess, "call", call)
    script.pip_settings = lambda venv: settings
    script.install(venv)
    assert used == installers
