"""Choose, among the plans known so far, a set that would be a solution if they were all.

The bound may depend on the set: `--quality` on its cheapest plan, and `-k` on its dearest. So a
choice is tested under the bound that it gives itself.
"""

import heapq
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice
from sys import maxsize
from typing import NamedTuple

from ..checking.extension import Judge
from ..grounding.replay import PlanSet
from ..model.claims import Bound
from ..model.errors import LimitError
from ..model.limits import Budget
from ..model.plans import Word
from ..monitors.relation import Relation

_SUBSETS_TRIED = 100_000
"""All the subsets of 16 plans, in a few seconds."""


class NoSelectionError(LimitError):
    """No set of the known plans was found that fits its own bound."""


class Selection(NamedTuple):
    """`covered` are the other plans within the bound, where only a predicate can say so."""

    chosen: list[Word]
    covered: tuple[Word, ...] = ()


@dataclass
class Selector:
    plans: PlanSet
    relation: Relation
    bound: Bound
    budget: Budget

    def threshold(self, chosen: Iterable[Word]) -> float:
        return self.bound.threshold(
            list(map(self.plans.cost, chosen)), self.plans.problem.task.scale
        )

    def cost_limit(self, chosen: Iterable[Word]) -> float:
        costs = list(map(self.plans.cost, chosen))
        return self.bound.cost_limit(costs, self.plans.problem.task.scale)

    def select(self, known: Sequence[Word], found: Iterable[Word]) -> Selection:
        """`found` comes cheapest first. Among equals, a known plan is preferred."""
        seen = set(known)
        fresh = (word for word in found if word not in seen)
        stream = heapq.merge(sorted(known, key=self.plans.cost), fresh, key=self.plans.cost)
        if self.relation.one_by_one:
            return self._by_predicate(list(stream))
        if self.bound.q is None and self.bound.quality is None:
            return Selection(self._cheapest(iter(stream)))
        return Selection(self._settle(list(stream)))

    def _within(self, words: list[Word], threshold: float) -> list[Word]:
        return words[: bisect_right(words, threshold, key=self.plans.cost)]

    def _minimal(self, words: list[Word]) -> list[Word]:
        if self.relation.one_by_one:
            *_, last = [], *self._judge().minimal_covers(words)
            return last
        redundant = self.relation.redundant(self.plans, words)
        return [word for word in words if word not in redundant]

    def _judge(self) -> Judge:
        return Judge(self.plans, self.relation, self.budget)

    def _cheapest(self, stream: Iterator[Word]) -> list[Word]:
        """A minimal set of at most k plans, from the front of the stream."""
        most = min(self.bound.k or maxsize, maxsize)
        chosen: list[Word] = []
        while more := list(islice(stream, most - len(chosen))):
            chosen = self._minimal(chosen + more)
        return chosen

    def _settle(self, words: list[Word]) -> list[Word]:
        """A dearer plan may cover the cheapest, which raises the bound and lets more plans in."""
        limit = self.cost_limit(words[:1])
        while True:
            within = self._within(words, limit)
            chosen = self._cheapest(iter(within)) if self.bound.k else self._minimal(within)
            if (raised := self.cost_limit(chosen)) <= limit:
                return chosen
            limit = raised

    def _by_predicate(self, words: list[Word]) -> Selection:
        """Nothing is assumed of a predicate, so each guess is tested, and none may pass."""
        judge = self._judge()
        for chosen in self._guesses(words, judge):
            listed, within = set(chosen), self._within(words, self.threshold(chosen))
            fits = listed.issubset(self._within(words, self.cost_limit(chosen)))
            if fits and all(word in listed or judge.covers(chosen, word) for word in within):
                others = tuple(word for word in within if word not in listed)
                if not judge.redundant(chosen, others):
                    return Selection(list(chosen), others)
        raise NoSelectionError(
            f"no solution for {self.bound} was found: under this relation, each set that was tried "
            "moves the bound so that it is incomplete or redundant",
            hint="give a fixed bound with -q",
        )

    def _guesses(self, words: list[Word], judge: Judge) -> Iterator[Sequence[Word]]:
        k = self.bound.k
        most = min(len(words), k or maxsize)
        if k:
            cover: list[Word] = []
            for cover in judge.minimal_covers(self._within(words, self.cost_limit(words[:1]))):
                if len(cover) == k:
                    yield cover
            if len(cover) < k:
                yield cover
        else:
            yield self._settle(words)
        # Subsets of ever longer beginnings of the list, so that cheap plans come first.
        subsets = (
            (*earlier, last)
            for at, last in enumerate(words)
            for size in range(min(most, at + 1))
            for earlier in combinations(words[:at], size)
        )
        yield from islice(subsets, _SUBSETS_TRIED)
