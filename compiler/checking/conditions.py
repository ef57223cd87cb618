"""The conditions that need no planner: every plan valid and within the bound, the set minimal."""

from collections.abc import Mapping
from math import inf

from ..grounding.replay import Fault, PlanSet
from ..model.plans import Word, decimal
from ..monitors.compilation import Question
from .report import Finding


def about(plans: PlanSet, word: Word, kind: str, message: str) -> Finding:
    plan = plans.plan(word)
    place = str(plans.place(word))
    return Finding(kind=kind, message=message, actions=plan.actions, cost=plan.cost, place=place)


def _of_fault(plans: PlanSet, fault: Fault) -> Finding:
    word = plans.listed.words[fault.position]
    return Finding(
        kind=fault.kind,
        message=fault.cause,
        actions=plans.alphabet.spell(word),
        cost=plans.plan(word).cost if word in plans.costs else None,
        place=str(fault.place),
        step=fault.step,
        hint=fault.hint or None,
    )


def invalid(question: Question) -> list[Finding]:
    return [_of_fault(question.plans, fault) for fault in question.plans.faults]


def beyond_bound(question: Question) -> list[Finding]:
    plans, bound, threshold = question.plans, question.bound, question.threshold
    if bound is None or threshold is None:
        return []
    if bound.kind == "k":
        message = f"{len(plans.positions):,} plans are listed, but k is {bound.value}"
        too_many = len(plans.positions) > bound.value
        return [Finding(kind="too-many", message=message)] if too_many else []
    if threshold == inf or max(plans.costs.values(), default=0) <= threshold:
        return []
    limit = decimal(plans.problem.task.user_cost(int(threshold)))
    return [
        about(
            plans,
            word,
            "over-bound",
            f"it costs {decimal(plans.plan(word).cost)}, more than {limit}",
        )
        for word, cost in plans.costs.items()
        if cost > threshold
    ]


def not_minimal(question: Question) -> list[Finding]:
    plans = question.plans
    unfit = [_of_fault(plans, fault) for fault in question.unfit.values()]
    return unfit + as_redundant(plans, question.relation.redundant(plans, question.covering))


def as_redundant(plans: PlanSet, covers: Mapping[Word, Word]) -> list[Finding]:
    return [
        about(plans, word, "redundant", f"{plans.place(cover)} covers it")
        for word, cover in covers.items()
    ]
