"""Exports that load on first use, so that the build's small jobs wait for no heavy import."""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any


def on_demand(package: str, modules: str) -> Callable[[str], Any]:
    """A package's `__getattr__`, which looks for the names in its `__all__` in these modules."""

    def find(name: str) -> Any:
        for module in modules.split() if name in sys.modules[package].__all__ else ():
            if name in (names := vars(import_module(f"{package}.{module}"))):
                return names[name]
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find
