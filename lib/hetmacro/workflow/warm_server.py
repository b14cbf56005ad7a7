"""The server of `warm`: it imports the large packages once, and forks for each job. Linux only."""

import gc
import io
import json
import os
import select
import signal
import socket
import sys
import threading
import traceback
from contextlib import suppress
from importlib import import_module

from hetmacro.workflow.warm import run_module

_PACKAGES = """
papermill jupytext ipykernel.kernelapp ipykernel.ipkernel tqdm.auto pandas matplotlib.pyplot
matplotlib.backends.backend_agg matplotlib.backends.backend_pdf fontTools.subset scipy.optimize
scipy.interpolate scipy.sparse.linalg scipy.signal scipy.stats psutil pdb
matplotlib_inline.backend_inline seaborn filelock
"""


def _warm_up(modules: list[str]) -> None:
    """Import the packages, and use those that do most of their setting up when first used."""
    import nbformat
    import numba
    from matplotlib.figure import Figure

    for name in _PACKAGES.split() + modules:
        import_module(name)
    numba.njit(lambda: 0)()
    nbformat.validate(nbformat.v4.new_notebook())
    figure = Figure()
    figure.suptitle("a $b$")
    for kind in ("png", "pdf"):
        figure.savefig(io.BytesIO(), format=kind)
    gc.freeze()  # so that no copy searches these objects for garbage


def _run_job(caller: socket.socket) -> int:
    build = os.dup(0)  # the pipe from the build, which closes when that ends
    for number, stream in enumerate(socket.recv_fds(caller, 1, 3)[1]):
        os.dup2(stream, number)
        os.close(stream)
    job = json.loads(caller.makefile("rb").readline())
    os.chdir(job["folder"])
    sys.path[0] = job["folder"]
    os.environ.clear()
    os.environ.update(job["variables"])
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    caller.sendall(b".")
    threading.Thread(target=_end_with, args=[caller, build], daemon=True).start()
    try:
        run_module(job["arguments"])
    except SystemExit as ending:
        if isinstance(ending.code, str):
            print(ending.code, file=sys.stderr)
        return int(bool(ending.code))
    return 0


def _end_with(caller: socket.socket, build: int) -> None:
    select.select([caller.fileno(), build], [], [])
    os._exit(1)


def _serve(listener: socket.socket) -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # finished jobs need no waiting for
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as caller:
            if os.fork() == 0:
                listener.close()
                status = 1
                try:
                    status = _run_job(caller)
                except BaseException:
                    traceback.print_exc()
                finally:
                    with suppress(OSError, ValueError):
                        sys.stdout.flush()
                        sys.stderr.flush()
                        caller.sendall(bytes([status]))
                    os._exit(status)


if __name__ == "__main__":
    gc.disable()
    _warm_up(sys.argv[2:])
    gc.enable()
    _serve(socket.socket(fileno=int(sys.argv[1])))
