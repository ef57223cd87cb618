"""Forbid and plan until the set is a solution.

This is the loop of Katz et al., "A Novel Iterative Approach to Top-k Planning" (ICAPS 2018). Here a
round takes not only the planner's plan, but every plan through the states around it.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from math import inf

from ..checking.configuration import PlannerConfiguration
from ..checking.region import Region
from ..checking.witnesses import Completeness
from ..grounding.replay import PlanSet
from ..model.claims import Bound
from ..model.errors import LimitError
from ..model.plans import PlanList, Word
from ..monitors.compilation import Question, compile_question
from ..monitors.relation import Relation
from ..monitors.selection import NoSelectionError, Selection, Selector
from ..relations import built_in

_GROWTH = 8
"""Each round lists the known plans again, so the set must grow by a factor for that to pay."""


@dataclass
class Solver:
    """`given` holds the plans to start from. `keep` is told the set after each round."""

    given: PlanSet
    relation: Relation
    bound: Bound
    config: PlannerConfiguration
    keep: Callable[[Sequence[Word]], None]

    def run(self) -> tuple[Question, Completeness]:
        """The last question, and its answer: nothing is missing, or the planners failed."""
        given, relation = self.given, self.relation
        selector = relation.selector(given, self.bound, self.config.budget)
        # No plan is ever forgotten, so each round's missing plan is new and no round repeats.
        known = dict.fromkeys(Question(given, relation, None).covering)
        region = Region(given, relation, self.config.budget)
        region.add(known)
        config = self.config.searching
        chosen, extension = Selection([])
        with suppress(NoSelectionError):
            chosen, extension = selector.select(list(known), ())
        batch = selector.first_batch
        while True:
            self.keep(chosen)
            listed = PlanList(given.alphabet, notes=given.listed.notes)
            listed.extend(chosen, "plans")
            question = Question(PlanSet(given.problem, listed), relation, self.bound, extension)
            answer = config.ask(compile_question(question))
            if not answer.missing:
                return question, answer
            known |= dict.fromkeys([*chosen, *extension, *answer.missing])
            region.add(answer.missing)
            threshold = self._horizon(selector, known, question, answer)
            max_cost = max(map(given.cost, answer.missing))
            region.grow(threshold if threshold < inf else max_cost)
            if self.bound.k is None and not relation.always_finite:
                _refuse_endless(region, threshold)
            # The batch is bounded, so that the first plans of a huge set are soon on disk.
            found = islice(region.paths(threshold), batch)
            chosen, extension = selector.select(list(known), found)
            batch = max(batch + batch // 4, _GROWTH * (len(chosen) + len(extension)))

    def _horizon(
        self, selector: Selector, known: Iterable[Word], question: Question, answer: Completeness
    ) -> float:
        """The cost up to which plans are worth collecting."""
        cheapest_known = selector.cost_limit(known)
        max_cost = max(map(self.given.cost, answer.missing))
        if max_cost <= cheapest_known:
            return cheapest_known
        # A more expensive plan covers the cheapest one, and the bound has risen with it.
        return selector.cost_limit(question.covering)


def _refuse_endless(region: Region, threshold: float) -> None:
    if region.has_endless_plans(threshold):
        finite = [f"--{name}" for name, kind in built_in().items() if kind.always_finite]
        cycle = "one within the bound can go round a cycle that costs nothing"
        if threshold == inf:
            cycle = "one can go round a cycle"
        raise LimitError(
            f"there are infinitely many plans: {cycle}",
            hint=f"use -k, or one of {', '.join(finite)}",
        )
