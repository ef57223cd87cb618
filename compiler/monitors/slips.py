"""Questions that are well formed, but that the user hardly meant. Each gets a warning."""

import os
from collections.abc import Iterator

from ..grounding.replay import PlanSet
from ..model.claims import Bound, Relation
from ..model.plans import decimal

_LARGEST_FACTOR = 3
"""Quality factors in the literature lie between 1 and 2. Above this, a number is a cost."""


def likely_slips(plans: PlanSet, relation: Relation, bound: Bound | None) -> Iterator[str]:
    if bound and not plans.positions:
        yield (
            "the set has no plans, so the question is only whether the task has any within the "
            "bound; did the planner fail, or is a path missing?"
        )
    if bound:
        yield from _mistaken_bound(plans, bound)
    if relation.pattern is not None:
        yield from _mistaken_pattern(plans, relation, relation.pattern)


def _mistaken_bound(plans: PlanSet, bound: Bound) -> Iterator[str]:
    scale, value = plans.problem.task.scale, decimal(bound.value)
    costs = plans.costs.values()
    if bound.kind == "q" and 1 <= bound.value <= _LARGEST_FACTOR:
        no_such_cost = (bound.value * scale).denominator != 1
        if no_such_cost or all(cost > bound.value * scale for cost in costs):
            yield f"-q {value} is a cost; for {value} times the best cost, give --quality {value}"
    is_dearest_cost = bound.value * scale == max(costs, default=None)
    if bound.kind == "quality" and bound.value > _LARGEST_FACTOR and is_dearest_cost:
        yield f"--quality {value} is a factor; for plans of cost at most {value}, give -q {value}"


def _mistaken_pattern(plans: PlanSet, relation: Relation, pattern: str) -> Iterator[str]:
    actions = plans.problem.task.actions
    if os.path.lexists(pattern):
        yield (
            f"the pattern {pattern} is also a path; --ordered takes a regular expression "
            "first, and the plans after it"
        )
    if actions and not any(map(relation.keeps_order, actions)):
        example = actions[0]
        yield (
            f"the pattern {pattern} matches no action, so this is the same as --unordered; it must "
            f"match a whole name, as '{example.partition(' ')[0]}.*' matches '{example}'"
        )
