"""Put the compendium's sources in the wheel, for `hetmacro reproduce`."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleCompendium(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # an editable install uses the checkout itself
            return
        root = Path(self.root)
        manifest = runpy.run_path(str(root / "lib/hetmacro/workflow/manifest.py"))
        for name in manifest["source_files"](root):
            build_data["force_include"][str(root / name)] = f"hetmacro/compendium/{name}"
