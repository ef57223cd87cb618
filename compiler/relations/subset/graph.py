"""For an obligation under containment: track what is left of each listed plan, while it matters.

A node is a state, the cost that the bound still allows, and what each listed multiset still
lacks. A multiset whose rest costs more than is allowed can no longer cover the path, and is
forgotten. With none left the path has diverged; with one complete it is rejected.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import TypeAlias

from ...grounding.replay import PlanSet
from ...model.claims import Relation
from ...model.plans import Word
from ...model.space import State
from ...monitors.graphs import Graph, Label, TooLargeError, unfold
from ...monitors.tries import NOTHING, Families, Family
from ..unordered.graph import spending_order

_Node: TypeAlias = tuple[State, float, Family]

MAX_LENGTH = 150
"""The operations on families below recurse once for each action of a plan."""

_WORK_PER_FAMILY = 100


def remainder_graph(
    plans: PlanSet,
    words: Collection[Word],
    keys: Sequence[Word],
    relation: Relation,
    threshold: float,
    budget: float,
) -> Graph:
    if any(len(key) > MAX_LENGTH for key in keys):
        raise TooLargeError
    space, operators = plans.problem.space, plans.problem.task.operators
    ranks, fixed_from = spending_order(plans, words, set("".join(keys)), relation)
    letters = {op: ranks[x] for op, x in plans.letters_by_operator(ranks).items()}
    rests = _Rests(Families(fixed_from), {letters[op]: operators[op].cost for op in letters})
    table = str.maketrans(ranks)
    root = rests.families.of("".join(sorted(key.translate(table))) for key in keys)
    ends = rests.families.ends

    def steps(node: _Node) -> Iterator[tuple[int, _Node | None]]:
        state, allowed, lacking = node
        for operator, after in space.successors(state):
            left = allowed - operators[operator].cost
            rest = rests.spend(lacking, letters[operator]) if operator in letters else lacking
            if ends[lacking] or ends[rest]:
                yield operator, None
            elif rest := rests.within(rest, left):
                yield operator, (after, left, rest)

    start = space.initial, threshold, rests.within(root, threshold)
    budget += _WORK_PER_FAMILY * len(ends)
    return unfold(space, start, lambda node: Label(node[0], ends[node[2]]), steps, budget)


class _Rests:
    """Operations on families of sorted words."""

    def __init__(self, families: Families, costs: dict[str, int]) -> None:
        self.families, self._costs = families, costs
        self.spend, self.within = cache(self._spend), cache(self._within)
        self._union, self._range = cache(self._unite), cache(self._cost_range)

    def _spend(self, family: Family, letter: str) -> Family:
        """Each word with one of this letter less, if it has one."""
        families = self.families
        if not families.letters[family] >> ord(letter) & 1:
            return family
        edges = families.edges[family]
        others = [
            (x, self.spend(c, letter) if x < letter else c) for x, c in edges.items() if x != letter
        ]
        return self._union(families.make(families.ends[family], others), edges.get(letter, NOTHING))

    def _unite(self, one: Family, two: Family) -> Family:
        if NOTHING in (one, two) or one == two:
            return one or two
        families = self.families
        first, second = families.edges[one], families.edges[two]
        edges = [
            (x, self._union(first.get(x, NOTHING), second.get(x, NOTHING)))
            for x in sorted(first | second)
        ]
        return families.make(families.ends[one] or families.ends[two], edges)

    def _within(self, family: Family, allowed: float) -> Family:
        """The words that cost no more than is allowed."""
        cheapest, dearest = self._range(family)
        if allowed < cheapest or dearest <= allowed:
            return family if dearest <= allowed else NOTHING
        edges = self.families.edges[family].items()
        kept = [(x, rest) for x, c in edges if (rest := self.within(c, allowed - self._costs[x]))]
        return self.families.make(self.families.ends[family], kept)

    def _cost_range(self, family: Family) -> tuple[int, int]:
        edges = self.families.edges[family].items()
        totals = [self._costs[x] + cost for x, child in edges for cost in self._range(child)]
        totals += [0] * self.families.ends[family]
        return min(totals, default=0), max(totals, default=0)
