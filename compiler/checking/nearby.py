"""Look for a missing plan where one is most likely, before the whole question is asked.

Only a plan that is found counts. Finding none here says nothing.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from math import inf

from ..model.claims import Bound
from ..model.errors import LimitError
from ..model.plans import Word
from ..monitors.compilation import MAX_THRESHOLD, Question, compile_question
from ..planners.race import Answer
from .oracles import Oracle
from .witnesses import Completeness, confirm, weigh

_VARIANTS = 150
"""Variants that are tried before any planner starts. They take a few milliseconds."""

_VARIANTS_WITHOUT_BOUND = 3_000
"""Without a bound the whole question is far harder, so a longer look pays."""

_PLANS_VARIED = 40
"""Spread over the list, so that the variants are not all of its first plan."""

_FINITE_BOUNDS = ((1, 2.0), (1.5, 4.0))
"""Factors of the dearest listed cost, each with the seconds to spend on it."""


def look_nearby(question: Question, oracle: Oracle) -> Completeness:
    assert question.threshold is not None
    unbounded = question.threshold == inf
    tries = _VARIANTS_WITHOUT_BOUND if unbounded else _VARIANTS
    for word in islice(_variants(question), tries):
        if word not in question.plans.positions and not confirm(question, word)[1]:
            return weigh(
                question, [Answer("varying a listed plan", question.plans.alphabet.spell(word))]
            )
    return _raise_the_bound(question, oracle) if unbounded else Completeness()


def _variants(question: Question) -> Iterator[Word]:
    """Listed plans with two neighbouring steps swapped, or without one step."""
    costs, threshold = question.plans.costs, question.threshold
    assert threshold is not None
    spread = islice(question.covering, 0, None, 1 + len(question.covering) // _PLANS_VARIED)
    for word in spread:
        for at in range(len(word)):
            if costs[word] <= threshold:
                yield word[:at] + word[at + 1 : at + 2] + word[at] + word[at + 2 :]
            yield word[:at] + word[at + 1 :]


def _raise_the_bound(question: Question, oracle: Oracle) -> Completeness:
    """A finite bound allows far smaller encodings, and a missing plan is rarely much dearer."""
    task, costs = question.plans.problem.task, question.plans.costs
    for factor, seconds in _FINITE_BOUNDS if costs else ():
        threshold = min(int(factor * min(max(costs.values()), MAX_THRESHOLD)), MAX_THRESHOLD)
        bounded = replace(question, bound=Bound("q", task.user_cost(threshold)))
        budget = oracle.budget
        budget = replace(budget, seconds=min(budget.seconds, budget.elapsed + seconds))
        with suppress(LimitError):
            known = replace(oracle, budget=budget).ask(compile_question(bounded))
            if known.missing:
                return known
    return Completeness()
