"""topq as an anytime planner of unified-planning. docs/api.md shows how to register it."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count, islice
from math import inf
from sys import maxsize
from typing import IO, Any

from unified_planning.engines import Engine, LogLevel, LogMessage, PlanGenerationResult
from unified_planning.engines import PlanGenerationResultStatus as Status
from unified_planning.engines.mixins import AnytimePlannerMixin
from unified_planning.model import ProblemKind

from . import api
from .model.claims import Amount, Bound
from .model.errors import InputError, LimitError
from .model.limits import Budget
from .model.plans import Plan, decimal
from .model.problem import Problem
from .reading import values
from .regions.monitor import Monitor
from .regions.ranking import Ranking
from .spaces.counting import CountingRace

__all__ = ["AnytimePlanner"]

_FEATURES = (
    *("ACTION_BASED", "FLAT_TYPING", "HIERARCHICAL_TYPING", "EQUALITIES", "NEGATIVE_CONDITIONS"),
    *("DISJUNCTIVE_CONDITIONS", "EXISTENTIAL_CONDITIONS", "UNIVERSAL_CONDITIONS"),
    *("CONDITIONAL_EFFECTS", "FORALL_EFFECTS", "PLAN_LENGTH", "ACTIONS_COST"),
    *("STATIC_FLUENTS_IN_BOOLEAN_ASSIGNMENTS", "FLUENTS_IN_BOOLEAN_ASSIGNMENTS"),
    *("STATIC_FLUENTS_IN_ACTIONS_COST", "INT_NUMBERS_IN_ACTIONS_COST"),
    *("REAL_NUMBERS_IN_ACTIONS_COST", "UNDEFINED_INITIAL_NUMERIC"),
)


class AnytimePlanner(Engine, AnytimePlannerMixin):  # type: ignore[misc]
    """Yields all plans within the bound, cheapest first. With no bound, it yields all plans."""

    def __init__(
        self,
        q: Amount | None = None,
        quality: Amount | None = None,
        k: Amount | None = None,
        memory_limit: int | None = None,
    ) -> None:
        Engine.__init__(self)
        AnytimePlannerMixin.__init__(self)
        self._bound = Bound.of(q, quality, k) or Bound(q=inf)
        self._megabytes = values.budget(None, memory_limit).megabytes

    @property
    def name(self) -> str:
        return "topq"

    @staticmethod
    def supported_kind() -> Any:
        return ProblemKind(_FEATURES)

    @staticmethod
    def supports(problem_kind: Any) -> bool:
        return bool(problem_kind <= AnytimePlanner.supported_kind())

    def _get_solutions(
        self, problem: Any, timeout: float | None = None, output_stream: IO[str] | None = None
    ) -> Iterator[Any]:
        """A result without a plan says why there are none, or why the rest were not found."""
        budget, found = values.budget(timeout or inf, self._megabytes), 0
        try:
            task = api.load(problem)
            most = min(self._bound.k or maxsize, maxsize)
            for plan in islice(_cheapest_first(task, self._bound, budget), most):
                found += 1
                if output_stream:
                    output_stream.write(plan.text())
                steps, metrics = api.to_unified_planning(task, plan), {"cost": decimal(plan.cost)}
                yield PlanGenerationResult(Status.INTERMEDIATE, steps, self.name, metrics)
        except InputError as error:
            yield self._failure(Status.UNSUPPORTED_PROBLEM, str(error))
        except (LimitError, MemoryError) as error:
            is_late = budget.elapsed > budget.seconds
            yield self._failure(Status.TIMEOUT if is_late else Status.MEMOUT, str(error))
        else:
            if not found and self._bound.q in (None, inf):
                yield self._failure(Status.UNSOLVABLE_PROVEN, "the task has no plan")
            elif not found:
                yield self._failure(Status.UNSOLVABLE_INCOMPLETELY, "no plan is within the bound")

    def _failure(self, status: Any, why: str) -> Any:
        messages = [LogMessage(LogLevel.INFO, why)]
        return PlanGenerationResult(status, None, self.name, log_messages=messages)


def _cheapest_first(problem: Problem, bound: Bound, budget: Budget) -> Iterator[Plan]:
    """Each search finds the region of at least twice as many plans as have been yielded.

    A region has all the plans of its highest cost, and so a larger one ranks them alike.
    """
    done = 0
    while True:
        wanted = min(2 * done + 1, bound.k or 2 * done + 1)
        region, _ = CountingRace(problem, replace(bound, k=wanted), budget, None).region()
        product = region.product(Monitor(region.task), region.reach, budget.megabytes)
        for cost, actions in Ranking(product).paths_at(count(done)):
            budget.enforce_time()
            done += 1
            yield Plan(actions, Fraction(cost, region.task.scale))
        if done < wanted:
            return
