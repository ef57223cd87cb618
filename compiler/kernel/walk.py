"""Follow every step that lies on a plan within the bound, and compare with the listed plans.

Two paths with the same state and memory have the same futures, so only the cheaper one is followed.
"""

from collections.abc import Callable, Iterator
from functools import cache
from math import inf

from .relations import Memory
from .task import Expand, GroundTask, State


def uncovered_plans(
    task: GroundTask,
    expand: Expand,
    letters: dict[str, str],
    relation: Memory,
    bound: float,
    reaches_goal: Callable[[State, float], bool],
) -> Iterator[str]:
    """Yield uncovered plans within the bound: at least one, if there is any.

    `letters` has each action's letter.
    """

    @cache
    def affordable(state: State, cost: int) -> tuple[bool, list[tuple[str, int, State]]]:
        is_goal, steps = expand(state)
        # Without a bound, costs would only make the walk repeat itself.
        priced = [(letters[a.name], cost + a.cost if bound < inf else 0, s) for a, s in steps]
        return is_goal, [step for step in priced if reaches_goal(step[2], bound - step[1])]

    cheapest = {(task.init, relation.start): 0}
    stack = [(task.init, relation.start, 0, "")] if bound >= 0 else []
    while stack:
        state, memory, cost, path = stack.pop()
        if cost > cheapest[state, memory]:
            continue
        is_goal, steps = affordable(state, cost)
        if is_goal and not relation.covered(memory):
            yield path
        for letter, total, after in steps:
            grown = relation.step(memory, letter, after)
            if grown is not None and total < cheapest.get((after, grown), inf):
                cheapest[after, grown] = total
                stack.append((after, grown, total, path + letter))
