"""Get many plans from one planner call: every path through the states that are known so far.

The known states are those of the plans found, and their surroundings. That takes in reorderings,
shortcuts and detours. Nothing here is trusted: a planner still has to say when nothing is missing.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count
from math import inf

from ..grounding.replay import PlanSet
from ..model.claims import Relation
from ..model.plans import Word
from ..model.space import State
from ..planners.processes import Budget
from ..relations.dominance import CONTAINMENT

_STEP_BITS = 24
_LEAST_GROWTH = 1_500
_MAX_STATES = 400_000
_Edges = dict[State, list[tuple[int, State]]]


class Region:
    """Distances are costs shifted left, plus the number of steps, so that no step is free."""

    def __init__(self, plans: PlanSet, budget: Budget) -> None:
        self.plans, self.space, self.budget = plans, plans.problem.space, budget
        self._weights = [(op.cost << _STEP_BITS) + 1 for op in self.space.task.operators]
        self._known: dict[State, None] = {self.space.initial: None}
        self._to_goal: dict[State, int] = {}
        self._from_start: dict[State, int] = {}
        self._edges: _Edges = {}

    def add(self, words: Iterable[Word]) -> None:
        for word in words:
            self._known.update(dict.fromkeys(self.plans.states(word)))
        self._measure()

    def grow(self, threshold: float) -> None:
        """Look around the states that lie on plans within the threshold, while that finds more."""
        room = min(max(_LEAST_GROWTH, len(self._known)), _MAX_STATES - len(self._known))
        useful = self._useful(threshold)
        for share in (8, 8, 4, 2):
            self._surround(useful, threshold, room // share)
            self._measure()
            useful = self._useful(threshold)

    def _useful(self, threshold: float) -> list[State]:
        ends = self._to_goal
        return [
            state
            for state, far in self._from_start.items()
            if state in ends and (far + ends[state]) >> _STEP_BITS <= threshold
        ]

    def _surround(self, useful: list[State], threshold: float, room: int) -> None:
        queue = [(state, self._from_start[state]) for state in useful]
        seen, known, weights = set(useful), self._known, self._weights
        limit = len(known) + room
        for state, far in queue:
            if len(known) >= limit:
                return
            for operator, after in self.space.successors(state):
                if (
                    after not in seen
                    and (total := far + weights[operator]) >> _STEP_BITS <= threshold
                ):
                    seen.add(after)
                    known[after] = None
                    queue.append((after, self._from_start.get(after, total)))

    def _measure(self) -> None:
        self.budget.enforce_time()
        known, successors = self._known, self.space.successors
        self._edges = {s: [step for step in successors(s) if step[1] in known] for s in known}
        backward: _Edges = defaultdict(list)
        for state, steps in self._edges.items():
            for operator, after in steps:
                backward[after].append((operator, state))
        self._from_start = self._distances([self.space.initial], self._edges)
        self._to_goal = self._distances(filter(self.space.is_goal, known), backward)

    def _distances(self, sources: Iterable[State], edges: _Edges) -> dict[State, int]:
        best = dict.fromkeys(sources, 0)
        queue, weights = sorted((0, state) for state in best), self._weights
        while queue:
            far, state = heapq.heappop(queue)
            for operator, other in edges[state] if far == best[state] else ():
                if (total := far + weights[operator]) < best.get(other, inf):
                    best[other] = total
                    heapq.heappush(queue, (total, other))
        return best

    def has_free_cycle(self, threshold: float) -> bool:
        """Whether a plan within the threshold can go round a cycle that costs nothing."""
        left, weights = set(self._useful(threshold)), self._weights
        while stuck := {
            s for s in left if not any(weights[op] == 1 and t in left for op, t in self._edges[s])
        }:
            left -= stuck
        return bool(left)

    def paths(self, relation: Relation, threshold: float) -> Iterator[Word]:
        """The known plans within the threshold, cheapest first; those left out are covered."""
        space, ends, weights = self.space, self._to_goal, self._weights
        memory = _Memory(self.plans, relation)
        order = count(0, -1)
        start = space.initial
        queue = [(ends[start], 0, 0, start, "", memory.start(start))] if start in ends else []
        while queue:
            total, tick, far, state, word, key = heapq.heappop(queue)
            if not tick % 4096:
                self.budget.enforce_time()
            if total >> _STEP_BITS > threshold:
                return
            if memory.outdone(state, key):
                continue
            if not ends[state]:
                yield word
            for operator, after in self._edges[state]:
                onward = far + weights[operator]
                if after in ends and (onward + ends[after]) >> _STEP_BITS <= threshold:
                    letter = memory.letter(operator)
                    if (grown := memory.step(key, letter, after)) is not None:
                        entry = (
                            onward + ends[after],
                            next(order),
                            onward,
                            after,
                            word + letter,
                            grown,
                        )
                        heapq.heappush(queue, entry)


_Key = tuple[int, str]


class _Memory:
    """What a relation remembers of a path: a bit for each thing it holds, and an order it keeps."""

    def __init__(self, plans: PlanSet, relation: Relation) -> None:
        self._plans, self._relation, self._kind = plans, relation, relation.name
        self._bits: dict[object, int] = defaultdict(lambda: 1 << len(self._bits))
        self._letters: dict[int, str] = {}
        self._fixed: set[str] = set()
        self._seen: set[tuple[State, _Key]] = set()
        self._least: dict[State, list[int]] = defaultdict(list)

    def letter(self, operator: int) -> str:
        if operator not in self._letters:
            task = self._plans.problem.task
            name = task.actions[task.operators[operator].action]
            self._letters[operator] = letter = self._plans.alphabet[name]
            if self._relation.keeps_order(name):
                self._fixed.add(letter)
        return self._letters[operator]

    def start(self, state: State) -> _Key:
        return self._bits[state] if self._kind == "loopless" else 0, ""

    def step(self, key: _Key, letter: str, state: State) -> _Key | None:
        held, order = key
        if self._kind == "loopless":
            return None if held & self._bits[state] else (held | self._bits[state], "")
        if letter in self._fixed:
            return (held, order + letter) if self._kind == "ordered" else key
        times = 0
        while self._kind != "action-sets" and held & self._bits[letter, times]:
            times += 1
        return held | self._bits[letter, times], order

    def outdone(self, state: State, key: _Key) -> bool:
        """Whether a path no dearer got here before, and covers all that this one leads to."""
        if self._kind not in ("unordered", "ordered", *CONTAINMENT):
            return False
        if (state, key) in self._seen:
            return True
        self._seen.add((state, key))
        if self._kind in CONTAINMENT:
            absent = ~key[0]
            if not all([held & absent for held in self._least[state]]):
                return True
            self._least[state].append(key[0])
        return False
