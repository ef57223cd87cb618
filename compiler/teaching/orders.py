"""For the encoding `stubborn`: which orders of a listed plan were left out, and why."""

from collections.abc import Iterator
from typing import NamedTuple

from ..model.plans import Word
from ..model.space import State
from ..monitors.compilation import Compilation
from ..monitors.stubborn import StubbornSets

_ACTIONS_SHOWN = 4


class Postponement(NamedTuple):
    """Before `step` of a plan, the `first` actions may be taken, and the `later` ones must wait."""

    step: int
    first: str
    later: str


def postponements(compilation: Compilation, plan: Word | None) -> Iterator[Postponement]:
    """Those along the order of the plan that follows the stubborn sets."""
    stubborn = compilation.encoded.stubborn
    if stubborn is None or plan is None:
        return
    states = stubborn.states_of_reordering(compilation.question.plans.operators(plan))
    for step, state in enumerate(states, 1):
        first, later = _first_and_later(stubborn, state)
        if later:
            yield Postponement(step, _enumerated(first), _enumerated(later))


def why_postponed(compilation: Compilation, state: State, action: str) -> str:
    """Why the action may not be taken in this state, if a stubborn set is the reason."""
    stubborn = compilation.encoded.stubborn
    first, later = _first_and_later(stubborn, state) if stubborn else ([], [])
    if action not in later:
        return ""
    return (
        f"Here only {_enumerated(first)} may go first, and ({action}) must wait. Every plan from "
        "this state can be reordered in that way, so this order is left out."
    )


def _first_and_later(stubborn: StubbornSets, state: State) -> tuple[list[str], list[str]]:
    task, allowed = stubborn.space.task, dict(stubborn.successors(state))
    names = {
        op: task.actions[task.operators[op].action] for op, _ in stubborn.space.successors(state)
    }
    return [names[op] for op in allowed], [names[op] for op in names if op not in allowed]


def _enumerated(actions: list[str]) -> str:
    shown = ", ".join(f"({action})" for action in actions[:_ACTIONS_SHOWN])
    more = len(actions) - _ACTIONS_SHOWN
    return f"{shown} and {more:,} more" if more > 0 else shown or "no action"
