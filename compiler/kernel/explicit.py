"""Find the region, the states that lie on plans within the bound, one state at a time.

A uniform-cost search collects the steps that no lower bound prunes. This serves where each state
needs work of its own, for landmarks or a stubborn set, and where layers would be too thin to pay.
"""

import heapq
from collections.abc import Callable
from math import inf
from typing import TypeAlias

from .graph import SearchGraph
from .task import AtomSet, Expand, GroundTask, State

Pruning: TypeAlias = Callable[[State, State, float], bool]
"""Given a state, its parent and a cost, it may say that the state reaches no goal within that cost.
False is always a safe answer."""


class ExplicitSearch(SearchGraph):
    def __init__(self, task: GroundTask, expand: Expand, prunes: Pruning | None) -> None:
        super().__init__(task)
        self.expand, self._prunes, self._queue = expand, prunes, [(0, task.init)]
        self._least_step = min((action.cost for action in task.actions), default=0)

    @property
    def next_level(self) -> float:
        """All states that are cheaper to reach than this have been expanded."""
        return self._queue[0][0] if self._queue else inf

    def is_done(self, bound: float) -> bool:
        return not self._queue or self.next_level > bound

    def advance(self, bound: float) -> None:
        """Expand the states of the next level. The bound must not rise from call to call."""
        queue, from_start, prunes = self._queue, self.from_start, self._prunes
        basic_goal, level = self.task.goal.need & ~self.task.derived, self.next_level
        while queue and queue[0][0] == level:
            cost, state = heapq.heappop(queue)
            if cost > from_start[state]:
                continue
            is_goal, steps = self.expand(state)
            if is_goal:
                self.goals.append(state)
            for action, after in steps:
                total = cost + action.cost
                if total + (self._least_step if basic_goal & ~after else 0) > bound:
                    continue
                if prunes and prunes(after, state, bound - total):
                    continue
                self.parents[after].append((action, state))
                if total < from_start.get(after, inf):
                    from_start[after] = total
                    heapq.heappush(queue, (total, after))

    def finish(self, bound: float) -> "ExplicitSearch":
        while not self.is_done(bound):
            self.advance(bound)
        return self


def outside_of(to_goal: dict[State, int], atoms: AtomSet = -1) -> Pruning:
    """Prune by a region that is already known. A state is looked up by these of its atoms."""
    return lambda state, _, allowed: (left := to_goal.get(state & atoms)) is None or left > allowed
