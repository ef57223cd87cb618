"""Build the monitor that follows a graph. The encodings `graph` and `exits` need nothing else."""

from collections.abc import Callable
from dataclasses import dataclass
from math import isqrt
from typing import TypeAlias

from ..model.space import Space
from ..model.task import PartialAssignment, Variable
from .encodings import Encoded, Encoding, EncodingRequest
from .exits import cheapest_exits
from .graphs import DIVERGED, Graph
from .product import NO, YES, Monitor, Move, Phase, own, own_flag

_ONE_DIGIT = 100
"""Up to this many nodes, one variable holds the position, which is the easiest to read."""

_SMALL_GRAPH = 100
"""Pruning a graph this small saves no time, and would hide steps from someone who reads it."""

Annotation: TypeAlias = Callable[
    [int, int, int], tuple[PartialAssignment, PartialAssignment] | None
]
"""Given a node, an operator and the target node, an annotation returns further conditions and
effects for that move, or None to reject it."""


class Position:
    """The variables that say where the path is, and whether a plan may end there.

    A large graph's nodes are numbered with two digits, since the size of a proof grows with the
    square of a variable's range.
    """

    def __init__(self, monitor: Monitor, graph: Graph) -> None:
        self.graph, count = graph, max(1, len(graph.labels))
        self._base = count if count <= _ONE_DIGIT else isqrt(count - 1) + 1
        start = 1 if graph.labels else 0
        self._digits = []
        for name in ("topq-at",) if self._base == count else ("topq-at-high", "topq-at-low"):
            values = [f"d{digit}" for digit in range(self._base)]
            if self._base == len(graph.labels):
                values = graph.node_names
            atoms = ((own("topq-diverged"),), *((own(name), own(value)) for value in values))
            variable = Variable(name, ("diverged", *values), atoms=atoms, latch=True)
            self._digits.append(monitor.add(variable, start))
        forbidden = bool(graph.labels) and graph.labels[0].forbidden
        self.uncovered = monitor.add(own_flag("uncovered"), NO if forbidden else YES)

    def at(self, node: int) -> PartialAssignment:
        if node == DIVERGED:
            return tuple((var, 0) for var in self._digits)
        digits = divmod(node, self._base)[-len(self._digits) :]
        return tuple((var, digit + 1) for var, digit in zip(self._digits, digits))


def follow(monitor: Monitor, position: Position, annotate: Annotation | None = None) -> Monitor:
    """Give the monitor the moves that run the graph."""
    graph, uncovered = position.graph, position.uncovered
    at = [*map(position.at, range(len(graph.labels))), position.at(DIVERGED)]
    for node, row in enumerate(graph.edges):
        was = graph.labels[node].forbidden
        for operator, target in row.items():
            if extra := annotate(node, operator, target) if annotate else ((), ()):
                now = target != DIVERGED and graph.labels[target].forbidden
                flag = ((uncovered, NO if now else YES),) if now != was else ()
                tag = f"{'leave' if target == DIVERGED else 'follow'}_{graph.node_names[node]}"
                effects = (*at[target], *flag, *extra[1])
                monitor.moves[operator].append(
                    Move(tag, at[node] + extra[0], effects, certain=True)
                )
    for operator in sorted(graph.watched):
        monitor.moves[operator].append(Move("free", at[DIVERGED]))
    monitor.default = Move("other", (), (*at[DIVERGED], (uncovered, YES)))
    monitor.goal = ((uncovered, YES),)
    monitor.phases = {Phase.FOLLOWING: (), Phase.DIVERGED: at[DIVERGED]}
    return monitor


def graph_monitor(space: Space, graph: Graph) -> Monitor:
    monitor = Monitor(space.task)
    return follow(monitor, Position(monitor, graph))


def follow_exits(name: str, request: EncodingRequest, graph: Graph) -> Encoded:
    space = request.plans.problem.space
    pruned = cheapest_exits(space, graph, request.bound)
    return Encoded(name, graph_monitor(space, pruned), pruned, pruned=True)


@dataclass(frozen=True)
class Following:
    """The encodings `graph` and `exits`, for any relation that can `unfold` a graph."""

    unfold: Callable[[EncodingRequest, float], Graph]
    needs_bound: bool = False

    def encodings(self) -> list[Encoding]:
        lesson = "The monitor follows a graph of the paths that could still become a covered plan. "
        diverging = (
            "A path that steps off the graph has diverged: it can never be covered, so the "
            "monitor stops watching."
        )
        pruning = (
            "An obligation needs only one missing plan, so just the cheapest way off the graph "
            "into each state is kept."
        )
        return [
            Encoding("graph", self.whole, lesson + diverging, self.needs_bound),
            Encoding("exits", self.exits, lesson + pruning, needs_bound=True),
        ]

    def whole(self, request: EncodingRequest, budget: float) -> Encoded:
        return _follow_whole(request, self.unfold(request, budget))

    def exits(self, request: EncodingRequest, budget: float) -> Encoded:
        return follow_exits("exits", request, self.unfold(request, budget))

    def whole_or_exits(self, request: EncodingRequest, budget: float) -> Encoded:
        graph = self.unfold(request, budget)
        if request.exact or len(graph.labels) <= _SMALL_GRAPH:
            return _follow_whole(request, graph)
        return follow_exits("exits", request, graph)


def _follow_whole(request: EncodingRequest, graph: Graph) -> Encoded:
    return Encoded("graph", graph_monitor(request.plans.problem.space, graph), graph)
