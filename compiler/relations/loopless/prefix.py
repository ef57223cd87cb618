"""Forbid the listed plans, and the plans that visit one of their states twice.

The exact monitor keeps a bit for each listed state. An obligation needs less: a path that leaves
the listed plans need only avoid its own prefix, and only those states of it to which it could
afford to return. If any plan within the bound then remains, erasing its loops gives a missing
one. docs/transformations.md has the argument.
"""

from collections.abc import Iterator
from math import inf
from typing import TypeAlias

from ...model.limits import Limits
from ...model.space import Space, State
from ...model.task import Cube
from ...monitors.graphs import DIVERGED, Graph, Label, Position, TooLargeError, follow, unfold
from ...monitors.product import NO, YES, Monitor, own_flag
from .lower_bounds import Distances
from .state_tests import Arrivals, Splitter, probe_moves, split_moves

_Path: TypeAlias = tuple[int, State, int, frozenset[State]]
"""A node of the plain graph or DIVERGED, the state, the cost so far, and the barred states."""

_SCANS_PER_COPY = 200


def exact_monitor(
    space: Space, plain: Graph, split_budget: float | None, limits: Limits
) -> Monitor:
    """Operators are split if there is a budget for it; otherwise a probe follows each."""
    monitor = Monitor(space.task)
    position = Position(monitor, plain)
    states = dict.fromkeys(label.state for label in plain.labels)
    arrivals = {}
    for index, state in enumerate(states):
        bit = monitor.add(own_flag("unvisited", f"s{index}"), NO if index == 0 else YES)
        arrivals[state] = ((bit, YES),), ((bit, NO),)

    def annotate(node: int, operator: int, target: int) -> tuple[Cube, Cube] | None:
        here = plain.labels[node].state
        after = space.apply(here, operator)
        return None if after is None or after == here else arrivals.get(after, ((), ()))

    return _watch(follow(monitor, position, annotate), space, arrivals, split_budget, limits)


def barring_monitor(
    space: Space, plain: Graph, threshold: float, split_budget: float | None, limits: Limits
) -> tuple[Monitor, Graph]:
    """For an obligation: bits bar the states of the prefix, and stay as they are on leaving."""
    graph = _Returns(space, plain, threshold).graph(inf, beyond=False)
    monitor = Monitor(space.task)
    position = Position(monitor, graph)
    at_start = graph.labels[0].barred if graph.labels else frozenset()
    barred = frozenset().union(*(label.barred for label in graph.labels))
    bits = {
        state: monitor.add(own_flag("allowed-state", f"s{index}"), NO if state in at_start else YES)
        for index, state in enumerate(sorted(barred))
    }

    def annotate(node: int, operator: int, target: int) -> tuple[Cube, Cube] | None:
        here, _, before = graph.labels[node]
        if target == DIVERGED:
            return None if space.apply(here, operator) in before else ((), ())
        now = graph.labels[target].barred
        return (), tuple(sorted((bits[s], NO if s in now else YES) for s in before ^ now))

    arrivals = {state: (((bit, YES),), ()) for state, bit in bits.items()}
    return _watch(follow(monitor, position, annotate), space, arrivals, split_budget, limits), graph


def window_graph(space: Space, plain: Graph, threshold: float, budget: float) -> Graph:
    """For an obligation: keep track of the state itself until no return is affordable."""
    return _Returns(space, plain, threshold).graph(budget, beyond=True)


def _watch(
    monitor: Monitor, space: Space, arrivals: Arrivals, split_budget: float | None, limits: Limits
) -> Monitor:
    if arrivals and split_budget is None:
        probe_moves(monitor, space, arrivals)
    elif arrivals and split_budget is not None:
        if len(arrivals) * len(space.task.operators) > _SCANS_PER_COPY * split_budget:
            raise TooLargeError
        split_moves(monitor, Splitter(space, list(arrivals), split_budget, limits), arrivals)
    return monitor


class _Returns:
    """Tracks the states of the prefix to which a path could still afford to return."""

    def __init__(self, space: Space, plain: Graph, threshold: float) -> None:
        self.space, self.plain, self.threshold = space, plain, threshold
        self.distances = Distances(space)
        # Returning to a state is affordable up to this cost: the bound, less the state's way home.
        self.deadline = {state: threshold - cost for state, cost in self._ways_home().items()}

    def _ways_home(self) -> dict[State, float]:
        """For each listed state, the least cost from there to the end of a listed plan."""
        labels, edges, operators = self.plain.labels, self.plain.edges, self.space.task.operators
        home: dict[int, float] = {DIVERGED: inf}
        stack = [0] if labels else []
        while stack:
            row = edges[node := stack[-1]]
            if waiting := [target for target in row.values() if target not in home]:
                stack += waiting
            else:
                onward = [operators[op].cost + home[target] for op, target in row.items()]
                home[stack.pop()] = 0 if labels[node].forbidden else min(onward)
        ways: dict[State, float] = {}
        for node, label in enumerate(labels):
            ways[label.state] = min(home[node], ways.get(label.state, inf))
        return ways

    def _affordable(self, state: State, cost: int, barred: frozenset[State]) -> frozenset[State]:
        deadline, at_least = self.deadline, self.distances.at_least
        soonest = cost + self.distances.least_step
        return frozenset(
            [
                s
                for s in barred
                if soonest <= deadline[s] and cost + at_least(state, s) <= deadline[s]
            ]
        )

    def graph(self, budget: float, beyond: bool) -> Graph:
        """`beyond` goes on after a path leaves the listed plans, while any state is barred."""
        space, plain, deadline = self.space, self.plain, self.deadline
        if not plain.labels:
            return plain
        costs = [op.cost if self.threshold < inf else 0 for op in space.task.operators]

        def steps(path: _Path) -> Iterator[tuple[int, _Path | None]]:
            node, state, cost, barred = path
            listed = plain.edges[node] if node != DIVERGED else {}
            for operator, target in listed.items():
                if target != DIVERGED:
                    after, total = plain.labels[target].state, cost + costs[operator]
                    still = self._affordable(after, total, barred | {after})
                    yield operator, (target, after, total, still)
            for operator, after in space.successors(state) if beyond and barred else ():
                if listed.get(operator, DIVERGED) == DIVERGED:
                    total = cost + costs[operator]
                    if after in barred and total <= deadline[after]:
                        yield operator, None
                    elif still := self._affordable(after, total, barred):
                        yield operator, (DIVERGED, after, total, still)

        def label(path: _Path) -> Label:
            node, state, _, barred = path
            forbidden = node != DIVERGED and plain.labels[node].forbidden
            return Label(state, forbidden) if beyond else Label(state, forbidden, barred)

        initial = space.initial
        start = (0, initial, 0, self._affordable(initial, 0, frozenset([initial])))
        return unfold(space, start, label, steps, budget)
