"""What a space holds: the question, its solution, and the filters that select among its plans."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from ..model.claims import Bound
from ..model.problem import Problem
from ..questions.relation import Relation
from .answers import Answers
from .filters import Filters


@dataclass(frozen=True, eq=False)
class Contents:
    """`cost_bound` is what a quality comes to, and `trusts` says what the solution rests on."""

    problem: Problem
    relation: Relation
    bound: Bound
    cost_bound: Fraction | None
    trusts: str
    solution: Answers
    filters: Filters = field(default_factory=Filters)

    @cached_property
    def selected(self) -> Answers:
        return self.solution.where(self.filters) if self.filters else self.solution

    @property
    def claim(self) -> str:
        return self.filters.heading(self.relation.claim(self.bound, self.problem))

    def where(self, filters: Filters) -> tuple["Contents", list[str]]:
        """The plans that pass too, and the warnings. A filter that has no answer is refused now."""
        if not filters:
            return self, []
        narrower, words = replace(self, filters=self.filters & filters), self.solution.words
        for pattern in (*filters.visit, *filters.never):
            words.condition(pattern)
        warnings = list(words.likely_mistakes(filters))
        if narrower.selected.is_cut and not self.filters:
            warnings.append("-k may choose among plans of one cost, so another solution may differ")
        return narrower, warnings
