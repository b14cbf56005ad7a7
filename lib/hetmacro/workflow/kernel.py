"""The Jupyter kernel that runs a notebook: this Python, with none of the user's own settings."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager, KernelManager
from traitlets import default

from hetmacro.report.files import takes_paths
from hetmacro.workflow import warm


class _OwnSpecs(KernelSpecManager):
    """No installed kernel, and ipykernel's usual command by way of any warm server."""

    def __init__(self) -> None:
        super().__init__(kernel_dirs=[])

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        spec = super().get_kernel_spec(kernel_name)
        spec.argv = warm.by_way_of_server(spec.argv)
        return spec


class OwnKernel(AsyncKernelManager):
    """Starts this interpreter's ipykernel, whatever other `python3` Jupyter knows of."""

    @default("kernel_spec_manager")
    def _without_installed_kernels(self) -> KernelSpecManager:
        return _OwnSpecs()


def blocking_kernel() -> KernelManager:
    """The same kernel, for a caller that waits for each reply."""
    return KernelManager(kernel_spec_manager=_OwnSpecs())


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
