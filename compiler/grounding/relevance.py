"""The part of a PDDL task that top-k planners see.

An atom is relevant if the goal reads it, or an action or axiom that changes a relevant atom does.
Fast Downward's translator, which these planners run first, keeps that much and more: all the
atoms that it happens to put into one variable with a relevant one. That choice cannot be foreseen.
So before anything but a plain no-op is left out, the translator is asked what it keeps.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace

from .mutexes import Group
from .propositions import Action, Condition, Propositions, literals_in
from .translator import Kept


def relevant_propositions(
    task: Propositions, groups: list[Group], no_ops: Collection[str], ask: Callable[[], Kept | None]
) -> Propositions:
    """`no_ops` are the actions that the translator is sure to drop, and `ask` asks it."""
    part = _closure(task)
    acting = sum(action.name not in no_ops for action in task.actions)
    if len(part.actions) == acting and _basic_atoms(part) == _basic_atoms(task):
        return part
    kept = ask()
    if kept is None:
        # No planner reads this task, so any variables that it might have had will do.
        return _closure(task, companions=groups)
    atoms = [number for number, atom in task.atoms.items() if atom in kept.atoms]
    actions = [action for action in task.actions if action.name in kept.actions]
    return _closure(task, atoms, actions)


def _basic_atoms(task: Propositions) -> int:
    return len(task.atoms) - len(task.definitions)


def _closure(
    task: Propositions,
    atoms: Iterable[int] = (),
    actions: Iterable[Action] = (),
    companions: Iterable[Group] = (),
) -> Propositions:
    """The least part with the goal, these atoms and these actions. Companions stay together."""
    changers: dict[int, list[Action]] = defaultdict(list)
    reads: dict[int, list[int]] = defaultdict(list)
    namesakes: dict[str, list[Action]] = defaultdict(list)
    for action in task.actions:
        namesakes[action.name].append(action)
        for literal in action.effects:
            changers[abs(literal)].append(action)
        for when, literal in action.conditional:
            changers[abs(literal)].append(action)
            reads[abs(literal)] += _atoms_in(when)
    for number, body in task.definitions.items():
        reads[number] += _atoms_in(body)
    for group in companions:
        for number, following in zip(group, group[1:] + group[:1]):
            reads[number].append(following)

    relevant: set[int] = set()
    useful: set[str] = set()
    waiting = [*_atoms_in(task.goal), *atoms]

    def admit(candidates: Iterable[Action]) -> None:
        for action in candidates:
            if action.name not in useful:
                useful.add(action.name)
                for way in namesakes[action.name]:
                    waiting.extend(map(abs, way.pre))
                    waiting.extend(_atoms_in(way.rest))

    admit(actions)
    while waiting:
        number = waiting.pop()
        if number in task.atoms and number not in relevant:
            relevant.add(number)
            waiting += reads[number]
            admit(changers[number])
    return _restrict(task, relevant, useful)


def _atoms_in(condition: Condition) -> Iterable[int]:
    return map(abs, literals_in(condition))


def _restrict(task: Propositions, atoms: set[int], names: set[str]) -> Propositions:
    actions = [action for action in task.actions if action.name in names]
    if len(atoms) == len(task.atoms):
        return replace(task, actions=actions)
    return Propositions(
        {number: atom for number, atom in task.atoms.items() if number in atoms},
        task.init & atoms,
        task.goal,
        [
            action._replace(
                effects=tuple([x for x in action.effects if abs(x) in atoms]),
                conditional=tuple([pair for pair in action.conditional if abs(pair[1]) in atoms]),
            )
            for action in actions
        ],
        {number: body for number, body in task.definitions.items() if number in atoms},
    )
