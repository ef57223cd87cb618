"""The verdict, and all that it rests on."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..model.plans import json_number
from ..model.text import printable
from .wording import MARKS, first_findings, headline, report_text

SOLUTION, NOT_A_SOLUTION, UNDECIDED = "solution", "not-a-solution", "undecided"
HOLDS, FAILS = "holds", "fails"
EXIT_CODES = {SOLUTION: 0, NOT_A_SOLUTION: 1, None: 2, UNDECIDED: 3}
"""By verdict. Bad input has none."""

CRASHED = 4
"""The exit code after an error that topq did not foresee."""

UNSOLVABLE = "the task is unsolvable: it has no plan at all"
_TRUSTED = {
    None: "nothing, since nothing is claimed about the plans",
    "witness": "topq's reading and grounding of the task; any plan validator can confirm it",
    "planner": "an optimal planner, and topq's readers, grounder and compiler",
    "proof": "topq's readers, grounder, compiler and proof verifier, but no planner",
    "certificate": "topq's readers and certificate verifier, but no planner and no compiler",
}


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


@dataclass(frozen=True, kw_only=True)
class Report:
    """`evidence` is `witness`, `planner`, `proof` or `certificate`, or None if undecided.

    `trusts` names what would have to be at fault for the verdict to be wrong. `unsolvable` says
    that the task was shown to have no plan at all. Where it is undecided whether a plan is missing,
    none may be known to be up to the cost `complete_up_to`.
    """

    verdict: str
    evidence: str | None
    findings: tuple[Finding, ...] = ()
    conditions: tuple[Condition, ...] = ()
    claim: str = ""
    plans: int = 0
    conflicts: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    next_step: str = ""
    trusts: str = ""
    unsolvable: bool = False
    complete_up_to: Fraction | None = None

    def __post_init__(self) -> None:
        trusted = _TRUSTED[self.evidence]
        if self.evidence is None and self.complete_up_to is not None:
            trusted = f"{_TRUSTED['planner']}, for how far the search got"
        object.__setattr__(self, "trusts", self.trusts or trusted)

    @property
    def ok(self) -> bool:
        """Whether the set is a solution. An undecided one is not ok."""
        return self.verdict == SOLUTION

    def __str__(self) -> str:
        warnings = (f"warning: {printable(warning)}" for warning in self.warnings)
        return "\n".join([*warnings, report_text(self)])

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from ..writing.templates import render

        shown, more = first_findings(self.findings)
        words = {"headline": headline(self), "marks": MARKS, "findings": shown, "more": more}
        return render("report.html", report=self, **words)

    def to_json(self) -> dict[str, Any]:
        up_to = self.complete_up_to
        return vars(self) | {
            "complete_up_to": None if up_to is None else json_number(up_to),
            "findings": [finding.to_json() for finding in self.findings],
            "conditions": [dict(vars(condition)) for condition in self.conditions],
            "conflicts": list(self.conflicts),
            "warnings": list(self.warnings),
        }


def stopped(reason: str) -> Report:
    """The report for work that a limit ended before anything was known."""
    unknown = Condition("complete", UNDECIDED, one_line(reason))
    return Report(verdict=UNDECIDED, evidence=None, conditions=(unknown,))


def rejected(evidence: str, reason: str, warnings: Sequence[str] = ()) -> Report:
    """The report on a `proof` or a `certificate` that does not hold."""
    flag = "--proof" if evidence == "proof" else "--certify"
    return Report(
        verdict=NOT_A_SOLUTION,
        evidence=None,
        conditions=(Condition(evidence, FAILS, one_line(reason)),),
        warnings=tuple(warnings),
        next_step=f"the {evidence} fails, which says nothing of the plans; use {flag} again",
    )


def one_line(message: object) -> str:
    return "; ".join(line.strip() for line in str(message).splitlines())
