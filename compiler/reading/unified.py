"""Problems and plans of unified-planning. It is imported only for someone who holds one.

A problem is read from the PDDL that the library writes for it. That respells some names, so plans
go through the same spelling on their way in and out.
"""

import warnings
from collections.abc import Iterable
from typing import Any

from ..model.errors import InputError
from ..model.problem import Source
from . import values

_PACKAGE = "unified_planning"


def is_from_there(value: object) -> bool:
    return any(kind.__module__.partition(".")[0] == _PACKAGE for kind in type(value).__mro__)


class Names:
    """A problem's PDDL, and how its actions and objects are spelled there."""

    def __init__(self, problem: Any) -> None:
        from unified_planning.io import PDDLWriter
        from unified_planning.model import Problem

        if not isinstance(problem, Problem):
            raise values.wrong_kind("the task", "a Problem of unified-planning", problem)
        _refuse_what_pddl_would_lose(problem)
        self._problem, self._writer = problem, PDDLWriter(problem, rewrite_bool_assignments=True)
        try:
            with warnings.catch_warnings():
                # It only warns where it rounds a cost.
                warnings.filterwarnings("error", message=".*cannot exactly represent")
                texts = self._writer.get_domain(), self._writer.get_problem()
        except Exception as error:
            cause = str(error) or type(error).__name__
            raise InputError(f"unified-planning cannot write this as PDDL: {cause}") from None
        self.sources = Source("<domain>", texts[0]), Source("<problem>", texts[1])

    def spelled(self, step: Any, what: str) -> str:
        from unified_planning.exceptions import UPException

        problem = self._problem
        try:
            action = problem.action(step.action.name)
            objects = [problem.object(str(parameter)) for parameter in step.actual_parameters]
            return " ".join(map(self._writer.get_pddl_name, (action, *objects)))
        except UPException:
            raise InputError(f"{what}, {step}, is no action that this problem can take") from None

    def plan(self, actions: Iterable[str]) -> Any:
        from unified_planning.exceptions import UPException
        from unified_planning.plans import ActionInstance, SequentialPlan

        steps = []
        for name in actions:
            try:
                action, *objects = map(self._writer.get_item_named, name.split())
                steps.append(ActionInstance(action, objects))
            except (UPException, AssertionError, AttributeError, ValueError):
                raise InputError(f"({name}) is no action of this problem") from None
        return SequentialPlan(steps, self._problem.environment)


def _refuse_what_pddl_would_lose(problem: Any) -> None:
    kind = problem.kind
    lost = {"SIMULATED_EFFECTS", "CONTINGENT", "HIERARCHICAL", "STATE_INVARIANTS"} & kind.features
    lost |= {feature for feature in kind.features if feature.startswith("INTERPRETED_FUNCTIONS")}
    if lost:
        feature = min(lost).lower().replace("_", " ")
        raise InputError(f"the problem is not classical: its kind includes {feature}")
    for action in problem.actions if problem.quality_metrics else ():
        if not action.effects:
            raise InputError(
                f"the action {action.name} has no effect, and unified-planning drops its cost",
                hint="give it an effect, or remove it",
            )


def action_names(plan: Any, what: str, names: Names | None) -> list[str]:
    """Of a sequential plan, or of the result of a planner that has one."""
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
