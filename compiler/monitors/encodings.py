"""The encodings of each relation, and the choice among them.

`auto` tries them in order, each within a budget, and the last one always fits. The budgets count
nodes and copies, never time, so the same input gives the same choice.
"""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple

from ..grounding.replay import PlanSet
from ..model.claims import CUSTOM, Relation
from ..model.errors import InputError, LimitError
from ..model.plans import Word
from ..relations.dominance import CONTAINMENT
from ..relations.loopless import prefix as loopless
from ..relations.loopless.paper import paper_monitor
from ..relations.plain import plain_graph
from ..relations.subset import counters as subset
from ..relations.subset.graph import remainder_graph
from ..relations.unordered import graph as unordered
from .exits import cheapest_exits
from .graphs import Graph, TooLargeError, graph_monitor
from .product import Monitor

_ORDERS = ("graph", "exits", "counters")
_CONTAINING = ("guards", "counters", "graph", "exits", "bans")
ENCODINGS = {
    "plain": _ORDERS[:2],
    CUSTOM: _ORDERS[:2],
    "unordered": _ORDERS,
    "ordered": _ORDERS,
    "subset": _CONTAINING,
    "action-sets": _CONTAINING,
    "loopless": ("visits", "probed-visits", "paper", "window", "bars", "probed-bars"),
}
_NEED_BOUND = ("exits", "bans", "window", "bars", "probed-bars")

_SMALL_GRAPH = 100
_SMALL_OUTPUT = 2_500
_STRIPS_OUTPUT = 100_000
_QUICK_WORK = 100_000
_OBLIGATION_WORK = 300_000


def needs_bound(relation: str, encoding: str) -> bool:
    return encoding in _NEED_BOUND or (encoding == "graph" and relation in CONTAINMENT)


class Encoded(NamedTuple):
    """`graph` is what the monitor follows, if it follows one."""

    name: str
    monitor: Monitor
    graph: Graph | None = None


@dataclass
class Encoder:
    """`threshold` is None for the exact task, and infinite where no plan at all may be missing."""

    plans: PlanSet
    words: Collection[Word]
    relation: Relation
    threshold: float | None
    strips: bool

    def encode(self, name: str) -> Encoded:
        if name == "auto":
            *attempts, last = self._attempts()
            for attempt, budget in attempts:
                with suppress(TooLargeError):
                    return self._builders[attempt](budget)
            return self._builders[last[0]](inf)
        known = ENCODINGS[self.relation.name]
        if name not in known:
            hint = f"its encodings are: auto, {', '.join(known)}"
            raise InputError(f"the relation {self.relation.name} has no encoding {name}", hint=hint)
        if needs_bound(self.relation.name, name) and self.threshold is None:
            raise InputError(f"the encoding {name} needs a bound", hint="give -q, --quality or -k")
        most = self.plans.problem.limits.max_copies
        try:
            return self._builders[name](10 * most)
        except TooLargeError:
            cause = f"the encoding {name} is past the limit of {most:,} copies"
            raise LimitError(cause, hint="use --encoding auto, or raise --max-copies") from None

    def _attempts(self) -> list[tuple[str, float]]:
        # --strips pays many copies to avoid zero-cost steps, which unit-cost planners cannot read.
        output = _STRIPS_OUTPUT if self.strips else _SMALL_OUTPUT
        exact, kind = self.threshold is None, self.relation.name
        if kind == "loopless" and exact:
            return [("visits", output), ("probed-visits", inf)]
        if kind == "loopless":
            window = [("window", _OBLIGATION_WORK)] if self.threshold != inf else []
            return [*window, ("bars", output), ("probed-bars", inf)]
        if kind in CONTAINMENT:
            exits = [] if exact or self.threshold == inf else [("graph-or-exits", _QUICK_WORK)]
            bans = [] if exact or self.strips else [("bans", _OBLIGATION_WORK)]
            return [
                *exits,
                *bans,
                ("guards", output / (1 if self.strips else 4)),
                ("counters", inf),
            ]
        graph = ("graph", output) if exact else ("graph-or-exits", _OBLIGATION_WORK)
        return [graph, ("counters", inf)] if kind in ("unordered", "ordered") else [graph]

    @cached_property
    def _builders(self) -> dict[str, Callable[[float], Encoded]]:
        return {
            "graph": lambda budget: self._follow(self._graph(budget), shrink=False),
            "exits": lambda budget: self._follow(self._graph(budget), shrink=True),
            "graph-or-exits": lambda budget: self._follow(self._graph(budget), shrink=None),
            "counters": lambda _: Encoded("counters", self._counters()),
            "guards": lambda budget: Encoded(
                "guards", subset.containment_monitor(self.plans, self._keys, budget)
            ),
            "bans": lambda budget: Encoded(
                "bans", subset.banning_monitor(self.plans, self._keys, budget)
            ),
            "visits": lambda budget: self._visits("visits", budget),
            "probed-visits": lambda _: self._visits("probed-visits", None),
            "bars": lambda budget: self._bars("bars", budget),
            "probed-bars": lambda _: self._bars("probed-bars", None),
            "window": self._window,
            "paper": lambda _: self._paper(),
        }

    @cached_property
    def _plain(self) -> Graph:
        return plain_graph(self.plans, self.words)

    @cached_property
    def _keys(self) -> list[Word]:
        return subset.minimal_keys(self.plans, self.words, self.relation)

    @property
    def _bound(self) -> float:
        assert self.threshold is not None
        return self.threshold

    def _graph(self, budget: float) -> Graph:
        if self.relation.name in CONTAINMENT:
            return remainder_graph(
                self.plans, self.words, self._keys, self.relation, self._bound, budget
            )
        if self.relation.name not in ("unordered", "ordered"):
            return self._plain
        return unordered.reordering_graph(self.plans, self.words, self.relation, budget, 50)

    def _follow(self, graph: Graph, shrink: bool | None, name: str = "") -> Encoded:
        """With `shrink` unset, a graph small enough to be read is left whole."""
        space = self.plans.problem.space
        shrink = len(graph.labels) > _SMALL_GRAPH if shrink is None else shrink
        if shrink:
            graph = cheapest_exits(space, graph, self._bound)
        return Encoded(name or ("exits" if shrink else "graph"), graph_monitor(space, graph), graph)

    def _counters(self) -> Monitor:
        if self.relation.name in ("unordered", "ordered"):
            resets = _SMALL_OUTPUT if self.threshold is None else _OBLIGATION_WORK
            return unordered.counting_monitor(self.plans, self.words, self.relation, resets)
        return subset.containment_monitor(self.plans, self._keys, None)

    def _visits(self, name: str, budget: float | None) -> Encoded:
        problem = self.plans.problem
        monitor = loopless.exact_monitor(problem.space, self._plain, budget, problem.limits)
        return Encoded(name, monitor, self._plain)

    def _bars(self, name: str, budget: float | None) -> Encoded:
        space, limits = self.plans.problem.space, self.plans.problem.limits
        return Encoded(
            name, *loopless.barring_monitor(space, self._plain, self._bound, budget, limits)
        )

    def _window(self, budget: float) -> Encoded:
        budget += 50 * len(self._plain.labels)
        graph = loopless.window_graph(self.plans.problem.space, self._plain, self._bound, budget)
        return self._follow(graph, shrink=True, name="window")

    def _paper(self) -> Encoded:
        if len(self.words) != 1:
            raise InputError(
                f"the paper's encoding forbids exactly one plan, not {len(self.words)}",
                hint="applying it repeatedly is wrong; leave out --encoding to forbid a set",
            )
        return Encoded("paper", paper_monitor(self.plans, *self.words), self._plain)
