"""Draw plans uniformly, by drawing their ranks and then walking to the plan of each rank.

Plans are ranked by cost, and then by the names of their actions as in a dictionary. So a seed gives
the same plans whichever search has counted them. At each step, the numbers of completions of the
successors show in which of them the rank lies.
"""

import random
from bisect import bisect_right
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache, lru_cache
from itertools import accumulate
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar, cast

from ..kernel.counts import ExplicitCounter, PlanCounter
from ..kernel.names import one_step_per_name
from ..kernel.numbers import PlanCount
from ..kernel.task import AtomSet, GroundTask, State, Step, union
from ..model.plans import Plan

if TYPE_CHECKING:
    from ..kernel.diagrams import Bdd
    from ..kernel.symbolic_counts import SymbolicCounter

Group = TypeVar("Group")
Completions: TypeAlias = Callable[[State, int], PlanCount]
"""The number of paths from a state to a goal that have exactly this cost."""

_REMEMBERED_STATES = 1 << 14
"""Plans are drawn in the order of their ranks, so most states that recur do so soon."""

_VALUES_PER_BLOCK = 128
"""Neighbouring variables are looked up as one *block*, up to this many combinations of values."""


class Draw(NamedTuple):
    """A request for `size` different plans."""

    size: int
    seed: int

    def ranks(self, total: int) -> list[int]:
        """Different numbers below `total`, with each set of them equally likely.

        This is Floyd's algorithm. `random.sample` cannot take a total past 2^63.
        """
        generator, chosen = random.Random(self.seed), set()
        for top in range(max(0, total - self.size), total):
            rank = generator.randrange(top + 1)
            chosen.add(top if rank in chosen else rank)
        return sorted(chosen)


def draw_plans(
    task: GroundTask, counter: PlanCounter, total: PlanCount, draw: Draw
) -> list[Plan] | None:
    """Draw among the first `total` plans. Infinitely many plans of one cost have no such ranks."""
    if not isinstance(total, int):
        return None
    costs, completions = _completions_of(counter)
    numbers = [completions(task.init, cost) for cost in costs]
    if inf in numbers:
        return None
    first_ranks = [0, *accumulate(numbers)]
    expand = one_step_per_name(task)

    @lru_cache(_REMEMBERED_STATES)
    def steps_by_name(state: State) -> tuple[bool, list[Step]]:
        is_goal, steps = expand(state)
        return is_goal, sorted(steps, key=lambda step: step[0].name)

    def plan_of(rank: PlanCount) -> Plan:
        place = bisect_right(first_ranks, rank) - 1
        cost, rank = costs[place], rank - first_ranks[place]
        state, left = task.init, cost
        actions: list[str] = []
        while True:
            is_goal, steps = steps_by_name(state)
            if is_goal and not left:
                if not rank:
                    return Plan(tuple(actions), Fraction(cost, task.scale))
                rank -= 1
            sizes = ((step, completions(step[1], left - step[0].cost)) for step in steps)
            (action, state), rank = _locate(rank, sizes)
            actions.append(action.name)
            left -= action.cost

    return list(map(plan_of, draw.ranks(total)))


def _locate(rank: PlanCount, groups: Iterable[tuple[Group, PlanCount]]) -> tuple[Group, PlanCount]:
    """Given groups of plans with their sizes, the group of this rank and the rank within it."""
    for group, size in groups:
        if rank < size:
            return group, rank
        rank -= size
    raise AssertionError("the rank is below the sum of the sizes")


def _completions_of(counter: PlanCounter) -> tuple[list[int], Completions]:
    """The costs that a completion may have, and a function that looks up the numbers."""
    if isinstance(counter, ExplicitCounter):
        layers = dict(counter.completions())
        return list(layers), lambda state, cost: layers[cost].get(state, 0) if cost in layers else 0
    table = _DiagramTable(cast("SymbolicCounter", counter))
    return list(table.roots), table.completions


class _DiagramTable:
    """Looks up numbers in BDDs, by one walk for all digits.

    Each digit gets a BDD variable below those of the state, so that the walk ends in the number.
    """

    def __init__(self, counter: "SymbolicCounter") -> None:
        self.diagrams = diagrams = counter.diagrams
        layers = dict(counter.completions())
        width = max(len(layer.bits) for layer in layers.values())
        # The first of these variables says whether the number is infinite.
        self._digits = diagrams.manager.add_vars(1 + width)
        self.blocks = _blocks(list(map(len, diagrams.values)))
        self._atoms = [union(diagrams.variables[var] for var in block) for block in self.blocks]
        self.node = cache(lambda block, rest: _Branch(self, block, rest))
        self.split = cache(diagrams.split)
        self.roots: dict[int, Any] = {}
        for cost, (bits, infinite) in layers.items():
            digits = zip(self._digits, [infinite, *bits])
            joined = _conjunction([diagrams.manager.var(var).equiv(bit) for var, bit in digits])
            self.roots[cost] = self.below(0, joined)

    def below(self, block: int, rest: "Bdd") -> "_Branch | PlanCount":
        """The branch on this block or, past the last one, the number."""
        if block < len(self.blocks):
            return self.node(block, rest)
        infinite, *bits = (rest.pick_cube() or [])[self._digits.start :]
        return inf if infinite else sum(1 << place for place, bit in enumerate(bits) if bit)

    def completions(self, state: State, cost: int) -> PlanCount:
        if (node := self.roots.get(cost)) is None:
            return 0
        for atoms in self._atoms:
            node = node[state & atoms]
        number: PlanCount = node
        return number


def _blocks(sizes: list[int]) -> list[list[int]]:
    """Cut the variables, which have these numbers of values, into blocks."""
    blocks: list[list[int]] = []
    values = inf
    for var, size in enumerate(sizes):
        if (values := values * size) > _VALUES_PER_BLOCK:
            blocks.append([])
            values = size
        blocks[-1].append(var)
    return blocks


def _conjunction(parts: list["Bdd"]) -> "Bdd":
    """Join by halves, which builds far fewer large BDDs than joining one part at a time."""
    middle = len(parts) // 2
    return _conjunction(parts[:middle]) & _conjunction(parts[middle:]) if middle else parts[0]


class _Branch(dict[AtomSet, Any]):
    """Maps the true atoms of a block to what follows. It is filled in on first use."""

    def __init__(self, table: _DiagramTable, block: int, rest: "Bdd") -> None:
        self._table, self._block, self._rest = table, block, rest

    def __missing__(self, true: AtomSet) -> Any:
        table, rest = self._table, self._rest
        for var in table.blocks[self._block]:
            rest = table.split(rest, var)[true & table.diagrams.variables[var]]
        return self.setdefault(true, table.below(self._block + 1, rest))
