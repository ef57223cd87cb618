"""Forbid and plan until the set is a solution."""

import heapq
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from math import floor, inf

from ..forbidding.compilation import Question, compile_question
from ..forbidding.dominance import redundant
from ..grounding.replay import PlanSet
from ..model.claims import CUSTOM, Bound, Relation
from ..model.errors import InputError, LimitError
from ..model.plans import PlanList, Word
from .custom import Judge
from .harvest import Region
from .oracles import Oracle
from .witnesses import Completeness

_FIRST_HARVEST, _GROWTH = 20_000, 8
_INFINITE = ("plain", "unordered", "ordered")


@dataclass
class Solver:
    """`given` holds the plans to start from. `keep` is told the set after each round."""

    given: PlanSet
    relation: Relation
    bound: Bound
    oracle: Oracle
    keep: Callable[[Sequence[Word]], None]

    def run(self) -> tuple[Question, Completeness]:
        """The last question, and its answer: nothing is missing, or the planners failed."""
        given, relation = self.given, self.relation
        known = list(Question(given, relation, None).covering)
        region = Region(given, self.oracle.budget)
        region.add(known)
        oracle = replace(self.oracle, proof=False, prover=None, helve=None)
        chosen, covered = self._select(known, iter(()))
        harvest = _FIRST_HARVEST // (10 if relation.name == CUSTOM else 1)
        while True:
            self.keep(chosen)
            listed = PlanList(given.alphabet)
            listed.extend(chosen, "plans")
            question = Question(PlanSet(given.problem, listed), relation, self.bound, covered)
            answer = oracle.ask(compile_question(question))
            if not answer.missing:
                return question, answer
            known = list(dict.fromkeys([*chosen, *covered, *answer.missing]))
            region.add(answer.missing)
            threshold = self._threshold(known)
            region.grow(
                threshold if threshold < inf else max(given.cost(w) for w in answer.missing)
            )
            if threshold < inf and relation.name in _INFINITE and region.has_free_cycle(threshold):
                raise LimitError(
                    "the solution is infinite: a plan within the bound can go round a cycle "
                    "that costs nothing",
                    hint="use -k, --loopless or --subset",
                )
            # The harvest is bounded, so that the first plans of a huge set are soon on disk.
            chosen, covered = self._select(
                known, islice(region.paths(relation, threshold), harvest)
            )
            harvest = max(harvest + harvest // 4, _GROWTH * (len(chosen) + len(covered)))

    def _threshold(self, words: Iterable[Word]) -> float:
        if self.bound.kind == "q":
            return floor(self.bound.value * self.given.problem.task.scale)
        if self.bound.kind == "k":
            return inf
        cheapest = min(map(self.given.cost, words), default=None)
        return inf if cheapest is None else floor(self.bound.value * cheapest)

    def _select(
        self, known: list[Word], found: Iterator[Word]
    ) -> tuple[list[Word], tuple[Word, ...]]:
        """The best set of these plans, known ones first; and what a predicate covers."""
        cost, seen = self.given.cost, set(known)
        fresh = (word for word in found if word not in seen)
        stream: Iterator[Word] = heapq.merge(sorted(known, key=cost), fresh, key=cost)
        most = int(self.bound.value) if self.bound.kind == "k" else None
        if most is None:
            words = list(stream)
            threshold = self._threshold(words[:1])
            stream = (word for word in words if cost(word) <= threshold)
        if self.relation.name == CUSTOM:
            return self._select_by_predicate(stream, most)
        chosen: list[Word] = []
        while more := list(islice(stream, None if most is None else most - len(chosen))):
            spare = redundant(self.given, self.relation, chosen + more)
            chosen = [word for word in chosen + more if word not in spare]
        return chosen, ()

    def _select_by_predicate(
        self, stream: Iterator[Word], most: int | None
    ) -> tuple[list[Word], tuple[Word, ...]]:
        taken: list[Word] = []

        def noted() -> Iterator[Word]:
            for word in stream:
                taken.append(word)
                yield word

        chosen: list[Word] = []
        for chosen in Judge(self.given, self.relation, self.oracle.budget).minimal_covers(noted()):
            if len(chosen) == most:
                break
        if most is None and self._threshold(chosen) != self._threshold(taken):
            raise InputError(
                "a dearer plan covers the cheapest, so --quality has no fixed bound",
                hint="give the bound with -q",
            )
        listed = set(chosen)
        return chosen, tuple(word for word in taken if word not in listed)
