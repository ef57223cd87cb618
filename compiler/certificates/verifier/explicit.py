"""Find the region, the states that lie on plans within the bound, by explicit search.

A forward uniform-cost search collects the steps that landmarks do not prune. A backward pass over
those steps then gives each state its cost to the goal.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable
from math import inf

from .landmarks import Landmarks
from .task import Expand, GroundTask, State


def explicit_region(
    task: GroundTask, expand: Expand, bound: float, hints: Landmarks | None
) -> Callable[[State, float], bool]:
    """Return a test of whether a state of the region can reach the goal within a given cost."""
    least_step = min((action.cost for action in task.actions), default=0)
    basic_goal = task.goal.need & ~task.derived
    from_start, queue = {task.init: 0}, [(0, task.init)]
    parents: dict[State, list[tuple[int, State]]] = defaultdict(list)
    goals = []
    while queue:
        cost, state = heapq.heappop(queue)
        if cost > from_start[state]:
            continue
        is_goal, steps = expand(state)
        if is_goal:
            goals.append(state)
        for action, after in steps:
            total = cost + action.cost
            rest: float = least_step if basic_goal & ~after else 0
            if hints:
                rest = max(rest, hints.at_least(after, state), hints.at_least(after, after))
            if total + rest <= bound and rest < inf:
                parents[after].append((action.cost, state))
                if total < from_start.get(after, inf):
                    from_start[after] = total
                    heapq.heappush(queue, (total, after))

    to_goal, queue = dict.fromkeys(goals, 0), sorted((0, state) for state in goals)
    while queue:
        cost, state = heapq.heappop(queue)
        for step, parent in parents.pop(state, ()):
            if cost + step < to_goal.get(parent, inf) and from_start[parent] + cost + step <= bound:
                to_goal[parent] = cost + step
                heapq.heappush(queue, (cost + step, parent))
    return lambda state, allowed: state in to_goal and to_goal[state] <= allowed
