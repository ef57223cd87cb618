"""What the command line prints, and where."""

import os
import shlex
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from ..model.text import count, indented, printable

if TYPE_CHECKING:
    from ..auditing.progress import BatchProgress
    from ..model.plans import Plan
    from ..model.report import Report

_FIRST_LOG_SECONDS, _MOST_LOG_SECONDS = 4.0, 60.0
"""The intervals between lines of progress in a log double from the first to the most."""

_GREEN, _RED, _YELLOW = 32, 31, 33
_COLOURS = {"solution": _GREEN, "holds": _GREEN, "not-a-solution": _RED, "fails": _RED}


def _paint(text: str, outcome: str) -> str:
    if not sys.stdout.isatty() or os.getenv("NO_COLOR"):
        return text
    return f"\x1b[1;{_COLOURS.get(outcome, _YELLOW)}m{text}\x1b[0m"


def status(*lines: str) -> None:
    """Show progress on a terminal, in place of what was shown before."""
    if sys.stderr.isatty():
        columns, rows = os.get_terminal_size(sys.stderr.fileno())
        shown = [_cut(line, (columns or 80) - 2) for line in lines[: max(1, (rows or 24) // 2)]]
        # The cursor goes back to the first line, from where the next call clears the screen.
        back = f"\x1b[{len(shown) - 1}A" if shown[1:] else ""
        print("\r\x1b[J" + "\n".join(shown) + back, end="", file=sys.stderr, flush=True)


def _cut(line: str, width: int) -> str:
    return printable(line).replace("\n", " ")[:width]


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


def warn(message: str) -> None:
    status()
    print(f"warning: {indented(message)}", file=sys.stderr)


def error(message: str) -> None:
    status()
    print(f"error: {printable(message)}", file=sys.stderr)


def say(text: str) -> None:
    status()
    print(printable(text))


def report(shown: "Report", title: str = "") -> None:
    from ..model.report import report_text

    status()
    print(report_text(shown, title, _paint))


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
