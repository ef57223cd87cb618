"""The conditions that need no planner: every plan valid and within the bound, the set minimal."""

from collections.abc import Iterator, Mapping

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
    return [*_too_many(question), *_over_bound(question)]


def _too_many(question: Question) -> Iterator[Finding]:
    listed, most = len(question.plans.positions), question.bound and question.bound.k
    if most and listed > most:
        yield Finding(kind="too-many", message=f"{listed:,} plans are listed, but k is {most}")


def _over_bound(question: Question) -> Iterator[Finding]:
    plans, limit = question.plans, question.cost_limit
    if max(plans.costs.values(), default=0) <= limit:
        return
    most = decimal(plans.problem.task.user_cost(int(limit)))
    for word, cost in plans.costs.items():
        if cost > limit:
            message = f"it costs {decimal(plans.plan(word).cost)}, more than {most}"
            yield about(plans, word, "over-bound", message)


def not_minimal(question: Question) -> list[Finding]:
    plans = question.plans
    unfit = [_of_fault(plans, fault) for fault in question.unfit.values()]
    return unfit + as_redundant(plans, question.relation.redundant(plans, question.covering))


def as_redundant(plans: PlanSet, covers: Mapping[Word, Word]) -> list[Finding]:
    return [
        about(plans, word, "redundant", f"{plans.place(cover)} covers it")
        for word, cover in covers.items()
    ]
