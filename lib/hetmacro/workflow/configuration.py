"""The build's configuration: other values for its notebooks. No setting is passed over."""

import difflib
import json
import shlex
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import ParameterError
from hetmacro.workflow.notebooks import Notebook
from hetmacro.workflow.parameters import declared, validated


def configured_parameters(
    notebooks: Sequence[Notebook], config: Mapping[str, Any]
) -> dict[str, dict[str, Any]]:
    """The checked values for each notebook.

    A study's values go to those of its notebooks that have the parameter; a notebook's own
    values take precedence.
    """
    sections = _sections(notebooks, config)
    chosen: dict[str, dict[str, Any]] = {notebook.key: {} for notebook in notebooks}
    for scope in sorted(sections, key=lambda scope: "/" in scope):
        members = [notebook for notebook in notebooks if scope in (notebook.study, notebook.key)]
        require(members, f"the configuration names {scope}, which is no study or notebook")
        for name, value in sections[scope].items():
            takers = [notebook for notebook in members if name in declared(notebook)]
            for notebook in takers or members[-1:]:  # with no taker, `validated` explains
                chosen[notebook.key] |= validated(notebook, {name: value})
    return chosen


def _sections(notebooks: Sequence[Notebook], config: Mapping[str, Any]) -> dict[str, Any]:
    """The values for each study or notebook, which may stand under `parameters` or at the top."""
    nested = config.get("parameters") or {}
    require(isinstance(nested, Mapping), "the configuration's parameters go under a study")
    at_the_top = [(scope, config[scope]) for scope in _scopes(notebooks) if scope in config]
    sections: dict[str, dict[str, Any]] = {}
    for scope, values in [*nested.items(), *at_the_top]:
        require(
            isinstance(values or {}, Mapping),
            f"the configuration of {scope} needs `name: value`, under the name of a study",
        )
        section = sections.setdefault(str(scope), {})
        twice = sorted(set(section) & set(values or {}))
        require(not twice, f"the configuration sets {', '.join(twice)} for {scope} in two places")
        section |= values or {}
    return sections


def _scopes(notebooks: Sequence[Notebook]) -> list[str]:
    return sorted({scope for notebook in notebooks for scope in (notebook.study, notebook.key)})


def refuse_unknown_settings(
    notebooks: Sequence[Notebook], config: Mapping[str, Any], settings: Collection[str]
) -> None:
    """Stop at a name that is neither one of the rules' settings nor a study or notebook."""
    known = [*sorted(settings), *_scopes(notebooks)]
    for name in (str(name) for name in config if name not in known):
        if takers := [notebook.study for notebook in notebooks if name in declared(notebook)]:
            study = max(takers, key=takers.count)
            hint = (
                f'A parameter goes under its study: --config "{study}={{{name}: {config[name]}}}"'
            )
        elif close := difflib.get_close_matches(name, known, n=1):
            hint = f"Did you mean {close[0]}?"
        else:
            hint = f"The settings are {', '.join(sorted(settings))}."
        raise ParameterError(f"the build has no setting {name}. {hint}")


def refuse_committed_targets(
    notebooks: Sequence[Notebook], chosen: Mapping[str, Any], words: Sequence[str]
) -> None:
    """Snakemake takes a committed file for up to date until this copy has built it once."""
    targets = {Path(word).as_posix() for word in words}
    for notebook in notebooks:
        if chosen[notebook.key] and not Path("build/published", notebook.key).exists():
            require(
                targets.isdisjoint(notebook.outputs),
                f"the settings for {notebook.key} would be ignored, since its files are the "
                f"committed ones: ask for the study, {notebook.study}, and not for one file",
            )


def arguments(values: Mapping[str, Any]) -> list[str]:
    """The values as arguments of `hetmacro run`."""
    return [word for name, value in values.items() for word in ("-p", f"{name}={_text(value)}")]


def _text(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, tuple) else str(value)


def flags(values: Mapping[str, Any]) -> str:
    """The same as one string, quoted for a POSIX shell."""
    return shlex.join(arguments(values))
