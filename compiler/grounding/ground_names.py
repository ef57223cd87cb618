"""Restore the task's action names in plans from planners that rename actions as they ground.

Such planners write `(walk home park)` as `(walk_home_park)`, and may append a step of their own.
"""

from collections import defaultdict

from ..model.errors import InputError
from ..model.plans import PlanList
from ..model.problem import Problem

_SEPARATORS = ("_", "-", "__")
_GOAL_STEP = "reach-goal"
"""FF and its descendants append this action where the goal is not a conjunction."""


def split_ground_names(problem: Problem, listed: PlanList) -> None:
    """Rewrite the listed plans with the task's own action names."""
    # If some names still have spaces, the planner did not join names, and a final `reach-goal`
    # cannot be a joined form of the user's action (reach goal).
    if any(" " in name for name in listed.alphabet.names.values()):
        _drop_goal_steps(problem, listed)
    _respell(problem, listed)
    _drop_goal_steps(problem, listed)


def _drop_goal_steps(problem: Problem, listed: PlanList) -> None:
    if (letter := listed.alphabet.get(_GOAL_STEP)) is None:
        return
    if problem.lifted:
        names = {schema.name for schema in problem.lifted.schemas}
    else:
        names = {action.partition(" ")[0] for action in problem.grounded.whole.actions}
    if _GOAL_STEP not in names:
        listed.words[:] = [
            w[:-1] if w.endswith(letter) and w.count(letter) == 1 else w for w in listed.words
        ]


def _respell(problem: Problem, listed: PlanList) -> None:
    """Replace each unknown name that is the joined form of exactly one action by that action."""
    alphabet = listed.alphabet
    unknown = [x for x in alphabet.names.values() if " " not in x and x not in problem.action_ids]
    if not unknown:
        return
    actions = problem.grounded.whole.actions
    schemas = problem.lifted.schemas if problem.lifted else ()
    taken = {*actions, *(schema.name for schema in schemas)}
    meanings: dict[str, set[str]] = defaultdict(set)
    for action in actions:
        for separator in _SEPARATORS:
            meanings[action.replace(" ", separator)].add(action)
    respelled = {}
    for name in unknown:
        found = [] if name in taken else sorted(meanings[name])
        if found and not any(alphabet[name] in word for word in listed.words):
            continue
        if len(found) > 1:
            position = next(at for at, word in enumerate(listed.words) if alphabet[name] in word)
            place = listed.place(position, listed.words[position].index(alphabet[name]) + 1)
            cause = f"({name}) could mean ({found[0]}) or ({found[1]})"
            raise InputError(cause, place, "write the action with spaces")
        if found:
            respelled[name] = found[0]
    if respelled:
        table = {ord(alphabet[name]): alphabet[action] for name, action in respelled.items()}
        listed.words[:] = [word.translate(table) for word in listed.words]
        name, action = next(iter(respelled.items()))
        listed.warnings.append(f"ground names are split into words: ({name}) is read as ({action})")
