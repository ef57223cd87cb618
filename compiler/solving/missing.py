"""`--count`: add to a report how many plans the set lacks."""

from collections import Counter
from dataclasses import replace
from math import inf

from ..checking.configuration import PlannerConfiguration
from ..checking.findings import HOLDS, one_line
from ..checking.report import Report
from ..counting.race import CountingRace
from ..grounding.replay import PlanSet
from ..model.claims import NO_RELATION
from ..model.errors import LimitError
from ..model.plans import PlanList
from ..monitors.compilation import Question
from .listing import Listing
from .rounds import EndlessError

_Sizes = tuple[int | float, int | float]
"""The number of plans of a solution, and how many of them no listed plan covers."""


def with_missing_count(report: Report, question: Question, config: PlannerConfiguration) -> Report:
    """The count gets the time that the check has left, and never changes the verdict."""
    if any(x.name == "complete" and x.status == HOLDS for x in report.conditions):
        return replace(report, count=report.plans if report.ok else None, missing_count=0)
    if question.relation.predicate:
        return _uncounted(report, "under a relation of your own, the fewest to add are not known")
    own = PlannerConfiguration(budget=config.budget, planner=config.planner, show=config.show)
    try:
        config.budget.enforce_time()
        sizes = _in_region if question.relation.name == NO_RELATION else _by_listing
        size, missing = sizes(question, own)
    except LimitError as error:
        return _uncounted(report, one_line(error))
    if not missing and any(finding.kind == "missing" for finding in report.findings):
        return _uncounted(report, "the count finds none, though the check has found one")
    return replace(report, count=size, missing_count=missing)


def _uncounted(report: Report, reason: str) -> Report:
    warning = f"the missing plans are not counted: {reason}"
    return replace(report, warnings=(*report.warnings, warning))


def _in_region(question: Question, config: PlannerConfiguration) -> _Sizes:
    plans, bound = question.plans, question.bound
    assert bound
    counted = CountingRace(plans.problem, bound, config.budget, config.show).run()
    if counted.tally.total == inf:
        return inf, inf
    user_cost = plans.problem.task.user_cost
    listed = Counter(map(user_cost, plans.costs.values()))
    outside = Counter(user_cost(plans.costs[word]) for word in plans.outside_core)
    # Fill the k places cheapest first, and at each cost with the listed plans before the others.
    places, missing = bound.k or counted.tally.total + len(plans.costs), 0
    for cost in sorted({*listed, *counted.tally.by_cost}):
        places -= min(places, listed[cost])
        lacking = counted.tally.by_cost.get(cost, 0) - (listed[cost] - outside[cost])
        added = int(max(0, min(places, lacking)))
        places, missing = places - added, missing + added
    return counted.tally.total, missing


def _by_listing(question: Question, config: PlannerConfiguration) -> _Sizes:
    """Complete the set. Each plan of the result that no listed plan covers had to be added."""
    plans, relation, listed = question.plans, question.relation, question.covering
    assert question.bound
    start = PlanList(plans.alphabet)
    start.extend(list(listed), "plans")
    listing = Listing(PlanSet(plans.problem, start), relation, question.bound, config)
    try:
        listing.solution()
    except EndlessError:
        return inf, inf
    added = [word for word in listing.words if word not in listed]
    covered = relation.redundant(plans, [*listed, *added])
    return len(listing.words), sum(word not in covered for word in added)
