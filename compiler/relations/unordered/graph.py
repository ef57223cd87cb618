"""Forbid the listed plans and their reorderings: all of them, or those that keep some order.

A node is a state and the multisets that the path so far could still complete. Once none is
left, the path can never become a listed plan, so the monitor stops watching. With n independent
actions there are 2^n nodes, so past a budget the monitor counts each action instead.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from functools import cache
from itertools import islice

from ...grounding.replay import PlanSet
from ...model.claims import Relation
from ...model.decisions import branch
from ...model.plans import Word
from ...model.space import OperatorIndex, State
from ...monitors.graphs import Graph, Label, unfold
from ...monitors.product import NO, YES, Monitor, Move, own_flag, own_variable
from ...monitors.tries import Families, Family, membership
from ..dominance import class_key

_SAMPLE = 500


def reordering_graph(
    plans: PlanSet, words: Collection[Word], relation: Relation, budget: float, per_family: int
) -> Graph:
    """The graph may have `budget` nodes and edges, and `per_family` more as the input grows."""
    space = plans.problem.space
    keys = set(map(class_key(plans, relation), words))
    ranks, fixed_from = spending_order(plans, words, set("".join(keys)), relation)
    families = Families(fixed_from)
    table = str.maketrans(ranks)
    root = families.of(
        "".join(sorted(key.translate(table), key=lambda x: min(x, fixed_from)))
        if relation.pattern
        else "".join(sorted(key.translate(table)))
        for key in keys
    )
    letters = {op: ranks[x] for op, x in plans.letters_by_operator(ranks).items()}
    index = OperatorIndex(space, letters)

    @cache
    def options(state: State) -> list[tuple[int, State, str, int]]:
        return [(op, s, letters[op], 1 << ord(letters[op])) for op, s in index.successors(state)]

    def steps(node: tuple[State, Family]) -> Iterator[tuple[int, tuple[State, Family]]]:
        state, unspent = node
        spendable = families.letters[unspent]
        for operator, after, letter, bit in options(state):
            if spendable & bit and (rest := families.after(unspent, letter)):
                yield operator, (after, rest)

    def label(node: tuple[State, Family]) -> Label:
        return Label(node[0], families.ends[node[1]] and space.is_goal(node[0]))

    budget += per_family * len(families.ends)
    return unfold(space, (space.initial, root), label, steps, budget)


def spending_order(
    plans: PlanSet, words: Collection[Word], letters: set[str], relation: Relation
) -> tuple[dict[str, str], str]:
    """New letters: movable actions first, and early ones before late ones, as they are spent."""
    places: dict[str, list[float]] = defaultdict(list)
    for word in islice(words, 0, None, 1 + len(words) // _SAMPLE):
        for at, letter in enumerate(word):
            places[letter].append(at / len(word))
    fixed = {x for x in letters if relation.keeps_order(plans.alphabet.names[x])}
    order = sorted(letters, key=lambda x: (x in fixed, sum(places[x]) / (len(places[x]) or 1), x))
    return {x: chr(rank) for rank, x in enumerate(order, 1)}, chr(len(letters) - len(fixed) + 1)


def counting_monitor(
    plans: PlanSet, words: Collection[Word], relation: Relation, reset_budget: int
) -> Monitor:
    """Count the movable actions, follow the others through a trie, and compare at the end."""
    monitor = Monitor(plans.problem.task)
    keys = sorted(set(map(class_key(plans, relation), words)))
    letters = set("".join(keys))
    fixed = {x for x in letters if relation.keeps_order(plans.alphabet.names[x])}
    bags = [Counter(x for x in key if x not in fixed) for key in keys]
    most: Counter[str] = Counter()
    for bag in bags:
        most |= bag
    trie: dict[tuple[int, str], int] = {}
    ends = []
    for key in keys:
        node = 0
        for letter in filter(fixed.__contains__, key):
            node = trie.setdefault((node, letter), len(trie) + 1)
        ends.append(node)

    counting = monitor.add(own_flag("counting"), YES)
    order = monitor.add(own_variable("order", [f"n{n}" for n in range(len(trie) + 2)]), 0)
    counters = {x: add_counter(monitor, plans, x, most[x]) for x in sorted(most)}
    # A counter that stays set after divergence multiplies the states, so clear them if it is cheap.
    watched = [*([order] if trie else []), *counters.values()]
    cheap = len(watched) * len(monitor.task.operators) <= reset_budget
    diverge = ((counting, NO), *((var, 0) for var in watched if cheap))

    for operator, letter in plans.letters_by_operator(letters).items():
        var = order if letter in fixed else counters[letter]
        for value in range(len(trie) + 1 if letter in fixed else most[letter] + 1):
            after = (
                trie.get((value, letter))
                if letter in fixed
                else (value < most[letter]) * (value + 1)
            )
            pre = ((counting, YES), (var, value))
            move = Move(f"count_{value}", pre, ((var, after),)) if after else None
            monitor.moves[operator].append(move or Move(f"leave_{value}", pre, diverge))
        monitor.moves[operator].append(Move("free", ((counting, NO),)))
    monitor.default = Move("other", (), diverge)

    sizes = [len(trie) + 2, *(most[x] + 1 for x in counters)]
    rows = ([end, *(bag[x] for x in counters)] for end, bag in zip(ends, bags))
    unlisted = membership([order, *counters.values()], sizes, rows, False)
    monitor.goal_test = branch(counting, (unlisted, True))
    return monitor


def add_counter(monitor: Monitor, plans: PlanSet, letter: str, most: int) -> int:
    values = [f"x{count}" for count in range(most + 1)]
    return monitor.add(own_variable("count", values, plans.alphabet.names[letter]), 0)
