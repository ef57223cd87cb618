"""Make one action of the ground actions that share a name.

A plan gives only the name, so the state must decide what the step does. It does if the namesakes
agree wherever two of them apply. Each then gives way to the earlier ones, so that just one applies.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ..model.errors import InputError
from ..model.lifted import LiftedTask
from .mutexes import MutexGroup
from .propositions import Action, GroundFormula, Propositions, join, make_action, negate


def shared_names(lifted: LiftedTask) -> list[str]:
    counts = Counter(schema.name for schema in lifted.schemas)
    return [name for name, count in counts.items() if count > 1]


def namesake_warnings(lifted: LiftedTask) -> list[str]:
    last = {schema.name: schema.place for schema in lifted.schemas}
    return [
        f"{last[name]}: several actions are named {name}, and are read as one"
        for name in shared_names(lifted)
    ]


def check_namesakes(task: Propositions, groups: list[MutexGroup], lifted: LiftedTask) -> None:
    """Refuse the task if a name leaves it open what a step does, or what it costs."""
    if not shared_names(lifted):
        return
    homes = _homes(groups)
    for action, namesakes in _with_earlier_namesakes(task):
        for earlier in namesakes:
            if earlier.cost != action.cost:
                raise _refusal(lifted, action, "differ in cost")
            outcomes = _where_both_apply(earlier, action, homes)
            if outcomes and outcomes[0] != outcomes[1]:
                raise _refusal(lifted, action, "can apply in one state, and differ in effect")


def make_exclusive(
    task: Propositions, groups: list[MutexGroup], lifted: LiftedTask
) -> Propositions:
    if not shared_names(lifted):
        return task
    homes, actions = _homes(groups), []
    for action, namesakes in _with_earlier_namesakes(task):
        overlapping = (x for x in namesakes if _where_both_apply(x, action, homes))
        needs = [_precondition(action), *(negate(_precondition(x)) for x in overlapping)]
        if narrowed := _with_precondition(action, join(True, needs)):
            actions.append(narrowed)
    return replace(task, actions=actions)


def _homes(groups: list[MutexGroup]) -> dict[int, list[MutexGroup]]:
    """The mutex groups of each atom."""
    homes: dict[int, list[MutexGroup]] = defaultdict(list)
    for group in groups:
        for number in group:
            homes[number].append(group)
    return homes


def _with_earlier_namesakes(task: Propositions) -> Iterator[tuple[Action, list[Action]]]:
    by_name: dict[str, list[Action]] = defaultdict(list)
    for action in task.actions:
        yield action, by_name[action.name]
        by_name[action.name].append(action)


def _precondition(action: Action) -> GroundFormula:
    return join(True, [*action.pre, action.rest])


def _with_precondition(action: Action, precondition: GroundFormula) -> Action | None:
    effects = [*((True, literal) for literal in action.effects), *action.conditional]
    return make_action(action.name, precondition, effects, action.cost)


def _where_both_apply(
    one: Action, two: Action, homes: dict[int, list[MutexGroup]]
) -> list[set[int | tuple[GroundFormula, int]]]:
    """What each of the two does there. It is empty if they are known to exclude each other."""
    needed = {*one.pre, *two.pre}
    excluded = [-x for n in needed for group in homes.get(n, ()) for x in group if x != n]
    joint = join(True, [_precondition(one), _precondition(two), *excluded])
    narrowed = (_with_precondition(action, joint) for action in (one, two))
    return [{*action.effects, *action.conditional} for action in narrowed if action]


def _refusal(lifted: LiftedTask, action: Action, difference: str) -> InputError:
    places = [s.place for s in lifted.schemas if s.name == action.name.partition(" ")[0]]
    lines = ", ".join(str(place.line) for place in places)
    return InputError(
        f"two actions are named ({action.name}), but they {difference}",
        places[-1],
        f"a plan could not say which one it takes; rename the schemas on lines {lines} apart",
    )
