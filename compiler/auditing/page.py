"""Render an audit as a self-contained page of verdicts by domain, times and counterexamples."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from math import ceil, floor, log10
from typing import NamedTuple

from ..checking.findings import UNDECIDED, Finding, first_findings
from ..checking.report import NOT_A_SOLUTION, SOLUTION
from ..writing.templates import render
from .jobs import Result
from .results import Audit
from .rows import BAD_INPUT, notes, verdict_of

OUTCOMES = (SOLUTION, NOT_A_SOLUTION, UNDECIDED, BAD_INPUT)
_UNNAMED = "(not known)"
_SHORTEST_SECONDS = 0.01
_LANES = (0.5, 0.28, 0.72)
"""The heights at which a domain's dots are drawn in turn, so that similar times overlap less."""


class _Row(NamedTuple):
    """`findings` are the first few of each kind, and `more` counts the others."""

    number: int
    result: Result
    outcome: str
    notes: str
    findings: list[Finding]
    more: dict[str, int]


class _Dot(NamedTuple):
    """A run in the plot. `x` and `y` are fractions of the strip's width and height."""

    row: _Row
    x: float
    y: float


class _Plot(NamedTuple):
    ticks: list[tuple[float, str]]
    strips: dict[str, list[_Dot]]


def audit_page(audit: Audit) -> str:
    rows = [_row(number, result) for number, result in enumerate(audit.results, 1)]
    groups = {label: _grouped(rows, label) for label in ("domain", "algorithm")}
    tallies = {
        label: {name: Counter(row.outcome for row in group) for name, group in named.items()}
        for label, named in groups.items()
        if label == "domain" or len(named) > 1
    }
    return render(
        "audit.html",
        rows=rows,
        outcomes=OUTCOMES,
        totals=Counter(row.outcome for row in rows),
        tallies=tallies,
        plot=_plot(groups["domain"]),
    )


def _row(number: int, result: Result) -> _Row:
    findings = [Finding(**finding) for finding in result.get("findings", ())]
    return _Row(number, result, verdict_of(result), notes(result), *first_findings(findings))


def _grouped(rows: Sequence[_Row], label: str) -> dict[str, list[_Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[str(row.result.get(label, _UNNAMED))].append(row)
    return dict(sorted(groups.items(), key=lambda item: (item[0] == _UNNAMED, item[0])))


def _plot(groups: dict[str, list[_Row]]) -> _Plot | None:
    """A strip for each domain, on a logarithmic axis of whole decades."""
    logs = {
        row.number: log10(max(row.result["seconds"], _SHORTEST_SECONDS))
        for rows in groups.values()
        for row in rows
        if "seconds" in row.result
    }
    if not logs:
        return None
    least = floor(min(logs.values()))
    span = max(1, ceil(max(logs.values())) - least)
    strips = {}
    for name, rows in groups.items():
        timed = sorted((logs[row.number], row.number, row) for row in rows if row.number in logs)
        strips[name] = [
            _Dot(row, (log - least) / span, _LANES[turn % len(_LANES)])
            for turn, (log, _, row) in enumerate(timed)
        ]
    steps = [step + log10(x) for step in range(span + 1) for x in ((1, 2, 5) if span < 4 else (1,))]
    ticks = [(step / span, f"{10 ** (least + step):,g} s") for step in steps if step <= span]
    return _Plot(ticks, {name: dots for name, dots in strips.items() if dots})
