"""Brief looks beside the question itself: near the listed plans, and under other bounds.

Before the whole question is asked, only a plan that is found decides it.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from math import inf

from ..model.claims import Bound
from ..model.errors import LimitError
from ..model.plans import Word
from ..monitors.compilation import MAX_THRESHOLD, Question, compile_question
from ..planners.race import Answer
from .configuration import PlannerConfiguration
from .witnesses import Completeness, confirm, weigh

_VARIANTS = 150
"""Variants that are tried before any planner starts. They take a few milliseconds."""

_VARIANTS_WITHOUT_BOUND = 3_000
"""Without a bound the whole question is far harder, so a longer look pays."""

_PLANS_VARIED = 40
"""Spread over the list, so that the variants are not all of its first plan."""

_FINITE_BOUNDS = ((1, 2.0), (1.5, 4.0))
"""Factors of the dearest listed cost, each with the seconds to spend on it."""

_SECONDS_FOR_ANY_PLAN = 2.0
"""The verdict is known by then, and waits this long at most to call the task unsolvable."""


def look_nearby(question: Question, config: PlannerConfiguration) -> Completeness:
    assert question.threshold is not None
    unbounded = question.threshold == inf
    tries = _VARIANTS_WITHOUT_BOUND if unbounded else _VARIANTS
    for word in islice(_variants(question), tries):
        if word not in question.plans.positions and not confirm(question, word)[1]:
            return weigh(
                question, [Answer("varying a listed plan", question.plans.alphabet.spell(word))]
            )
    return _raise_the_bound(question, config) if unbounded else Completeness()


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


def _raise_the_bound(question: Question, config: PlannerConfiguration) -> Completeness:
    """A finite bound allows far smaller encodings, and a missing plan is rarely much dearer."""
    task, costs = question.plans.problem.task, question.plans.costs
    lower_bound = Completeness()
    for factor, seconds in _FINITE_BOUNDS if costs else ():
        threshold = min(int(factor * min(max(costs.values()), MAX_THRESHOLD)), MAX_THRESHOLD)
        known = ask_briefly(question, task.user_cost(threshold), config, seconds)
        if known.missing:
            return known
        lower_bound = lower_bound.with_lower_bound_of(known.as_lower_bound(threshold))
    return lower_bound


def look_beyond(
    question: Question, config: PlannerConfiguration, known: Completeness
) -> Completeness:
    """Where a task has no plan within the bound, find out whether it has any at all."""
    if question.plans.costs or question.threshold == inf or known.evidence != "planner":
        return known
    if not config.runs_own_searches:
        return known
    unbounded = ask_briefly(question, inf, config, _SECONDS_FOR_ANY_PLAN)
    return replace(unbounded, any_cost=True) if unbounded.evidence == "planner" else known


def ask_briefly(
    question: Question, q: Fraction | float, config: PlannerConfiguration, seconds: float
) -> Completeness:
    """The same question under another bound."""
    budget = config.budget
    budget = replace(budget, seconds=min(budget.seconds, budget.elapsed + seconds))
    try:
        compilation = compile_question(replace(question, bound=Bound(q=q)))
        return replace(config, budget=budget).ask(compilation)
    except LimitError:
        return Completeness()
