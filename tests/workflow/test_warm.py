"""A job forked from the server behaves as `python -m` would."""

import os
import subprocess
import sys
import time

import psutil
import pytest

from hetmacro.workflow.warm import ADDRESS, serving

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("warm")]
pytestmark += [pytest.mark.skipif(sys.platform != "linux", reason="forks")]
COMMAND = [sys.executable, "-m", "hetmacro.workflow.warm", "job"]


def run(folder, source, *arguments, **variables):
    (folder / "job.py").write_text(f"import os, sys\n{source}", encoding="utf-8")
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"} | variables
    return subprocess.run(
        [*COMMAND, *arguments], cwd=folder, env=env, capture_output=True, encoding="utf-8"
    )


def test_a_job_has_its_callers_arguments_and_variables_and_no_other_jobs_state(tmp_path):
    source = (
        "print('pandas' in sys.modules, hasattr(os, 'x'), sys.argv[1], os.environ['Y']); os.x=1"
    )
    assert run(tmp_path, source, "a b", Y="1").stdout == "True False a b 1\n"
    assert run(tmp_path, source, "c", Y="2").stdout == "True False c 2\n"
    without_server = run(tmp_path, source, "d", Y="3", **{ADDRESS: str(tmp_path / "nothing")})
    assert without_server.stdout == "False False d 3\n"


@pytest.mark.parametrize(
    ("source", "message"),
    [("1 / 0", "ZeroDivisionError"), ("sys.exit('no good')", "no good"), ("os._exit(0)", "")],
)
def test_a_job_that_does_not_finish_fails(tmp_path, source, message):
    result = run(tmp_path, source)
    assert result.returncode == 1 and message in result.stderr


def test_a_server_inside_another_gives_the_address_back(server):
    with serving({}):
        assert os.environ[ADDRESS] != server
    assert os.environ[ADDRESS] == server


def test_a_job_ends_with_its_caller(tmp_path):
    source = "import os, time\nprint(os.getpid(), flush=True)\ntime.sleep(600)"
    (tmp_path / "job.py").write_text(source, encoding="utf-8")
    with subprocess.Popen(COMMAND, cwd=tmp_path, stdout=subprocess.PIPE) as caller:
        job = int(caller.stdout.readline())
        assert job != caller.pid
        caller.kill()
    deadline = time.monotonic() + 60
    while psutil.pid_exists(job) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not psutil.pid_exists(job)
