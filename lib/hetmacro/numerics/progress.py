"""Progress bars for long loops."""

import os
import sys
from collections.abc import Iterable
from typing import TypeVar

from tqdm import tqdm

Item = TypeVar("Item")


def progress(items: Iterable[Item], description: str) -> Iterable[Item]:
    """Show a bar in a terminal or JupyterLab once a loop has run for two seconds.

    Builds and tests set `HETMACRO_QUIET`, so that no bar reaches a stored notebook.
    """
    watched = sys.stderr.isatty() or "ipykernel" in sys.modules
    hidden = not watched or bool(os.environ.get("HETMACRO_QUIET"))
    return tqdm(items, desc=description, delay=2, leave=False, disable=hidden)
