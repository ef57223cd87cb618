"""Drop the actions that can never apply, and the atoms that can never change."""

from collections import defaultdict
from dataclasses import replace

from .propositions import Action, Condition, Join, Propositions, assume, join, make_action


def prune(task: Propositions) -> Propositions:
    reached, applicable = _explore(task)
    reached -= _underivable(task, reached)
    fixed = {literal for literal in reached if -literal not in reached}
    if not fixed:
        return replace(task, actions=applicable)
    simplified = (_simplify(action, fixed) for action in applicable)
    return Propositions(
        {n: atom for n, atom in task.atoms.items() if n not in fixed and -n not in fixed},
        task.init - fixed,
        assume(task.goal, fixed),
        [action for action in simplified if action],
        {n: assume(body, fixed) for n, body in task.definitions.items() if n in reached},
    )


def _explore(task: Propositions) -> tuple[set[int], list[Action]]:
    """The literals and actions within reach if a literal, once true, stayed true."""
    reached = {number if number in task.init else -number for number in task.atoms}
    reached.update(task.definitions)
    waiting: dict[int, list[Action]] = defaultdict(list)
    ready = list(task.actions)
    while ready:
        action = ready.pop()
        for literal in action.pre:
            if literal not in reached:
                waiting[literal].append(action)
                break
        else:
            for literal in (*action.effects, *[literal for _, literal in action.conditional]):
                if literal not in reached:
                    reached.add(literal)
                    ready += waiting.pop(literal, ())
    if not waiting:
        return reached, task.actions
    return reached, [action for action in task.actions if reached.issuperset(action.pre)]


def _underivable(task: Propositions, reached: set[int]) -> set[int]:
    """The derived atoms that the literals within reach cannot derive."""
    pending = set(task.definitions)

    def possible(body: Condition) -> bool:
        if isinstance(body, Join):
            return (all if body.conjunctive else any)(map(possible, body.parts))
        return body if isinstance(body, bool) else body in reached and body not in pending

    while derived := {number for number in pending if possible(task.definitions[number])}:
        pending -= derived
    return pending


def _simplify(action: Action, fixed: set[int]) -> Action | None:
    if any(-literal in fixed for literal in action.pre):
        return None
    if action.rest is True and not action.conditional:
        if fixed.isdisjoint(action.pre) and fixed.isdisjoint(action.effects):
            return action
        return action._replace(
            pre=tuple([literal for literal in action.pre if literal not in fixed]),
            effects=tuple([literal for literal in action.effects if literal not in fixed]),
        )
    effects = [*((True, literal) for literal in action.effects), *action.conditional]
    return make_action(
        action.name,
        assume(join(True, [*action.pre, action.rest]), fixed),
        [(assume(when, fixed), literal) for when, literal in effects if literal not in fixed],
        action.cost,
    )
