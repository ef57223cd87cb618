"""Get many plans from one planner call: every path through the *region*, the states known so far.

The known states are those of the plans found, and their surroundings. That takes in reorderings,
shortcuts and detours. Nothing here is trusted: a planner still has to say when nothing is missing.
"""

import heapq
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import cache
from itertools import accumulate, count
from math import inf
from typing import NamedTuple

from ..grounding.replay import PlanSet
from ..kernel.counts import ExplicitCounter
from ..kernel.explicit import SearchGraph
from ..kernel.task import ALWAYS, GroundAction, GroundTask
from ..model.limits import Budget
from ..model.plans import Word
from ..model.space import State, Successors
from ..monitors.one_order import prunes
from ..questions.relation import Relation

_STEP_BITS = 24
"""A distance holds the number of steps in this many low bits, and the cost above them."""

_LEAST_GROWTH = 1_500
"""The fewest states that a round adds. They take about as long as starting a planner once."""

_MAX_STATES = 400_000
"""With more states, measuring the region again each round is slower than asking the planners."""

_STAGES = (8, 8, 4, 2)
"""A round adds an eighth of its states twice, then a quarter, then half. The distances are computed
again in between, which steers the later stages towards states that lie on plans."""

_PATHS_PER_CLOCK_READING = 4096
_Edges = dict[State, list[tuple[int, State]]]


class _Path(NamedTuple):
    """`far` is the distance so far, and `total` adds the least distance that remains.

    Paths are ordered by `total`, and the newest comes first among equals.
    """

    total: int
    age: int
    far: int
    state: State
    word: Word
    memory: Hashable


class Region:
    """A distance counts steps as well as costs, so that a cycle is never free."""

    def __init__(self, plans: PlanSet, relation: Relation, budget: Budget) -> None:
        self.plans, self.space, self.budget = plans, plans.problem.space, budget
        self._relation, self._stubborn = relation, relation.stubborn_sets(plans)
        self._weights = [(op.cost << _STEP_BITS) + 1 for op in self.space.task.operators]
        self._known: dict[State, None] = {self.space.initial: None}
        self._to_goal: dict[State, int] = {}
        self._from_start: dict[State, int] = {}
        self._edges: _Edges = {}

    def add(self, words: Iterable[Word]) -> None:
        words = list(filter(self.plans.is_plan, words))
        is_first = len(self._known) == 1
        if words and is_first and self._stubborn and not prunes(self._stubborn, self.plans, words):
            self._stubborn = None
        for word in words:
            self._known.update(dict.fromkeys(self._states(word)))
        self._measure()

    def _states(self, word: Word) -> list[State]:
        """With stubborn sets, the region holds only the order of each plan that follows them."""
        if self._stubborn is None:
            return self.plans.states(word)
        return self._stubborn.states_of_reordering(self.plans.operators(word))

    def _successors(self, state: State) -> Successors:
        return (self._stubborn or self.space).successors(state)

    def grow(self, threshold: float) -> None:
        """Look around the states that lie on plans within the threshold, while that finds more."""
        room = min(max(_LEAST_GROWTH, len(self._known)), _MAX_STATES - len(self._known))
        useful = self._useful(threshold)
        for divisor in _STAGES:
            self._surround(useful, threshold, room // divisor)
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
            for operator, after in self._successors(state):
                if (
                    after not in seen
                    and (total := far + weights[operator]) >> _STEP_BITS <= threshold
                ):
                    seen.add(after)
                    known[after] = None
                    queue.append((after, self._from_start.get(after, total)))

    def _measure(self) -> None:
        self.budget.enforce_time()
        known, successors = self._known, self._successors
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

    def has_endless_plans(self, threshold: float) -> bool:
        """Whether a plan can go round a cycle for ever and stay within the threshold."""
        left, weights = set(self._useful(threshold)), self._weights
        harmless = {op for op, weight in enumerate(weights) if weight == 1 or threshold == inf}
        while stuck := {
            s for s in left if not any(op in harmless and t in left for op, t in self._edges[s])
        }:
            left -= stuck
        return bool(left)

    def has_more_paths(self, threshold: float, most: float) -> bool:
        """Whether more than `most` known plans are within the threshold. None is listed."""
        if self.has_endless_plans(threshold):
            return True
        numbers = ExplicitCounter(self._graph(threshold), threshold).by_cost()
        return any(total > most for total in accumulate(number for _, number in numbers))

    def _graph(self, threshold: float) -> SearchGraph:
        """The useful states as the kernel counts in them. It needs only each step's cost."""
        task, useful = self.space.task, set(self._useful(threshold))
        actions = [GroundAction("", op.cost, ALWAYS, 0, 0) for op in task.operators]
        graph = SearchGraph(GroundTask([], self.space.initial, ALWAYS, actions, []))
        graph.from_start = {state: self._from_start[state] >> _STEP_BITS for state in useful}
        graph.goals = [state for state in useful if not self._to_goal[state]]
        for state in useful:
            # Two operators of one name may both apply, and are then one step of a plan.
            steps = {task.operators[step[0]].action: step for step in self._edges[state]}
            for operator, after in steps.values():
                graph.parents[after].append((actions[operator], state))
        return graph

    def paths(self, threshold: float) -> Iterator[Word]:
        """The known plans within the threshold, cheapest first; those left out are covered."""
        ends, weights, start = self._to_goal, self._weights, self.space.initial
        task, memory, ages = self.space.task, self._relation.memory(self.plans), count(0, -1)
        letter_of = cache(lambda op: self.plans.alphabet[task.actions[task.operators[op].action]])
        queue = [_Path(ends[start], 0, 0, start, "", memory.start(start))] if start in ends else []
        while queue:
            total, age, far, state, word, held = heapq.heappop(queue)
            if not age % _PATHS_PER_CLOCK_READING:
                self.budget.enforce_time()
            if total >> _STEP_BITS > threshold:
                return
            if memory.outdone(state, held):
                continue
            if not ends[state]:
                yield word
            for operator, after in self._edges[state]:
                onward = far + weights[operator]
                if after not in ends or (best := onward + ends[after]) >> _STEP_BITS > threshold:
                    continue
                letter = letter_of(operator)
                if (grown := memory.step(held, letter, after)) is not None:
                    path = _Path(best, next(ages), onward, after, word + letter, grown)
                    heapq.heappush(queue, path)
