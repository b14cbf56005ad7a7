"""The `parameters` section of the build's configuration: other values for the whole build."""

import shlex
from collections.abc import Mapping, Sequence
from typing import Any

from hetmacro.numerics.checks import require
from hetmacro.workflow.notebooks import Notebook
from hetmacro.workflow.parameters import declared, validated


def configured_parameters(
    notebooks: Sequence[Notebook], config: Mapping[str, Any]
) -> dict[str, dict[str, Any]]:
    """The checked values for each notebook.

    A study's values go to those of its notebooks that have the parameter; a notebook's own
    values take precedence.
    """
    sections = config.get("parameters") or {}
    require(isinstance(sections, Mapping), "the configuration's parameters go under a study")
    chosen: dict[str, dict[str, Any]] = {notebook.key: {} for notebook in notebooks}
    for scope in sorted(sections, key=lambda scope: "/" in scope):
        members = [notebook for notebook in notebooks if scope in (notebook.study, notebook.key)]
        require(members, f"the configuration names {scope}, which is no study or notebook")
        values = sections[scope] or {}
        require(isinstance(values, Mapping), f"the configuration of {scope} needs `name: value`")
        for name, value in values.items():
            takers = [notebook for notebook in members if name in declared(notebook)]
            for notebook in takers or members[-1:]:  # with no taker, `validated` explains
                chosen[notebook.key] |= validated(notebook, {name: value})
    return chosen


def flags(values: Mapping[str, Any]) -> str:
    """The values as arguments of `hetmacro run`, quoted for a shell."""
    return " ".join(f"-p {shlex.quote(f'{name}={value}')}" for name, value in values.items())
