"""The `hetmacro` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from hetmacro import __version__
from hetmacro.numerics.checks import require
from hetmacro.numerics.errors import HetmacroError
from hetmacro.report.files import compendium_root, tell
from hetmacro.workflow.notebooks import all_notebooks, find_notebook
from hetmacro.workflow.parameters import declared, read_parameters


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    options = _parser().parse_args(arguments)
    try:
        return int(options.command(options))
    except (HetmacroError, OSError) as error:
        tell(f"hetmacro: {error}")
        return 1
    except KeyboardInterrupt:
        tell("hetmacro: interrupted")
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="hetmacro", description="Run the compendium's notebooks.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    notebook = "a path, or a name such as hank/03_shocks"

    running = commands.add_parser("run", help="run one notebook with other parameters")
    running.add_argument("notebook", help=notebook)
    running.add_argument(
        "-p",
        "--parameter",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set a parameter; repeat for more; overrides --params",
    )
    running.add_argument(
        "--params",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="a YAML file of parameters; a later file overrides an earlier one",
    )
    running.add_argument("--out", type=Path, required=True, metavar="DIR", help="output folder")
    running.set_defaults(command=_run)

    listing = commands.add_parser("list", help="list the notebooks, or the parameters of one")
    listing.add_argument("notebook", nargs="?", help=notebook)
    listing.set_defaults(command=_list)

    copying = commands.add_parser("reproduce", help="copy the compendium to a folder and build it")
    copying.add_argument("folder", type=Path, metavar="DIR", help="new, empty, or an earlier copy")
    copying.add_argument("snakemake", nargs=argparse.REMAINDER, help="such as: hank --cores 4")
    copying.set_defaults(command=_reproduce)
    return parser


def _run(options: argparse.Namespace) -> int:
    from hetmacro.workflow.runner import run  # papermill is slow to import

    notebook = find_notebook(options.notebook)
    given = {}
    for setting in options.parameter:
        name, equals, value = setting.partition("=")
        require(equals, f"write -p name=value, not -p {setting}")
        require(name.strip() not in given, f"{name} is given twice")
        given[name.strip()] = value
    from_files = {k: v for file in options.params for k, v in read_parameters(file).items()}
    run(notebook, from_files | given, options.out)
    tell(f"Wrote {options.out / notebook.executed_file}, with its figures and tables.", sys.stdout)
    return 0


def _reproduce(options: argparse.Namespace) -> int:
    from hetmacro.workflow.reproduce import reproduce

    return reproduce(options.folder, options.snakemake)


def _list(options: argparse.Namespace) -> int:
    if options.notebook is None:
        rows = [(n.name, n.title) for n in all_notebooks(compendium_root())]
    else:
        parameters = declared(find_notebook(options.notebook))
        rows = [(f"{name} = {p.default!r}", p.meaning) for name, p in parameters.items()]
    for left, right in rows:
        tell(f"{left:36} {right}", sys.stdout)
    return 0
