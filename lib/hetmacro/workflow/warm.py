"""Start a build's jobs from one process that has already imported the large packages.

Importing takes a third of a short notebook's time. `python -m hetmacro.workflow.warm MODULE ...`
does what `python -m MODULE ...` does. Inside `with serving():` on Linux it hands the command to a
server, which forks a copy of itself to run it. The copy has the caller's folder, variables and
streams, and ends if the caller does. Nothing that one job computes can reach another.
"""

import json
import os
import runpy
import socket
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress

ADDRESS = "HETMACRO_WARM"  # the variable that names the server's socket


@contextmanager
def serving(variables: Mapping[str, str], *modules: str) -> Iterator[None]:
    """Keep a server for a while, which imports these `modules` besides the usual ones.

    `variables` are those that packages read when imported.
    """
    import subprocess
    import tempfile

    if sys.platform != "linux":  # Windows cannot fork, and on macOS it is not safe
        yield
        return
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(f"{folder}/socket")
        except OSError:  # the path may be too long for a socket
            yield
            return
        listener.listen()
        command = [sys.executable, "-m", "hetmacro.workflow.warm_server", str(listener.fileno())]
        with subprocess.Popen(
            [*command, *modules],
            env=os.environ | dict(variables),
            stdin=subprocess.PIPE,  # the server ends when this closes, even if we are killed
            pass_fds=[listener.fileno()],
            start_new_session=True,
        ) as server:
            listener.close()
            outer = os.environ.get(ADDRESS)
            os.environ[ADDRESS] = f"{folder}/socket"
            try:
                yield
            finally:
                os.environ.pop(ADDRESS, None)
                os.environ.update({ADDRESS: outer} if outer else {})
                server.kill()  # it may still be importing, if there was nothing to run


def by_way_of_server(command: list[str]) -> list[str]:
    """A command `python -m MODULE ...`, changed to use the server if there is one."""
    after = command.index("-m") + 1
    return [*command[:after], __name__, *command[after:]] if ADDRESS in os.environ else command


def run_module(arguments: list[str]) -> None:
    """As `python -m` would, in this process."""
    sys.argv = arguments
    runpy.run_module(arguments[0], run_name="__main__", alter_sys=True)


def _by_server(arguments: list[str]) -> int | None:
    """The exit status, or None if no server takes the job."""
    job = {"arguments": arguments, "folder": os.getcwd(), "variables": dict(os.environ)}  # noqa: PTH109
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect(os.environ[ADDRESS])
            socket.send_fds(server, [b"."], [0, 1, 2])
            server.sendall(json.dumps(job).encode() + b"\n")
            if not server.recv(1):
                return None
        except OSError:
            return None
        with suppress(OSError, IndexError):
            return server.recv(1)[0]
    return 1  # the job died


if __name__ == "__main__":
    status = _by_server(sys.argv[1:]) if ADDRESS in os.environ else None
    if status is None:
        run_module(sys.argv[1:])
    sys.exit(status)
