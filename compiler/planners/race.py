"""Race optimal searches on an obligation, and take the first answer.

They get the task without its escape, which changes every goal variable at once and so ruins
additive heuristics. A search is stopped instead when it shows that no plan is within the bound.
"""

import re
import tempfile
import time
from collections.abc import Generator, Iterable
from contextlib import ExitStack
from math import inf
from pathlib import Path
from typing import NamedTuple

from ..model.task import NO_ACTION, Operator, Task
from ..writing.sas import sas_text
from .processes import Budget, Pace, Process, describe_exit
from .searches import HEURISTIC_MAX_COST, Search, choose

_PLAN = re.compile(r"(\(o[0-9]{1,9}\)\n)*; cost = [^\n]*\n")
_REASONS = {22: "ran out of memory", 23: "ran out of time", 24: "ran out of time and memory"}


class Answer(NamedTuple):
    """A planner gives a `plan` in original actions, says that `none` is missing, or fails."""

    by: str
    plan: tuple[str, ...] | None = None
    none: bool = False
    failure: str = ""

    @classmethod
    def of_plan(cls, by: str, task: Task, steps: Iterable[Operator]) -> "Answer":
        return cls(by, tuple(task.actions[op.action] for op in steps if op.action != NO_ACTION))


def numbered_sas(task: Task, folder: Path) -> Path:
    """Write the task with each operator named by its index."""
    path = folder / "task.sas"
    path.write_text(sas_text(task, (f"o{i}" for i in range(len(task.operators)))), "utf-8")
    return path


def read_numbered_plan(task: Task, folder: Path) -> list[Operator] | None:
    """The steps of the file `plan`, if it is there and whole."""
    path = folder / "plan"
    text = path.read_text(errors="replace") if path.is_file() else ""
    if not _PLAN.fullmatch(text):
        return None
    indices = [int(line[2:-1]) for line in text.splitlines()[:-1]]
    if any(index >= len(task.operators) for index in indices):
        return None
    return [task.operators[index] for index in indices]


def race(
    task: Task, threshold: float, planner: str, budget: Budget
) -> Generator[Answer, None, None]:
    """The answers, as they come. Closing the iterator ends the searches that still run."""
    bound = None if threshold == inf else int(threshold) + 1
    task = _affordable(task, bound)
    waiting = choose(planner, task)
    with tempfile.TemporaryDirectory(prefix="topq-") as scratch, ExitStack() as stack:
        sas = numbered_sas(task, Path(scratch))
        running: dict[Process, Search] = {}
        pace, started = Pace(budget), time.monotonic()
        while waiting or running:
            while waiting and (not running or time.monotonic() - started >= waiting[0].delay):
                search = waiting.pop(0)
                (folder := Path(scratch, search.name)).mkdir()
                running[stack.enter_context(Process(search.command(bound), folder, sas))] = search
            if largest := pace.rest(list(running)):
                largest.end()
                yield Answer(running.pop(largest).name, failure=str(budget.memory_error()))
            for process, search in list(running.items()):
                if answer := _answer(process, search, task, threshold):
                    del running[process]
                    process.end()
                    yield answer


def _affordable(task: Task, bound: int | None) -> Task:
    """The task with costs that cannot overflow, and the same plans within the bound."""
    if bound is not None:
        return task.capped(bound)
    return task.capped(1) if task.dearest > HEURISTIC_MAX_COST else task


def _answer(process: Process, search: Search, task: Task, threshold: float) -> Answer | None:
    code = process.poll()
    if search.lower_bound(process.new_lines()) > threshold:
        return Answer(search.name, none=True)
    if code is None:
        return None
    log, steps = process.log_tail(), read_numbered_plan(task, process.folder)
    if code == 0 and steps is not None:
        # Searches test the initial state before the bound, which matters if that is below 0.
        if threshold < 0:
            return Answer(search.name, none=True)
        return Answer.of_plan(search.name, task, steps)
    if not (process.folder / "plan").exists() and search.exhausted(code, log):
        return Answer(search.name, none=True)
    return Answer(search.name, failure=_REASONS.get(code) or describe_exit(code, log))
