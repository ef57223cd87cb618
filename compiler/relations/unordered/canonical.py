"""Choose one order of a plan's actions that depends on nothing but those actions."""

from collections.abc import Callable

from ...grounding.replay import PlanSet
from ...model.plans import Word
from ...monitors.stubborn import StubbornSets


def first_reordering(
    plans: PlanSet, word: Word, stubborn: StubbornSets, keeps_order: Callable[[str], bool]
) -> Word:
    """Of the valid reorderings that follow the stubborn sets, the first as in a dictionary."""
    space, names = stubborn.space, plans.alphabet.spell(word)
    free = tuple(sorted(name for name in names if not keeps_order(name)))
    stack = [(space.initial, free, tuple(filter(keeps_order, names)), "")]
    seen = set()
    while True:
        state, free, fixed, taken = stack.pop()
        if not (free or fixed) and space.is_goal(state):
            return taken
        if (state, free, fixed) in seen:
            continue
        seen.add((state, free, fixed))
        steps = (
            (space.task.operators[op].action, after) for op, after in stubborn.successors(state)
        )
        for name, after in sorted(((space.task.actions[x], y) for x, y in steps), reverse=True):
            if fixed[:1] == (name,):
                stack.append((after, free, fixed[1:], taken + plans.alphabet[name]))
            elif name in free:
                rest = free[: (at := free.index(name))] + free[at + 1 :]
                stack.append((after, rest, fixed, taken + plans.alphabet[name]))
