"""Weigh planners' answers. A plan counts only once it is replayed and seen to be uncovered."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from math import inf

from ..model.plans import Word, decimal
from ..monitors.compilation import Question
from ..planners.race import Answer
from .hints import other_question_hint
from .report import Finding, one_line


@dataclass
class Completeness:
    """What is known about missing plans. With neither `missing` nor `evidence`, it is open.

    `any_cost` says that the evidence holds beyond the question's bound too. While it is open, the
    planner `by` may have shown that no plan is missing `up_to` some scaled cost.
    """

    missing: list[Word] = field(default_factory=list)
    evidence: str | None = None
    by: str = ""
    any_cost: bool = False
    up_to: int | None = None
    failures: list[str] = field(default_factory=list)
    conflicts: list[str] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)
    doubtful: bool = False

    def as_lower_bound(self, threshold: float) -> "Completeness":
        """A planner's answer for this threshold, as headway on a question that asks for more."""
        if self.evidence != "planner" or threshold == inf:
            return self
        return Completeness(by=self.by, up_to=int(threshold))

    def with_lower_bound_of(self, other: "Completeness") -> "Completeness":
        """Keep how far an earlier search for the same plans got, if that is further."""
        if self.evidence or self.doubtful or other.up_to is None:
            return self
        further = self.up_to is None or other.up_to > self.up_to
        return replace(self, up_to=other.up_to, by=other.by) if further else self


def weigh(question: Question, answers: Iterable[Answer], first_only: bool = True) -> Completeness:
    """A plan that does not hold up means a fault somewhere, so then nobody's word is taken."""
    result = Completeness()
    finders, deniers, lower_bound = [], [], None
    for answer in answers:
        if answer.plan is not None:
            word, flaw = confirm(question, question.plans.alphabet.word(answer.plan))
            if flaw:
                result.failures.append(f"{answer.by} gave a plan that {flaw}")
                result.doubtful = True
            elif word not in result.missing:
                result.missing.append(word)
                finders.append(answer.by)
        elif answer.none:
            deniers.append(answer.by)
        elif answer.none_up_to is not None:
            lower_bound = answer
        else:
            result.failures.append(one_line(f"{answer.by} {answer.failure}"))
        if first_only and (finders or deniers):
            break
    if finders:
        result.evidence, result.by = "witness", finders[0]
        result.conflicts = [
            f"{denier} says that nothing is missing, but {finders[0]} has a missing plan; "
            "that plan was replayed, so it wins"
            for denier in deniers
        ]
    elif deniers and not result.doubtful:
        result.evidence, result.by = "planner", ", ".join(dict.fromkeys(deniers))
    elif lower_bound and not result.doubtful:
        result.up_to, result.by = lower_bound.none_up_to, lower_bound.by
    return result


def confirm(question: Question, word: Word) -> tuple[Word, str]:
    """The missing plan that the steps amount to, or what is wrong with them."""
    plans = question.plans
    if not plans.is_plan(word):
        if plans.problem.relevant_only and plans.whole.is_plan(word):
            return word, "takes a step that --relevant-only does not ask for"
        return word, "is not valid in the original task"
    word = question.relation.representative(plans, word)
    if question.threshold is not None and plans.cost(word) > question.threshold:
        return word, "is over the bound"
    if word in question.extension or question.relation.is_covered(plans, question.covering, word):
        return word, "is covered by the listed plans"
    return word, ""


def as_missing(question: Question, word: Word) -> Finding:
    plan = question.plans.plan(word)
    message = f"no listed plan covers this plan of cost {decimal(plan.cost)}"
    hint = other_question_hint(question, word)
    return Finding(kind="missing", message=message, actions=plan.actions, cost=plan.cost, hint=hint)
