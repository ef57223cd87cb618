"""Find the region, the states that lie on plans within the bound, by symbolic search.

This is bidirectional uniform-cost search over BDDs. It handles regions that are far too large to
list state by state. See Torralba, Alcázar, Kissmann and Edelkamp, "Efficient Symbolic Search for
Cost-Optimal Planning", Artificial Intelligence 242, 2017.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from math import inf

from .diagrams import Bdd, Diagrams, TransitionRelation
from .task import State, members

_LARGEST_GOAL = 200_000
"""A limit on the nodes of the goal's BDD. Each mutex removes unreachable goal states, but may add
nodes."""


class _Frontier:
    """One direction of the search. `reached[i]` has the states within cost `levels[i]` of its
    start."""

    def __init__(self, diagrams: Diagrams, start: Bdd, backward: bool) -> None:
        self.diagrams, self.backward = diagrams, backward
        by_cost: dict[int, list[TransitionRelation]] = defaultdict(list)
        for action in diagrams.task.actions:
            by_cost[action.cost].append(diagrams.steps(action, backward))
        self.steps = {
            cost: diagrams.merged(sorted(steps, key=lambda step: sorted(step.changed)))
            for cost, steps in by_cost.items()
        }
        self.levels: list[int] = []
        self.reached: list[Bdd] = []
        # At each level, the earlier layers from which a step of some cost leads there.
        self.pending: dict[int, list[tuple[int, Bdd]]] = defaultdict(list)
        self._close(0, start, diagrams.true)

    @property
    def next_level(self) -> float:
        return min(self.pending, default=inf)

    @property
    def effort(self) -> int:
        return sum(layer.node_count() for _, layer in self.pending[min(self.pending)])

    def within(self, cost: float) -> Bdd:
        count = bisect_right(self.levels, cost)
        return self.reached[count - 1] if count else self.diagrams.false

    def advance(self, allowed: Bdd) -> None:
        level = min(self.pending)
        images = [self._image(cost, layer) for cost, layer in self.pending.pop(level)]
        self._close(level, self.diagrams.any(images), allowed)

    def _image(self, cost: int, states: Bdd) -> Bdd:
        steps = self.steps.get(cost, ())
        return self.diagrams.any(self.diagrams.image(s, states, self.backward) for s in steps)

    def _close(self, level: int, states: Bdd, allowed: Bdd) -> None:
        before, layer = self.within(inf), self.diagrams.false
        while (states := states & allowed & ~before & ~layer).satisfiable():
            layer |= states
            states = self._image(0, states)
        if layer.satisfiable():
            self.levels.append(level)
            self.reached.append(before | layer)
            for cost in filter(None, self.steps):
                self.pending[level + cost].append((cost, layer))


def symbolic_region(
    diagrams: Diagrams, bound: float, method: str
) -> Callable[[State, float], bool]:
    """Return a test of whether a state of the region can reach the goal within a given cost."""
    ahead = _Frontier(diagrams, diagrams.only(diagrams.task.init), backward=False)
    behind = _Frontier(diagrams, _goal_states(diagrams), backward=True)
    while ahead.pending and behind.pending and ahead.next_level + behind.next_level <= bound:
        forward = ahead.effort <= behind.effort if method == "both" else method == "forward"
        (ahead if forward else behind).advance(diagrams.true)
    # Finish the backward search within the states reached forward, which include every remaining
    # state of the region.
    while behind.pending and behind.next_level <= bound:
        behind.advance(ahead.within(bound - behind.next_level))
    assignment = cache(diagrams.assignment)
    return lambda state, allowed: behind.within(allowed).eval(assignment(state))


def _goal_states(diagrams: Diagrams) -> Bdd:
    states = diagrams.where(diagrams.task.goal)
    for var, atoms in reversed(list(enumerate(diagrams.variables))):
        narrower = states & diagrams.none_of(var, 0)
        for atom in members(atoms):
            narrower &= diagrams.atom(atom).imp(diagrams.without(diagrams.mutexes[atom]))
        if narrower.node_count() <= _LARGEST_GOAL:
            states = narrower
    return states
