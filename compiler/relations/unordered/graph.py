"""The graph of the valid reorderings of the listed plans.

A node is a state and the multisets that the path so far could still complete. Once none is
left, the path can never become a listed plan, so the monitor stops watching.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ...model.space import OperatorIndex, State
from ...monitors.encodings import EncodingRequest
from ...monitors.graphs import Graph, Label, TooLargeError, unfold
from ...monitors.stubborn import StubbornSets
from ...monitors.tries import Trie, WordSet
from .classes import Classes, spending_order

_WORK_PER_TRIE_NODE = 50
"""The budget grows with the listed plans, since counters for many plans are slow to search too."""

_SHORT_PLAN = 30
"""Nodes are slower to build for plans longer than this, so an exact task gets a smaller budget.
Otherwise a graph that does not fit would take most of the compilation time."""

_SPENT_PER_WORK = 100
"""Removing a letter rebuilds the trie above it, so the work grows with the square of a plan's
length. This much of that work counts as one node of the graph."""


class _Option(NamedTuple):
    """A listed action that applies in some state. `bit` is its letter's, as in `Trie.letters`."""

    operator: int
    after: State
    letter: str
    bit: int


def reordering_graph(
    request: EncodingRequest, classes: Classes, budget: float, stubborn: StubbornSets | None
) -> Graph:
    """With `stubborn`, the graph has only the orders that follow those sets."""
    plans, space = request.plans, request.plans.problem.space
    keys = set(map(classes.key, request.words))
    longest = max(map(len, keys), default=0)
    if longest**2 > _SPENT_PER_WORK * budget:
        raise TooLargeError
    ranks, fixed_from = spending_order(request.words, set("".join(keys)), classes)
    table = str.maketrans(ranks)
    fixed_last = None if classes.all_movable else (lambda letter: min(letter, fixed_from))
    trie = Trie(fixed_from)
    root = trie.of("".join(sorted(key.translate(table), key=fixed_last)) for key in keys)
    letters = {op: ranks[x] for op, x in plans.letters_by_operator(ranks).items()}
    allowed = stubborn.successors if stubborn else None
    successors = allowed or OperatorIndex(space, letters).successors

    @cache
    def options(state: State) -> list[_Option]:
        found = [step for step in successors(state) if step[0] in letters]
        return [_Option(op, after, letters[op], 1 << ord(letters[op])) for op, after in found]

    def steps(node: tuple[State, WordSet]) -> Iterator[tuple[int, tuple[State, WordSet]]]:
        state, unspent = node
        spendable = trie.letters[unspent]
        for operator, after, letter, bit in options(state):
            if spendable & bit and (rest := trie.after(unspent, letter)):
                yield operator, (after, rest)

    def label(node: tuple[State, WordSet]) -> Label:
        state, unspent = node
        return Label(state, forbidden=trie.ends[unspent] and space.is_goal(state))

    budget += _WORK_PER_TRIE_NODE * len(trie.ends)
    if request.exact and longest > _SHORT_PLAN:
        budget *= _SHORT_PLAN / longest
    return unfold(space, (space.initial, root), label, steps, budget, allowed)
