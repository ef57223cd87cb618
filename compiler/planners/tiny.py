"""Answer a tiny obligation in this process, in less time than it takes to start a planner.

The attempt is limited by work and not by time, so one input always gets the same answer.
"""

from ..model.task import Task
from .embedded import TooManyStepsError, cheapest_plan
from .race import Answer
from .searches import SEARCHES

MOST_SIZE = 1_000
"""The most variables, operators and rules that a tiny task has in all."""

_MOST_WORK = 150_000
"""The limit on the search's steps times the work of each. It comes to a few milliseconds."""

_WORK_OF_ANY_STEP, _WORK_OF_A_RULE = 100, 5
"""A step also takes one unit of work for each variable, and for each operator."""


def answer_if_tiny(task: Task, threshold: float) -> Answer | None:
    """Whether a plan costs `threshold` or less, or None if that takes a planner to find out."""
    size = len(task.variables) + len(task.operators)
    if size > MOST_SIZE:
        return None
    rules = len(task.axioms) + sum(len(op.conditional) for op in task.operators)
    if size + rules > MOST_SIZE:
        return None
    most_steps = _MOST_WORK // (_WORK_OF_ANY_STEP + size + _WORK_OF_A_RULE * rules)
    try:
        steps = cheapest_plan(task, threshold + 1, most_steps=most_steps)
    except TooManyStepsError:
        return None
    by = SEARCHES["embedded"].title
    return Answer(by, none=True) if steps is None else Answer.of_plan(by, task, steps)
