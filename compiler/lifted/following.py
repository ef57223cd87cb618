"""Follow the path through a graph of the listed plans.

Each node is an object, and each edge a static fact. `topq-at` holds for the node that the path has
reached. After a step for which the graph has no edge it holds for none: the path has diverged.
"""

from collections.abc import Callable, Sequence

from ..model.lifted import Schema
from ..monitors.tries import Trie, prefix_tree
from .additions import Addition, Monitor, action_of, variables
from .original import Original
from .plans import ListedPlans

_FOLLOW = "Follow the listed plans, or leave them."
_LESSON = (
    "The first effect takes the path off its node. The second puts it on the next node, but only "
    "if the problem has an edge for this very action. Otherwise the path is on no node from now "
    "on: it has diverged from the listed plans."
)
_NODE = "topq-node"


class _Graph(Monitor):
    """Node 0 is the start. `edges` maps a node and an action to the next node.

    `ends` has the nodes at which listed plans end. The goal rules them out.
    """

    types = (_NODE,)

    def __init__(self, original: Original) -> None:
        super().__init__(original)
        self.edges: dict[tuple[int, str], int] = {}
        self.ends: list[int] = []

    def node(self, number: int) -> str:
        return f"{self.original.prefix}n{number}"

    def predicates(self) -> list[Addition]:
        steps = self.declarations("step", ("?n", _NODE), ("?m", _NODE))
        comment = "The path is at node ?n of the plans' graph. This action leads from ?n to ?m."
        return [Addition(comment, [self.ours("(topq-at ?n - topq-node)"), *steps])]

    def effects(self, schema: Schema) -> list[Addition]:
        return [Addition(_FOLLOW, [self.leave(schema), self.enter(schema)], _LESSON)]

    def leave(self, schema: Schema, only_if: str = "") -> str:
        (n,), t = variables(schema, ["?n"]), self.original.prefix
        here = f"(and ({t}at {n}) {only_if})" if only_if else f"({t}at {n})"
        return f"(forall ({n} - {t}node) (when {here} (not ({t}at {n}))))"

    def enter(self, schema: Schema) -> str:
        (n, m), t = variables(schema, ["?n", "?m"]), self.original.prefix
        step = self.about("step", action_of(schema), n, m)
        return f"(forall ({n} {m} - {t}node) (when (and ({t}at {n}) {step}) ({t}at {m})))"

    def objects(self) -> list[tuple[str, str]]:
        return [(self.node(n), self.ours(_NODE)) for n in sorted({0, *self.edges.values()})]

    def facts(self) -> list[Addition]:
        items = [self.ours("(topq-at topq-n0)")]
        for (node, action), after in self.edges.items():
            items += self.edge(self.node(node), action, self.node(after))
        return [Addition("The start, and the graph of the listed plans.", items)]

    def edge(self, node: str, action: str, after: str) -> list[str]:
        return [self.about("step", action, node, after)]

    def goal(self) -> list[Addition]:
        items = [self.ours(f"(not (topq-at topq-n{end}))") for end in self.ends]
        lesson = (
            "A path that ends on such a node is a listed plan. A path that stops earlier, "
            "goes on or has diverged may reach the goal."
        )
        return [Addition("The path is not a listed plan.", items, lesson)]


class Following(_Graph):
    """Forbid the listed plans themselves. Nodes with the same continuations are merged."""

    def __init__(self, original: Original, plans: ListedPlans) -> None:
        super().__init__(original)
        trie, names = Trie(), plans.alphabet.names
        waiting = [trie.of(plans.words)]
        numbers = {waiting[0]: 0}
        for node in waiting:
            for letter, rest in trie.edges[node].items():
                if rest not in numbers:
                    numbers[rest] = len(numbers)
                    waiting.append(rest)
                self.edges[numbers[node], names[letter]] = numbers[rest]
        self.ends = [number for node, number in numbers.items() if trie.ends[node]]


class FollowingByRule(_Graph):
    """The same in a tree, for a task that has derived predicates anyway.

    A rule finds the nodes that can come next. So a planner need not try each pair of nodes for
    each ground action.
    """

    def __init__(self, original: Original, plans: ListedPlans) -> None:
        super().__init__(original)
        self.edges, self.ends = prefix_tree(plans.plans)

    def predicates(self) -> list[Addition]:
        own = ["(topq-at ?n - topq-node)", "(topq-edge ?n ?m - topq-node)"]
        own.append("(topq-next ?n - topq-node)")
        comment = "The path is at node ?n of the plans' tree. This action leads into node ?n."
        return [Addition(comment, [*map(self.ours, own), *self.declarations("to", ("?n", _NODE))])]

    def rules(self) -> list[Addition]:
        rule = (
            "(:derived (topq-next ?m - topq-node) "
            "(exists (?n - topq-node) (and (topq-at ?n) (topq-edge ?n ?m))))"
        )
        lesson = "The listed plans form a tree, which branches where they differ."
        return [Addition("A listed plan goes on to node ?m from here.", [self.ours(rule)], lesson)]

    def enter(self, schema: Schema) -> str:
        (n,), t = variables(schema, ["?n"]), self.original.prefix
        step = self.about("to", action_of(schema), n)
        return f"(forall ({n} - {t}node) (when (and ({t}next {n}) {step}) ({t}at {n})))"

    def edge(self, node: str, action: str, after: str) -> list[str]:
        return [f"({self.original.prefix}edge {node} {after})", self.about("to", action, after)]


class FollowingSome(_Graph):
    """Follow only the actions whose order counts. The counters' goal reads `ends`."""

    def __init__(
        self, original: Original, plans: Sequence[Sequence[str]], counts: Callable[[str], bool]
    ) -> None:
        super().__init__(original)
        self.edges, self.ends = prefix_tree(filter(counts, plan) for plan in plans)

    def predicates(self) -> list[Addition]:
        ordered = Addition("The order of this action counts.", self.declarations("in-order"))
        return [*super().predicates(), ordered]

    def effects(self, schema: Schema) -> list[Addition]:
        moves = [self.leave(schema, self.about("in-order", action_of(schema))), self.enter(schema)]
        comment = "If its order counts, follow the listed plans or leave them."
        lesson = f"An action that does not match the pattern changes nothing here. {_LESSON}"
        return [Addition(comment, moves, lesson)]

    def facts(self) -> list[Addition]:
        actions = dict.fromkeys(action for _, action in self.edges)
        ordered = [self.about("in-order", action) for action in actions]
        return [*super().facts(), Addition("The listed actions that match the pattern.", ordered)]

    def goal(self) -> list[Addition]:
        return []
