"""What the commands print beside a report: progress, and what they have written."""

import os
import shlex
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from ..console import say, status
from ..model.text import count, printable

if TYPE_CHECKING:
    from ..auditing.progress import BatchProgress
    from ..model.plans import Plan

_FIRST_LOG_SECONDS, _MOST_LOG_SECONDS = 4.0, 60.0
"""The intervals between lines of progress in a log double from the first to the most."""


def log(line: str) -> None:
    """Write a line of progress to stderr, bypassing the buffer that interrupted code may hold."""
    with suppress(OSError):
        os.write(sys.stderr.fileno(), f"{line}\n".encode())


class BatchDisplay:
    """Shows a batch's progress on a terminal, or else writes it to the log at intervals."""

    def __init__(self) -> None:
        self._next_log = _FIRST_LOG_SECONDS

    def show(self, progress: "BatchProgress") -> None:
        if sys.stderr.isatty():
            status(*progress.lines())
        elif progress.elapsed >= self._next_log:
            self._next_log = progress.elapsed + min(progress.elapsed, _MOST_LOG_SECONDS)
            log(printable("\n".join(progress.lines())))


def compiled(fields: Mapping[str, Any], claim: str, needs: str) -> None:
    folder, escape = fields["directory"], fields["escape_cost"]
    plans, actions = (
        count(fields["plans"]),
        count(fields["actions"], "action schema" if fields["lifted"] else "action"),
    )
    say(f"wrote a task to {folder} that forbids {plans} ({claim}), with {actions}")
    if fields["needs"]:
        say(needs)
    if fields["lifted"]:
        say("next: run a planner on it; its plans are plans of your task as they stand")
    elif fields["kind"] == "exact":
        say(f"next: run a planner on it, then: topq decode {shlex.quote(folder)} PLANFILE")
    else:
        goal = "it has no plan" if escape is None else f"its optimal cost is {escape}"
        say(f"nothing is missing if {goal}\nnext: topq check {shlex.quote(folder)}")


def sampled(plans: Sequence["Plan"], size: int, folder: str | None) -> None:
    """Without a folder, stdout has the plans alone, so that it can be piped to another command."""
    summary = f"drew {len(plans):,} of {count(size)}"
    if folder is not None:
        say(f"{summary}, as {os.path.join(folder, 'sas_plan.N')}")
        return
    if plans:
        say("\n".join(plan.text() for plan in plans).rstrip("\n"))
    print(summary, file=sys.stderr)
