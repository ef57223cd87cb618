"""A region that is held state by state."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial

from ..kernel.counts import ExplicitCounter
from ..kernel.graph import SearchGraph
from ..kernel.hints import Hints
from ..kernel.task import ALWAYS, Expand, GroundTask, State, Step, union
from .monitor import Monitor
from .product import Layer, Product, Region


@dataclass(frozen=True)
class ExplicitRegion(Region):
    """`from_start` has each state's least cost, and `steps` are in the order of their names."""

    from_start: Mapping[State, int]
    steps: Mapping[State, list[Step]]
    goals: frozenset[State]

    @classmethod
    def of(cls, graph: SearchGraph, hints: Hints, reach: float) -> "ExplicitRegion":
        """Keep the part of a finished search that lies on plans."""
        to_goal = graph.costs_to_goal(reach)
        from_start = {state: graph.from_start[state] for state in (graph.task.init, *to_goal)}
        steps: dict[State, list[Step]] = {state: [] for state in from_start}
        for state, left in to_goal.items():
            for action, parent in graph.parents[state]:
                if graph.from_start[parent] + action.cost + left <= reach:
                    steps[parent].append((action, state))
        for some in steps.values():
            some.sort(key=lambda step: step[0].name)
        goals = frozenset(to_goal.keys() & graph.goals)
        return cls(graph.task, hints, reach, from_start, steps, goals)

    def product(self, monitor: Monitor, bound: float, megabytes: int) -> "ExplicitProduct":
        own, derive = ~monitor.flags, monitor.task.derive
        reads_states = monitor.on_leaving or monitor.allowed != ALWAYS
        moves_from = cache(lambda flags: cache(partial(monitor.after, flags)))

        def expand(both: State) -> tuple[bool, list[Step]]:
            state, flags = both & own, both & ~own
            true = derive(both) if reads_states else both
            if reads_states:
                if not monitor.allowed.holds(true):
                    return False, []
                flags |= union(add for when, add, _ in monitor.on_leaving if when.holds(true))
            move = moves_from(flags)
            return state in self.goals and monitor.accepting.holds(true), [
                (action, after | moved)
                for action, after in self.steps[state]
                if (moved := move(action.name)) is not None
            ]

        names = [*monitor.task.names, *["flag"] * monitor.flags.bit_count()]
        task = replace(monitor.task, names=names, init=self.task.init | monitor.start)
        return ExplicitProduct(task, expand, lambda both: self.from_start[both & own], bound)


class ExplicitProduct(Product):
    """The graph that `expand` unfolds from `task.init`. `least` bounds each state's cost below."""

    def __init__(
        self, task: GroundTask, expand: Expand, least: Callable[[State], int], bound: float
    ) -> None:
        self.graph, self._expand = (graph := SearchGraph(task)), expand
        states, from_start, parents = [task.init], graph.from_start, graph.parents
        for state in states:
            is_goal, steps = expand(state)
            if is_goal:
                graph.goals.append(state)
            for action, after in steps:
                parents[after].append((action, state))
                if after not in from_start:
                    from_start[after] = least(after)
                    states.append(after)
        self._counter = ExplicitCounter(graph, bound)
        super().__init__(task, self._counter)

    def _count_layers(self) -> Iterator[tuple[int, Layer]]:
        return self._counter.completions()

    def expand(self, state: State) -> tuple[bool, list[Step]]:
        return self._expand(state)

    def most_states(self) -> int:
        return len(self.graph.from_start)
