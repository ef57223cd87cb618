"""Questions that are well formed, but that the user hardly meant. Each gets a warning."""

from collections.abc import Iterator

from ..grounding.replay import PlanSet
from ..model.claims import Bound
from ..model.plans import decimal
from .relation import Relation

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
    yield from relation.slips(plans.problem)


def _mistaken_bound(plans: PlanSet, bound: Bound) -> Iterator[str]:
    scale, value = plans.problem.task.scale, decimal(bound.value)
    costs = plans.costs.values()
    if bound.kind == "q" and 1 <= bound.value <= _LARGEST_FACTOR:
        no_such_cost = bound.value * scale % 1 != 0
        if no_such_cost or all(cost > bound.value * scale for cost in costs):
            yield f"-q {value} is a cost; for {value} times the best cost, give --quality {value}"
    is_dearest_cost = bound.value * scale == max(costs, default=None)
    if bound.kind == "quality" and bound.value > _LARGEST_FACTOR and is_dearest_cost:
        yield f"--quality {value} is a factor; for plans of cost at most {value}, give -q {value}"
