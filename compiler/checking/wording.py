"""A report as text, the same for the command line and for `str`."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeAlias

from ..model.text import printable

if TYPE_CHECKING:
    from .report import Finding, Report

Paint: TypeAlias = Callable[[str, str], str]
"""Colours a text by a verdict or by a condition's status."""

MARKS = {"holds": "ok", "fails": "FAIL", "undecided": "?"}
_SHOWN_PER_KIND = 5


def unpainted(text: str, _: str) -> str:
    return text


def headline(report: "Report", title: str = "", paint: Paint = unpainted) -> str:
    title = title or report.verdict.replace("-", " ")
    certified = " (certified)" if report.evidence in ("proof", "certificate") else ""
    claim = f": {printable(report.claim)}" if report.claim else ""
    return f"{paint(title.upper(), report.verdict)}{certified}{claim}"


def report_text(report: "Report", title: str = "", paint: Paint = unpainted) -> str:
    lines = [headline(report, title, paint)]
    for condition in report.conditions:
        mark = paint(f"{MARKS[condition.status]:<4}", condition.status)
        lines.append(f"  {mark}  {condition.name:<8}  {printable(condition.detail)}")
    lines.append(f"  trusts {report.trusts}")
    return "\n\n".join(["\n".join(lines), *map(printable, _paragraphs(report))])


def first_findings(findings: Sequence["Finding"]) -> tuple[list["Finding"], dict[str, int]]:
    """A few of each kind, and how many more of each kind there are."""
    seen: Counter[str] = Counter()
    shown = []
    for finding in findings:
        seen[finding.kind] += 1
        if seen[finding.kind] <= _SHOWN_PER_KIND:
            shown.append(finding)
    return shown, {kind: n - _SHOWN_PER_KIND for kind, n in seen.items() if n > _SHOWN_PER_KIND}


def _paragraphs(report: "Report") -> Iterator[str]:
    shown, more = first_findings(report.findings)
    yield from map(_finding, shown)
    for kind, number in more.items():
        yield f"... and {number:,} more of the kind {kind}; --json lists all"
    yield from (f"contradiction: {conflict}" for conflict in report.conflicts)
    if report.next_step:
        yield f"next: {report.next_step}"


def _finding(finding: "Finding") -> str:
    place = f"{finding.place}: " if finding.place else ""
    lines = [f"{finding.kind}: {place}{finding.message}"]
    if finding.kind == "missing":
        lines += [f"    ({action})" for action in finding.actions or ()] or ["    the empty plan"]
    return "\n".join([*lines, *([f"  {finding.hint}"] if finding.hint else [])])
