"""The parts of a report: the conditions of a solution, and the findings that make one fail."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .plans import json_number

HOLDS, FAILS, UNDECIDED = "holds", "fails", "undecided"
_SHOWN_PER_KIND = 5


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One reason why the set is no solution. `place` says where the plan is listed, if it is."""

    kind: str
    message: str
    actions: tuple[str, ...] | None = None
    cost: Fraction | None = None
    place: str | None = None
    step: int | None = None
    hint: str | None = None

    def as_text(self) -> str:
        place = f"{self.place}: " if self.place else ""
        lines = [f"{self.kind}: {place}{self.message}"]
        if self.kind == "missing":
            lines += [f"    ({action})" for action in self.actions or ()] or ["    the empty plan"]
        return "\n".join([*lines, *([f"  {self.hint}"] if self.hint else [])])

    def to_json(self) -> dict[str, Any]:
        fields = vars(self) | {
            "actions": None if self.actions is None else list(self.actions),
            "cost": None if self.cost is None else json_number(self.cost),
        }
        return {name: value for name, value in fields.items() if value is not None}


@dataclass(frozen=True)
class Condition:
    """`status` is `holds`, `fails` or `undecided`, and `detail` says on what grounds."""

    name: str
    status: str
    detail: str


def first_findings(findings: Sequence[Finding]) -> tuple[list[Finding], dict[str, int]]:
    """The first few findings of each kind, and how many more of each kind there are."""
    seen: Counter[str] = Counter()
    shown = []
    for finding in findings:
        seen[finding.kind] += 1
        if seen[finding.kind] <= _SHOWN_PER_KIND:
            shown.append(finding)
    return shown, {kind: n - _SHOWN_PER_KIND for kind, n in seen.items() if n > _SHOWN_PER_KIND}


def one_line(message: object) -> str:
    return "; ".join(line.strip() for line in str(message).splitlines())
