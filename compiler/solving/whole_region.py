"""Decide when `solve` leaves its rounds, and seeks the whole region in their place."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from math import inf

from ..checking.configuration import PlannerConfiguration
from ..checking.paths import Paths
from ..grounding.replay import PlanSet
from ..model.claims import NO_RELATION, Bound
from ..model.errors import LimitError
from ..model.limits import Budget
from ..model.plan_list import PlanList
from ..model.plans import Word
from ..questions.question import Question
from ..questions.relation import Relation
from ..regions.monitor import Monitor
from ..regions.product import Region
from ..regions.ranking import Ranking

BY = "the search for the region"
TRUSTS = "topq's readers, its own search and its listing of the plans, and an optimal planner"

_MANY_PLANS = 500
"""Fewer plans are forbidden sooner than the searches for the region can be started."""

_LEAST_SECONDS, _PATIENCE = 8, 3
"""A try gets this much time, and this multiple of the time so far. The next try waits until the
time has grown by that factor again."""


class WholeRegion:
    """The tries of one `solve` to find the region.

    There are none under k, because the search needs the cost bound in advance. There are none
    without a relation either, because even a large set is then quick to forbid.
    """

    def __init__(self, relation: Relation, bound: Bound, config: PlannerConfiguration) -> None:
        is_suited = relation.name != NO_RELATION and not (relation.predicate or bound.k)
        self._config, self._next_try = config, 0 if is_suited and config.is_free else inf

    def if_worthwhile(self, question: Question) -> Paths | None:
        """A graph that has every plan that the question may lack, or a reordering of it."""
        budget = self._config.budget
        if len(question.plans.costs) < _MANY_PLANS or budget.elapsed < self._next_try:
            return None
        with suppress(LimitError):
            return self._search(question, _LEAST_SECONDS + _PATIENCE * budget.elapsed)
        self._next_try = _PATIENCE * budget.elapsed
        return None

    def _search(self, question: Question, seconds: float) -> Paths:
        from ..spaces.knowledge import knowledge_of, statement_of
        from ..spaces.whole_region import find_graph

        plans, budget = question.plans, self._config.budget
        statement = statement_of(question)._replace(listed=PlanList())
        briefly = replace(budget, seconds=min(budget.elapsed + seconds, budget.seconds / 2))
        graph = find_graph(statement, knowledge_of(question), briefly)
        operators = [(name, plans.cost(plans.alphabet[name])) for name in graph.names]
        paths = Paths(plans, question.relation, budget, 0, operators)
        paths.measure(graph.steps, graph.goals)
        return paths


def ranked_words(
    plans: PlanSet, region: Region, ranks: Iterable[int], budget: Budget
) -> list[Word]:
    """The plans of these ranks, each replayed by the compiler."""
    product, words = region.product(Monitor(region.task), region.reach, budget.megabytes), []
    for path in Ranking(product).paths_at(ranks):
        budget.enforce_time()
        words.append(plans.alphabet.word(path.actions))
    if plans.replayer.non_plans(words):
        raise LimitError("the search and the compiler disagree on whether a plan is valid")
    return words
