"""Count the movable actions, follow the fixed ones through a trie, and compare at the end.

A step that no listed plan has room for turns `counting` off: the path has diverged.
"""

from collections import Counter
from collections.abc import Sequence

from ...model.decisions import branch
from ...model.plans import Word
from ...model.task import Cube
from ...monitors.counters import add_counter
from ...monitors.encodings import OBLIGATION_WORK, Job
from ...monitors.product import NO, YES, Monitor, Move, own_flag, own_variable
from ...monitors.tries import membership
from .classes import Classes

_EXACT_RESETS = 2_500
"""Effects that an exact task spends on clearing counters. Each slows the translation of its PDDL,
while a counter that stays set after divergence multiplies the states to search."""


def counting_monitor(job: Job, classes: Classes) -> Monitor:
    plans, monitor = job.plans, Monitor(job.plans.problem.task)
    keys = sorted(set(map(classes.key, job.words)))
    bags = [Counter(x for x in key if not classes.is_fixed(x)) for key in keys]
    most: Counter[str] = Counter()
    for bag in bags:
        most |= bag
    trie, ends = _trie_of_orders(keys, classes)

    counting = monitor.add(own_flag("counting"), YES)
    order = monitor.add(own_variable("order", [f"n{n}" for n in range(len(trie) + 2)]), 0)
    counters = {x: add_counter(monitor, plans, x, most[x]) for x in sorted(most)}
    watched = [order, *counters.values()] if trie else list(counters.values())
    diverge: Cube = ((counting, NO),)
    if len(watched) * len(monitor.task.operators) <= (
        _EXACT_RESETS if job.exact else OBLIGATION_WORK
    ):
        diverge += tuple((var, 0) for var in watched)

    for operator, letter in plans.letters_by_operator(set("".join(keys))).items():
        if classes.is_fixed(letter):
            var = order
            following = [trie.get((node, letter)) for node in range(len(trie) + 1)]
        else:
            var = counters[letter]
            following = [*range(1, most[letter] + 1), None]
        for value, after in enumerate(following):
            pre = ((counting, YES), (var, value))
            if after is None:
                monitor.moves[operator].append(Move(f"leave_{value}", pre, diverge))
            else:
                monitor.moves[operator].append(Move(f"count_{value}", pre, ((var, after),)))
        monitor.moves[operator].append(Move("free", ((counting, NO),)))
    monitor.default = Move("other", (), diverge)

    sizes = [len(trie) + 2, *(most[x] + 1 for x in counters)]
    rows = ([end, *(bag[x] for x in counters)] for end, bag in zip(ends, bags))
    unlisted = membership([order, *counters.values()], sizes, rows, False)
    monitor.goal_test = branch(counting, (unlisted, True))
    return monitor


def _trie_of_orders(
    keys: Sequence[Word], classes: Classes
) -> tuple[dict[tuple[int, str], int], list[int]]:
    """The edges of the trie of the fixed actions, and the node at which each key ends."""
    trie: dict[tuple[int, str], int] = {}
    ends = []
    for key in keys:
        node = 0
        for letter in filter(classes.is_fixed, key):
            node = trie.setdefault((node, letter), len(trie) + 1)
        ends.append(node)
    return trie, ends
