"""Validate listed plans by replaying each on the task."""

from collections.abc import Iterable, Sequence
from functools import cached_property, reduce
from itertools import accumulate
from operator import getitem
from typing import Any, NamedTuple

from ..model.errors import InputError, Place
from ..model.plans import Plan, PlanList, Word, decimal
from ..model.problem import Problem
from ..model.space import State
from .diagnosis import why_inapplicable, why_no_goal

_WARNINGS_SHOWN = 3


class Fault(NamedTuple):
    """What is wrong with the plan at `position` in the list. Steps count from 1."""

    position: int
    step: int
    place: Place
    cause: str
    hint: str = ""
    kind: str = "invalid"


class _StuckError(Exception):
    pass


class _Vertex(dict[str, Any]):
    """A state, as the map from letters to the next ones. A replay is then only look-ups."""

    __slots__ = ("is_goal", "owner", "state")
    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__

    def __init__(self, owner: "PlanSet", state: State) -> None:
        self.owner, self.state = owner, state
        self.is_goal = owner.problem.space.is_goal(state)

    def __missing__(self, letter: str) -> "_Vertex":
        action = self.owner.action(letter)
        step = None if action is None else self.owner.problem.space.take(self.state, action)
        if step is None:
            raise _StuckError
        self[letter] = vertex = self.owner.vertex(step[1])
        return vertex


class _Prices(dict[str, int]):
    def __init__(self, owner: "PlanSet") -> None:
        self.owner = owner

    def __missing__(self, letter: str) -> int:
        operator = min(self.owner.letters_by_operator(letter))
        return self.setdefault(letter, self.owner.problem.task.operators[operator].cost)


class PlanSet:
    """The listed plans, each once, sorted into the valid ones and the faults.

    `positions` has the place of each distinct plan in the list, and `costs` the valid plans.
    """

    def __init__(self, problem: Problem, listed: PlanList) -> None:
        self.problem, self.listed, self.alphabet = problem, listed, listed.alphabet
        self._vertices: dict[State, _Vertex] = {}
        self._plans: dict[Word, Plan] = {}
        self._root = self.vertex(problem.space.initial)
        words = listed.words
        self.positions = dict(zip(reversed(words), range(len(words) - 1, -1, -1)))
        distinct = words if len(self.positions) == len(words) else list(dict.fromkeys(words))
        valid, self.faults = self._replay(distinct)
        self._prices = _Prices(self)
        unit = all(op.cost == 1 for op in problem.task.operators)
        self.costs = dict(zip(valid, map(len if unit else self.cost, valid)))

    def vertex(self, state: State) -> _Vertex:
        if state not in self._vertices:
            self._vertices[state] = _Vertex(self, state)
        return self._vertices[state]

    def action(self, letter: str) -> int | None:
        return self.problem.action_ids.get(self.alphabet.names[letter])

    def letters_by_operator(self, letters: Iterable[str]) -> dict[int, str]:
        operators_of = self.problem.space.operators_of
        known = [(letter, self.action(letter)) for letter in sorted(letters)]
        return {op: x for x, action in known if action is not None for op in operators_of[action]}

    def is_plan(self, word: Word) -> bool:
        try:
            return bool(reduce(getitem, word, self._root).is_goal)
        except _StuckError:
            return False

    def states(self, word: Word) -> list[State]:
        return [vertex.state for vertex in accumulate(word, getitem, initial=self._root)]

    def cost(self, word: Word) -> int:
        return sum(map(self._prices.__getitem__, word))

    def plan(self, word: Word) -> Plan:
        return Plan(
            self.alphabet.spell(word),
            self.problem.task.user_cost(self.cost(word)),
            lambda: tuple(map(self.problem.space.atoms, self.states(word))),
        )

    def remembered(self, word: Word) -> Plan:
        """The same as `plan`, for plans that are compared again and again."""
        if word not in self._plans:
            self._plans[word] = self.plan(word)
        return self._plans[word]

    def place(self, word: Word, step: int = 0) -> Place:
        return self.listed.place(self.positions[word], step)

    def refuse_faults(self, more_faults: Iterable[Fault] = ()) -> None:
        """Raise the first fault, for work that cannot go on with any."""
        faults = sorted([*self.faults, *more_faults])
        if faults:
            more = f"faulty plans after this one: {len(faults) - 1:,}" if faults[1:] else ""
            hint = "\n  ".join(filter(None, [faults[0].hint, more]))
            raise InputError(faults[0].cause, faults[0].place, hint)

    def _replay(self, words: Sequence[Word]) -> tuple[Sequence[Word], list[Fault]]:
        root = self._root
        try:
            if all([reduce(getitem, word, root).is_goal for word in words]):
                return words, []
        except _StuckError:
            pass
        valid = {word: None for word in words if self.is_plan(word)}
        return list(valid), [self._fault(word) for word in words if word not in valid]

    def _fault(self, word: Word) -> Fault:
        names, trail = self.alphabet.spell(word), [self._root]
        position = self.positions[word]
        for step, letter in enumerate(word, 1):
            try:
                trail.append(trail[-1][letter])
            except _StuckError:
                states = [vertex.state for vertex in trail]
                why = why_inapplicable(self.problem, names[:step], states)
                return Fault(position, step, self.place(word, step), *why)
        why = why_no_goal(self.problem, names, [vertex.state for vertex in trail])
        return Fault(position, len(word), self.place(word, len(word)), *why)

    @cached_property
    def loops(self) -> dict[Word, Fault]:
        """The valid plans that visit a state twice."""
        root, found = self._root, {}
        for word in self.costs if self._has_cycle() else ():
            if len(set(accumulate(word, getitem, initial=root))) <= len(word):
                first: dict[State, int] = {}
                step, since = next(
                    (at, first[state])
                    for at, state in enumerate(self.states(word))
                    if first.setdefault(state, at) != at
                )
                there = f"the state after step {since}" if since else "the initial state"
                action = self.alphabet.names[word[step - 1]]
                cause = f"the plan has a loop: ({action}) at step {step} returns to {there}"
                place = self.place(word, step)
                found[word] = Fault(self.positions[word], step, place, cause, kind="loop")
        return found

    def _has_cycle(self) -> bool:
        entries = dict.fromkeys(self._vertices.values(), 0)
        for vertex in self._vertices.values():
            for after in vertex.values():
                entries[after] += 1
        free = [vertex for vertex, count in entries.items() if not count]
        for vertex in free:
            for after in vertex.values():
                entries[after] -= 1
                if not entries[after]:
                    free.append(after)
        return len(free) < len(entries)

    @cached_property
    def warnings(self) -> list[str]:
        listed, scale = self.listed, self.problem.task.scale
        repeats = []
        if len(self.positions) < len(listed.words):
            repeats = [at for at, word in enumerate(listed.words) if self.positions[word] != at]
        true_costs = list(map(self.costs.get, listed.words))
        misstated = []
        if scale != 1 or true_costs != listed.stated_costs:
            misstated = [
                at
                for at, (stated, cost) in enumerate(zip(listed.stated_costs, true_costs))
                if stated is not None and cost is not None
                if stated != cost / scale and stated * scale != cost
            ]
        warnings = list(listed.warnings)
        for at in repeats[:_WARNINGS_SHOWN]:
            first = self.place(listed.words[at])
            warnings.append(f"{listed.place(at)} repeats {first}, and counts once")
        for at in misstated[:_WARNINGS_SHOWN]:
            stated, true = listed.stated_costs[at] or 0, self.plan(listed.words[at]).cost
            warnings.append(
                f"{listed.place(at)} states the cost {decimal(stated)}, but costs {decimal(true)}"
            )
        for found, what in ((repeats, "are repeats"), (misstated, "state a wrong cost")):
            if len(found) > _WARNINGS_SHOWN:
                warnings.append(f"{len(found) - _WARNINGS_SHOWN:,} more plans {what}")
        return warnings
