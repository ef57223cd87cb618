"""The task that a proof is about: helve's STRIPS format, and the same made from a SAS task."""

from collections.abc import Iterator
from typing import NamedTuple

from ...model.task import Task


class RejectedError(Exception):
    """The proof does not show what it should."""


class Action(NamedTuple):
    cost: int
    pre: frozenset[int]
    add: frozenset[int]
    delete: frozenset[int]


class Strips(NamedTuple):
    atoms: int
    init: frozenset[int]
    goal: frozenset[int]
    actions: tuple[Action, ...]


def natural(word: str, below: float = 1 << 32) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 11 and int(word) < below):
        raise RejectedError(f"expected a number below {below}, not {word[:40]!r}")
    return int(word)


def strips_of(task: Task) -> Strips:
    """One atom for each fact. An effect adds its value and deletes the variable's others."""
    if task.axioms or any(op.conditional or op.test is not True for op in task.operators):
        raise RejectedError("the proof format has no conditional effects or axioms")
    facts = [(var, x) for var, v in enumerate(task.variables) for x in range(len(v.values))]
    atom = {fact: number for number, fact in enumerate(facts)}
    of_var = [[atom[var, x] for x in range(len(v.values))] for var, v in enumerate(task.variables)]
    actions = []
    for op in task.operators:
        add = frozenset(atom[fact] for fact in op.effects)
        delete = frozenset().union(*(of_var[var] for var, _ in op.effects)) - add
        actions.append(Action(op.cost, frozenset(atom[fact] for fact in op.pre), add, delete))
    init, goal = (frozenset(atom[f] for f in cube) for cube in (enumerate(task.init), task.goal))
    return Strips(len(facts), init, goal, tuple(actions))


def parse_strips(text: str) -> Strips:
    every = list(map(str.strip, text.split("\n")))
    lines = iter(every)

    def take(prefix: str = "") -> str:
        line = next(lines, None)
        if line is None or not line.startswith(prefix):
            raise RejectedError(f"expected {prefix or 'more lines'}")
        return line[len(prefix) :].strip()

    def until(end: str) -> Iterator[str]:
        return iter(take, end)

    try:
        atoms = natural(take("begin_atoms:"))
        for _ in range(atoms):
            take()
        take("end_atoms")
        take("begin_init")
        init = frozenset(natural(word, atoms) for word in until("end_init"))
        take("begin_goal")
        goal = frozenset(natural(word, atoms) for word in until("end_goal"))
        known = {
            f"{w}:{n}": (k, n) for k, w in enumerate(("PRE", "ADD", "DEL")) for n in range(atoms)
        }
        actions = []
        for _ in range(natural(take("begin_actions:"))):
            take("begin_action")
            take()
            cost = natural(take("cost:"))
            parts: tuple[list[int], ...] = ([], [], [])
            for line in iter(lines.__next__, "end_action"):
                if line not in known:
                    raise RejectedError("expected PRE:, ADD: or DEL: and an atom's number")
                kind, atom = known[line]
                parts[kind].append(atom)
            pre, add, delete = map(frozenset, parts)
            actions.append(Action(cost, pre, add, delete - add))
        take("end_actions")
    except RejectedError as error:
        at = len(every) - len(list(lines))
        raise RejectedError(f"line {at} of the task: {error}") from None
    return Strips(atoms, init, goal, tuple(actions))
