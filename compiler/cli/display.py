"""Text for people. Users' words reach the terminal as text, never as control codes."""

import os
import re
import shlex
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..checking.report import Finding, Report

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_MARKS = {"holds": ("ok", 32), "fails": ("FAIL", 31), "undecided": ("?", 33)}
_COLOURS = {"solution": 32, "not-a-solution": 31, "undecided": 33}
_SHOWN_PER_KIND = 5


def _safe(text: str) -> str:
    return _CONTROL.sub(lambda found: f"\\x{ord(found[0]):02x}", text)


def _paint(text: str, colour: int) -> str:
    return (
        f"\x1b[1;{colour}m{text}\x1b[0m"
        if sys.stdout.isatty() and not os.getenv("NO_COLOR")
        else text
    )


def status(text: str = "") -> None:
    """Show progress on a terminal, in place of what was shown before."""
    if sys.stderr.isatty():
        print(f"\r\x1b[K{_safe(text)[:78]}", end="", file=sys.stderr, flush=True)


def log(line: str) -> None:
    """Progress for a file. It is written past Python's buffer, which the work may be using."""
    with suppress(OSError):
        os.write(sys.stderr.fileno(), f"{line}\n".encode())


def warn(message: str) -> None:
    status()
    print(f"warning: {_safe(message)}", file=sys.stderr)


def error(message: str) -> None:
    status()
    print(f"error: {_safe(message)}", file=sys.stderr)


def say(text: str) -> None:
    status()
    print(_safe(text))


def report(shown: "Report", title: str = "") -> None:
    status()
    title = title or shown.verdict.replace("-", " ")
    certified = " (certified)" if shown.evidence in ("proof", "certificate") else ""
    claim = f": {_safe(shown.claim)}" if shown.claim else ""
    print(f"{_paint(title.upper(), _COLOURS[shown.verdict])}{certified}{claim}")
    for condition in shown.conditions:
        mark, colour = _MARKS[condition.status]
        print(f"  {_paint(f'{mark:<4}', colour)}  {condition.name:<8}  {_safe(condition.detail)}")
    print(f"  trusts {shown.trusts}")
    seen: Counter[str] = Counter()
    for finding in shown.findings:
        seen[finding.kind] += 1
        if seen[finding.kind] <= _SHOWN_PER_KIND:
            say(_finding(finding))
    for kind, number in seen.items():
        if number > _SHOWN_PER_KIND:
            say(f"\n... and {number - _SHOWN_PER_KIND:,} more of the kind {kind}; --json lists all")
    for conflict in shown.conflicts:
        say(f"\ncontradiction: {conflict}")
    if shown.next_step:
        say(f"\nnext: {shown.next_step}")


def _finding(finding: "Finding") -> str:
    place = f"{finding.place}: " if finding.place else ""
    lines = [f"\n{finding.kind}: {place}{finding.message}"]
    if finding.kind == "missing":
        lines += [f"    ({action})" for action in finding.actions or ()] or ["    the empty plan"]
    return "\n".join([*lines, *([f"  {finding.hint}"] if finding.hint else [])])


def table(results: Sequence[Mapping[str, Any]]) -> None:
    rows = [["directory", "verdict", "evidence", "plans", "claim", "notes"]]
    for result in results:
        kinds = Counter(finding["kind"] for finding in result.get("findings", ()))
        open_ = [c["detail"] for c in result.get("conditions", ()) if c["status"] == "undecided"]
        notes = (
            ", ".join(f"{n} {kind}" for kind, n in kinds.items())
            or result.get("error")
            or "".join(open_[:1])
        )
        cells = [result.get(key) for key in ("directory", "verdict", "evidence", "plans", "claim")]
        remarks = [notes.partition("\n")[0], *result.get("warnings", ())]
        notes = "; ".join(filter(None, remarks))
        notes += " (from an earlier run)" if result.get("reused") else ""
        rows.append([*("-" if cell is None else str(cell) for cell in cells), notes.strip()])
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        say("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())
    totals = Counter(result.get("verdict", "bad input") for result in results)
    say("\n" + ", ".join(f"{number} {verdict}" for verdict, number in totals.items()))


def compiled(fields: Mapping[str, Any], relation: str) -> None:
    folder, escape = fields["directory"], fields["escape_cost"]
    kind = "the obligation" if fields["kind"] == "obligation" else "the exact task"
    plans, actions = (
        f"{fields[x]:,} {x[:-1] if fields[x] == 1 else x}" for x in ("plans", "actions")
    )
    say(f"wrote {kind} to {folder}: {plans} forbidden ({relation}), {actions}")
    if fields["kind"] == "exact":
        say(f"next: run a planner on it, then: topq decode {shlex.quote(folder)} PLANFILE")
    else:
        goal = "it has no plan" if escape is None else f"its optimal cost is {escape}"
        say(f"nothing is missing if {goal}\nnext: topq check {shlex.quote(folder)}")
