"""Convert the problems and plans of unified-planning, which is imported only when needed.

A problem is written as PDDL and then parsed. This changes some names, so the names in plans are
translated in both directions.
"""

import warnings
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from ...model.errors import InputError
from ...model.text import Source
from .. import values

_PACKAGE = "unified_planning"


def is_from_there(value: object) -> bool:
    return any(kind.__module__.partition(".")[0] == _PACKAGE for kind in type(value).__mro__)


class Names:
    """A problem's PDDL, and how its actions and objects are spelled there."""

    def __init__(self, problem: Any) -> None:
        from unified_planning.exceptions import UPException
        from unified_planning.model import Problem

        from .unified_pddl import Translation

        if not isinstance(problem, Problem):
            raise values.wrong_kind("the task", "a Problem of unified-planning", problem)
        try:
            pddl = Translation(problem)
        except (UPException, RecursionError, ValueError, ArithmeticError) as error:
            cause = str(error) or type(error).__name__
            raise InputError(f"this problem cannot be written as PDDL: {cause}") from None
        self.sources = Source("<domain>", pddl.domain), Source("<problem>", pddl.problem)
        self._problem = problem
        self._actions = {action.name: pddl.names[action] for action in problem.actions}
        self._objects = {one.name: pddl.names[one] for one in problem.all_objects}
        self._items = {pddl.names[x]: x for x in (*problem.actions, *problem.all_objects)}

    def library_texts(self) -> list[str]:
        """The PDDL that the library itself writes, by which release 0.2.0 identified a problem."""
        from unified_planning.io import PDDLWriter

        with suppress(Exception), warnings.catch_warnings(action="ignore"):
            writer = PDDLWriter(self._problem, rewrite_bool_assignments=True)
            return [writer.get_domain(), writer.get_problem()]
        return []

    def spelled(self, step: Any, what: str) -> str:
        try:
            objects = [self._objects[str(parameter)] for parameter in step.actual_parameters]
            return " ".join([self._actions[step.action.name], *objects])
        except KeyError:
            raise InputError(
                f"{what}, {step}, is not an action that this problem can take"
            ) from None

    def plan(self, actions: Iterable[str]) -> Any:
        from unified_planning.exceptions import UPException
        from unified_planning.plans import ActionInstance, SequentialPlan

        steps = []
        for name in actions:
            try:
                action, *objects = (self._items[word] for word in name.split())
                steps.append(ActionInstance(action, objects))
            except (UPException, AssertionError, AttributeError, KeyError, ValueError):
                raise InputError(f"({name}) is not an action of this problem") from None
        return SequentialPlan(steps, self._problem.environment)


def action_names(plan: Any, what: str, names: Names | None) -> list[str]:
    """The action names of a sequential plan, or of the plan in a planner's result."""
    from unified_planning.plans import SequentialPlan

    found = getattr(plan, "plan", plan)
    if not isinstance(found, SequentialPlan):
        raise values.wrong_kind(what, "a SequentialPlan", found)
    return [step_name(x, f"step {at} of {what}", names) for at, x in enumerate(found.actions, 1)]


def step_name(step: Any, what: str, names: Names | None) -> str:
    if not (is_from_there(step) and hasattr(step, "actual_parameters")):
        raise values.wrong_kind(what, "the name of an action", step)
    if names:
        return names.spelled(step, what)
    return " ".join([step.action.name, *map(str, step.actual_parameters)])
