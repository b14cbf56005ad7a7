"""The Jupyter kernel that runs a notebook: this Python, with none of the user's own settings."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager, KernelManager
from traitlets import default

from hetmacro.report.files import takes_paths
from hetmacro.workflow import warm


class OwnKernel(AsyncKernelManager):
    """Starts this interpreter's ipykernel, whatever other `python3` Jupyter knows of."""

    @default("kernel_spec_manager")
    def _without_installed_kernels(self) -> KernelSpecManager:
        return KernelSpecManager(kernel_dirs=[])

    def format_kernel_cmd(self, extra_arguments: list[str] | None = None) -> list[str]:
        """The usual command, by way of the build's warm process if there is one."""
        return warm.by_way_of_server(super().format_kernel_cmd(extra_arguments))


class _BlockingKernel(KernelManager):
    def format_kernel_cmd(self, extra_arguments: list[str] | None = None) -> list[str]:
        return warm.by_way_of_server(super().format_kernel_cmd(extra_arguments))


def blocking_kernel() -> KernelManager:
    """The same kernel, for a caller that waits for each reply."""
    return _BlockingKernel(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))


@takes_paths
def kernel_environment(out: Path) -> dict[str, str]:
    """The variables under which a notebook writes to `out` and gives the same digits every time."""
    threads = ("OMP", "OPENBLAS", "MKL", "NUMBA")
    return {
        **{f"{library}_NUM_THREADS": "1" for library in threads},
        "VECLIB_MAXIMUM_THREADS": "1",
        "PYTHONHASHSEED": "0",
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        "MATPLOTLIBRC": str(Path(__file__).parents[1] / "report" / "hetmacro.mplstyle"),
        "IPYTHONDIR": str(out.resolve() / ".ipython"),  # no start-up files, no shared history
        "HETMACRO_OUT": str(out.resolve()),
        "HETMACRO_QUIET": "1",
    }


@contextmanager
def environment(variables: Mapping[str, str]) -> Iterator[None]:
    """Set these environment variables for a while."""
    before = dict(os.environ)
    os.environ.update(variables)
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)
