"""Check a relation that has no monitor, by the paper's extended set.

The listed plans are forbidden as they are. Each plan that turns up and is dominated is forbidden
too, until a missing plan turns up or none is left.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from itertools import islice

from ..grounding.replay import PlanSet
from ..model.errors import InputError, LimitError
from ..model.limits import Budget
from ..model.plans import Word
from ..monitors.compilation import Compilation, Question
from ..monitors.relation import Relation
from .conditions import as_redundant
from .configuration import PlannerConfiguration
from .region import Region
from .report import Finding
from .witnesses import Completeness

_FIRST_HARVEST = 2_000
"""Plans taken in the first round; the number then doubles. Each meets the user's slow predicate,
and each round costs a planner call."""


class Judge:
    """Compares plans pair by pair, and assumes nothing of the relation."""

    def __init__(self, plans: PlanSet, relation: Relation, budget: Budget) -> None:
        self._plans, self._relation, self._budget = plans, relation, budget

    def dominators(self, candidates: Iterable[Word], word: Word) -> Iterator[Word]:
        """The candidates, other than the plan itself, that dominate it."""
        self._budget.enforce_time()
        for candidate in candidates:
            if candidate != word and self._relation.covers(self._plans, candidate, word):
                yield candidate

    def covers(self, candidates: Iterable[Word], word: Word) -> bool:
        return next(self.dominators(candidates, word), None) is not None

    def redundant(self, listed: Collection[Word], others: Iterable[Word]) -> dict[Word, Word]:
        """The paper's test: the plans without which the rest still covers all that it must.

        Being dominated is not enough, as the plan may be the only one to cover a third.
        """
        found = {word: next(self.dominators(listed, word), None) for word in listed}
        redundant = {word: cover for word, cover in found.items() if cover is not None}
        for word in others:
            if not redundant:
                break
            if len(covers := list(islice(self.dominators(listed, word), 2))) == 1:
                redundant.pop(covers[0], None)
        return redundant

    def minimal_covers(self, words: Iterable[Word]) -> Iterator[list[Word]]:
        """After each plan, a minimal set that covers the plans so far."""
        chosen: list[Word] = []
        covered_by: dict[Word, set[Word]] = {}
        covering: dict[Word, set[Word]] = defaultdict(set)
        for word in words:
            covered_by[word] = set(self.dominators(chosen, word))
            for cover in covered_by[word]:
                covering[cover].add(word)
            if not covered_by[word]:
                covering[word] = {x for x in covered_by if x == word or self.covers([word], x)}
                for other in covering[word]:
                    covered_by[other].add(word)
                for old in chosen[::-1]:
                    if all(len(covered_by[other]) > 1 for other in covering[old]):
                        chosen.remove(old)
                        for other in covering.pop(old):
                            covered_by[other].remove(old)
                chosen.append(word)
            yield chosen


def extend(
    question: Question, config: PlannerConfiguration, compiler: Callable[[Question], Compilation]
) -> tuple[Compilation, Completeness, list[Finding] | None]:
    """The last obligation, what it showed, and the redundant plans if the set is complete."""
    plans, threshold = question.plans, question.threshold
    assert threshold is not None
    judge, listed = Judge(plans, question.relation, config.budget), question.covering
    region = Region(plans, config.budget)
    region.add(listed)
    extension: dict[Word, None] = {}
    searcher = config.searching
    while True:
        compilation = compiler(replace(question, extension=tuple(extension)))
        known = searcher.ask(compilation)
        if not known.missing and known.evidence and config.proof:
            known = config.ask(compilation)
        if not known.missing:
            redundant = (
                as_redundant(plans, judge.redundant(listed, extension)) if known.evidence else None
            )
            return compilation, known, redundant
        region.add(known.missing)
        region.grow(threshold)
        paths = region.paths(question.relation, threshold)
        fresh = (word for word in paths if word not in listed and word not in extension)
        for word in (*known.missing, *islice(fresh, _FIRST_HARVEST + len(extension))):
            if not judge.covers(listed, word):
                return compilation, replace(known, missing=[word]), None
            extension[word] = None


def compile_extended(
    question: Question, budget: Budget, compiler: Callable[[Question], Compilation]
) -> Compilation:
    """The obligation for a user's relation. It takes planning to find out what that forbids."""
    if question.bound is None:
        raise InputError("a relation of your own can be compiled only with a bound")
    compilation, known, _ = extend(question, PlannerConfiguration(budget=budget), compiler)
    if not known.evidence:
        raise LimitError(f"the forbidden plans could not be listed: {'; '.join(known.failures)}")
    return compilation
