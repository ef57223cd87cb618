"""The states and steps that an explicit search has found."""

import heapq
from collections import defaultdict
from collections.abc import Callable
from math import inf

from .task import GroundAction, GroundTask, State


class SearchGraph:
    """`from_start` has each state's least cost, and `parents` the steps into it."""

    def __init__(self, task: GroundTask) -> None:
        self.task, self.from_start = task, {task.init: 0}
        self.parents: dict[State, list[tuple[GroundAction, State]]] = defaultdict(list)
        self.goals: list[State] = []

    def costs_to_goal(self, bound: float) -> dict[State, int]:
        """Each state of the region with its cost to the goal. The search must be done."""
        to_goal = {state: 0 for state in self.goals if self.from_start[state] <= bound}
        queue = sorted((0, state) for state in to_goal)
        while queue:
            cost, state = heapq.heappop(queue)
            for action, parent in self.parents[state] if cost == to_goal[state] else ():
                total = cost + action.cost
                if total < to_goal.get(parent, inf) and self.from_start[parent] + total <= bound:
                    to_goal[parent] = total
                    heapq.heappush(queue, (total, parent))
        return to_goal

    def region(self, bound: float) -> Callable[[State, float], bool]:
        """Return a test of whether a state of the region can reach the goal within a given cost."""
        to_goal = self.costs_to_goal(bound)
        return lambda state, allowed: state in to_goal and to_goal[state] <= allowed
