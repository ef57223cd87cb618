"""The verifier's three ways to find the region, made to go on step by step under one interface."""

from abc import ABC, abstractmethod
from dataclasses import replace
from math import gcd, inf

from ..kernel.counts import ExplicitCounter, PlanCounter
from ..kernel.explicit import ExplicitSearch
from ..kernel.hints import Hints
from ..kernel.invariants import Mutexes
from ..kernel.names import one_step_per_name
from ..kernel.tally import counter_of
from ..kernel.task import GroundTask, State
from .cuts import LandmarkFinder
from .finder import encode, landmark_certificate

_LEAST_RISE = 1 / 50
"""Iterative deepening raises its bound by at least this fraction, or fine costs would stall it."""


class RegionSearch(ABC):
    """`limit` is the highest cost that may still matter. It never rises from call to call."""

    @abstractmethod
    def is_done(self, limit: float) -> bool: ...

    @abstractmethod
    def advance(self, limit: float) -> float:
        """Search a little further, and return a cost up to which counting is now cheap."""

    @abstractmethod
    def counter(self, bound: float) -> PlanCounter:
        """The bound is a limit for which the search is done, or at most what `advance` returned."""

    @abstractmethod
    def certificate(self) -> bytes:
        """The hints with which the verifier can repeat the search."""


class BlindRegionSearch(RegionSearch):
    def __init__(self, task: GroundTask, hints: Hints) -> None:
        self._search, self._hints = ExplicitSearch(task, one_step_per_name(task), None), hints

    def is_done(self, limit: float) -> bool:
        return self._search.is_done(limit)

    def advance(self, limit: float) -> float:
        level = self._search.next_level
        self._search.advance(limit)
        return level

    def counter(self, bound: float) -> PlanCounter:
        return ExplicitCounter(self._search, bound)

    def certificate(self) -> bytes:
        return encode(self._hints)


class LandmarkRegionSearch(RegionSearch):
    """Landmarks prune only under a bound. Until that is `settled`, it is found by deepening."""

    def __init__(self, task: GroundTask, hints: Hints, settled: bool, by_quality: bool) -> None:
        self._task, self._hints, self._finder = task, hints, LandmarkFinder(task)
        self._settled, self._by_quality = settled, by_quality
        self._unit = gcd(*(action.cost for action in task.actions)) or 1
        self._next: float = self._finder.at_least(task.init, task.init, inf)
        self._reach: float = -1
        self._search = ExplicitSearch(task, task.expand, None)

    def is_done(self, limit: float) -> bool:
        return self._reach >= limit

    def advance(self, limit: float) -> float:
        settled = self._settled or (self._by_quality and limit < inf)
        bound, least_excess = limit if settled else min(self._next, limit), inf

        def prunes(state: State, parent: State, allowed: float) -> bool:
            nonlocal least_excess
            estimate = self._finder.at_least(state, parent, allowed)
            if allowed < estimate < allowed + least_excess:
                least_excess = estimate - allowed
            return estimate > allowed or estimate == inf

        self._search = ExplicitSearch(self._task, one_step_per_name(self._task), prunes)
        self._search.finish(bound)
        if bound < inf:
            rise = self._unit if least_excess == inf else least_excess
            self._next = bound + int(max(rise, bound * _LEAST_RISE))
        self._reach = bound
        return bound

    def counter(self, bound: float) -> PlanCounter:
        return ExplicitCounter(self._search, bound)

    def certificate(self) -> bytes:
        return landmark_certificate(self._hints, self._finder)


class SymbolicRegionSearch(RegionSearch):
    def __init__(
        self, task: GroundTask, hints: Hints, mutexes: Mutexes, megabytes: int, by_action: bool
    ) -> None:
        from ..kernel.diagrams import Diagrams
        from ..kernel.symbolic import SymbolicSearch

        self._hints, self._by_action = replace(hints, method="both"), by_action
        self._search = SymbolicSearch(Diagrams(task, hints.variables, mutexes, megabytes), "both")

    def is_done(self, limit: float) -> bool:
        return self._search.is_done(limit)

    def advance(self, limit: float) -> float:
        self._search.advance()
        frontiers = self._search.ahead, self._search.behind
        return sum(frontier.levels[-1] for frontier in frontiers if frontier.levels)

    def counter(self, bound: float) -> PlanCounter:
        return counter_of(self._search, bound, self._by_action)

    def certificate(self) -> bytes:
        return encode(self._hints)
