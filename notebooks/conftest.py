"""Under nbval, notebooks run as they do in the build but write to build/nbval.

Each exercise's check is also tried on the blank starter and on a mistake, in the same kernel.
"""

import os
from contextlib import ExitStack
from pathlib import Path

import ipykernel.kernelspec
import pytest
import yaml

from hetmacro.workflow.exercises import parts, starter
from hetmacro.workflow.kernel import kernel_environment
from hetmacro.workflow.notebooks import Notebook
from hetmacro.workflow.warm import by_way_of_server, serving

ROOT = Path(__file__).parents[1]
MISTAKES = yaml.safe_load((ROOT / "tests/compendium/mistakes.yaml").read_bytes())

os.environ.update(kernel_environment(ROOT / "build" / "nbval"))
collect_ignore_glob = ["*.edited-*.ipynb"]  # a reader's own work, which the build set aside


def pytest_configure(config: pytest.Config) -> None:
    """Start nbval's kernels from a warm server. It has no option for its kernel's command."""
    config.option.nbval_kernel_startup_timeout = 600  # the first kernels wait for its imports
    stack = ExitStack()
    config.add_cleanup(stack.close)
    if not hasattr(config, "workerinput"):  # a worker of xdist inherits the server's address
        stack.enter_context(serving({}))
    usual = ipykernel.kernelspec.get_kernel_dict()
    warm = usual | {"argv": by_way_of_server(usual["argv"])}
    patch = stack.enter_context(pytest.MonkeyPatch.context())
    patch.setattr(ipykernel.kernelspec, "get_kernel_dict", lambda: warm)


class Attempt(pytest.Item):
    """An answer that must not pass. It runs on a copy of the notebook's names."""

    def __init__(self, *, answer: str, check: str, is_blank: bool, **options: object) -> None:
        super().__init__(**options)
        self.answer, self.check, self.is_blank = answer, check, is_blank

    def error(self, code: str) -> str:
        client = self.parent.kernel.kc
        quiet = {"silent": True, "output_hook": lambda message: None, "stop_on_error": False}
        return client.execute_interactive(code, timeout=600, **quiet)["content"].get("ename", "")

    def runtest(self) -> None:
        in_answer = self.error(f"_attempt = dict(globals()); exec({self.answer!r}, _attempt)")
        in_check = self.error(f"exec({self.check!r}, _attempt)")
        if self.is_blank:
            assert in_check, "the check passes the blank starter"
        else:
            assert (in_answer, in_check) == ("", "WrongAnswer"), "the check must find the mistake"


def attempts(file: pytest.File) -> dict[str, list[Attempt]]:
    """The blank and the mistaken attempt at each exercise, by the first cell of our answer."""
    notebook = Notebook(file.path)
    solved, found = parts(notebook.read().cells), {}
    for number, check in solved.checks.items():
        answer = solved.answer(number)
        tries = {
            "blank": starter(answer),
            "mistake": answer.replace(*MISTAKES[notebook.key][number]),
        }
        found[solved.exercises[number][0].source] = [
            Attempt.from_parent(
                file,
                name=f"Exercise {number}, {kind}",
                answer=x,
                check=check,
                is_blank=kind == "blank",
            )
            for kind, x in tries.items()
        ]
    return found


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Put the attempts before each answer, and the longest notebooks first."""
    cells = [item for item in items if hasattr(item, "cell")]
    waiting = {file: attempts(file) for file in {item.parent for item in cells}}
    for item in cells:
        place = items.index(item)
        items[place:place] = waiting[item.parent].get(item.cell.source, [])
    items.sort(key=lambda item: item.path.stem not in ("05_estimation", "06_impulse_responses"))
