"""Plans that differ little from a given one: they leave it, and come back a few steps later.

Coming back to an earlier state makes a loop. Coming back to a later one makes a reordering, a
shortcut or another way round. Nothing here knows the relation.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..grounding.replay import PlanSet
from ..model.plans import Word
from ..model.space import State

_SHORT_PLAN = 14
"""Steps that the picture shows at first. A detour near the end of such a plan adds the fewest
states to it, while that of a longer plan must be near the start to be seen."""

_EXITS, _STATES_PER_EXIT = 12, 120
"""Where the plan is left, and how far to look from there. It is about three steps in gripper."""

_OPERATOR_TESTS = 4_000_000
"""For all states together. A large task gets fewer states, and so takes a second at most."""

_LEAST_STATES, _SUCCESSORS = 4, 500

_SWAPS = 150
"""Swapping two steps needs no search, so it is tried further along a long plan."""


class Detour(NamedTuple):
    """It leaves the plan after `leaves` steps, takes `steps`, and goes on from step `rejoins`."""

    leaves: int
    steps: Word
    rejoins: int
    has_no_op: bool

    @property
    def is_loop(self) -> bool:
        return self.rejoins <= self.leaves

    def of(self, plan: Word) -> Word:
        return plan[: self.leaves] + self.steps + plan[self.rejoins :]


def detours(plans: PlanSet, plan: Word) -> list[Detour]:
    """The plainest first: no-ops teach least, and short detours most."""
    states, task = plans.states(plan), plans.problem.task
    on_plan = {state: at for at, state in enumerate(states)}
    short = len(plan) <= _SHORT_PLAN
    places = [*reversed(range(len(plan))), len(plan)] if short else range(len(plan))[:_SWAPS]
    exits = places if short else places[:_EXITS]
    size = len(task.operators) + len(task.variables) + 10 * len(task.axioms) + 1
    room = max(_LEAST_STATES, min(_STATES_PER_EXIT, _OPERATOR_TESTS // size // len(exits)))
    found = [x for at in exits for x in _leaving(plans, plan, at, states[at], on_plan, room)]
    found += filter(lambda x: plans.is_plan(x.of(plan)), (_swap(plan, at) for at in places))
    changing = (
        x for x in dict.fromkeys(found) if x.steps != plan[x.leaves : x.rejoins] or x.is_loop
    )
    return sorted(changing, key=lambda x: (x.has_no_op, _size(x), places.index(x.leaves)))


def _size(detour: Detour) -> int:
    """The steps that it adds. One that goes back along the plan takes those steps again."""
    return len(detour.steps) + max(0, detour.leaves - detour.rejoins)


def _swap(plan: Word, at: int) -> Detour:
    """Where a state has very many successors, the search would not get this far."""
    return Detour(at, plan[at : at + 2][::-1], at + 2, False)


def _leaving(
    plans: PlanSet, plan: Word, at: int, start: State, on_plan: dict[State, int], room: int
) -> Iterator[Detour]:
    """Breadth first, through at most `room` states that are not on the plan."""
    space = plans.problem.space
    queue, seen = [(start, "")], {start}
    for state, path in queue:
        for operator, after in space.successors(state)[:_SUCCESSORS]:
            steps = path + plans.alphabet[space.task.actions[space.task.operators[operator].action]]
            if after in on_plan:
                yield Detour(at, steps, on_plan[after], after == state)
            elif after not in seen and len(queue) < room:
                seen.add(after)
                queue.append((after, steps))
                if space.is_goal(after):
                    yield Detour(at, steps, len(plan), False)
