"""Count the movable actions, follow the fixed ones through a trie, and compare at the end.

A step for which no listed plan has room makes the path *unlisted*, and the two monitors differ in
what happens then. `counting_monitor` stops counting and may clear its counters, so that all such
paths into a state are one. But its flag makes all actions interfere. In `tallying_monitor`, an
action reads only its own counter, so independent actions stay independent. A search with stubborn
sets then tries one order of them, and not all.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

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
    monitor = Monitor(job.plans.problem.task)
    counting = monitor.add(own_flag("counting"), YES)
    counts = _Counts(monitor, job, classes)
    diverge: Cube = ((counting, NO),)
    resets = len(counts.variables) * len(monitor.task.operators)
    if resets <= (_EXACT_RESETS if job.exact else OBLIGATION_WORK):
        diverge += tuple((var, 0) for var in counts.variables)
    for operator, letter in counts.operators.items():
        monitor.moves[operator] += counts.moves(letter, ((counting, YES),), diverge)
        monitor.moves[operator].append(Move("free", ((counting, NO),)))
    monitor.default = Move("other", (), diverge)
    monitor.goal_test = branch(counting, (counts.match_no_plan, True))
    return monitor


def tallying_monitor(job: Job, classes: Classes) -> Monitor:
    monitor = Monitor(job.plans.problem.task)
    # Many actions set this flag, but all to one value and none reads it, so they do not interfere.
    unlisted = monitor.add(own_flag("unlisted"), NO)
    counts = _Counts(monitor, job, classes)
    for operator, letter in counts.operators.items():
        monitor.moves[operator] += counts.moves(letter, (), ((unlisted, YES),))
    monitor.default = Move("other", (), ((unlisted, YES),))
    monitor.goal_test = branch(unlisted, (True, counts.match_no_plan))
    return monitor


class _Counts:
    """Adds a counter for each movable action to the monitor, and one variable for the trie."""

    def __init__(self, monitor: Monitor, job: Job, classes: Classes) -> None:
        keys = sorted(set(map(classes.key, job.words)))
        bags = [Counter(x for x in key if not classes.is_fixed(x)) for key in keys]
        self._most: Counter[str] = Counter()
        for bag in bags:
            self._most |= bag
        self._trie, ends = _trie_of_orders(keys, classes)
        nodes = [f"n{node}" for node in range(len(self._trie) + 2)]
        self._order = monitor.add(own_variable("order", nodes), 0)
        most = dict(sorted(self._most.items()))
        self._counters = {x: add_counter(monitor, job.plans, x, n) for x, n in most.items()}

        every = [self._order, *self._counters.values()]
        self.variables = every if self._trie else every[1:]
        self.operators = job.plans.letters_by_operator(set("".join(keys)))
        sizes = [len(nodes), *(count + 1 for count in most.values())]
        rows = ([end, *(bag[x] for x in most)] for end, bag in zip(ends, bags))
        self.match_no_plan = membership(every, sizes, rows, False)

    def moves(self, letter: str, guard: Cube, leave: Cube) -> Iterator[Move]:
        """A move for each value of the letter's variable: on to the next, or `leave` if none."""
        if letter in self._counters:
            var, following = self._counters[letter], [*range(1, self._most[letter] + 1), None]
        else:
            var = self._order
            following = [self._trie.get((node, letter)) for node in range(len(self._trie) + 1)]
        for value, after in enumerate(following):
            if after is None:
                yield Move(f"leave_{value}", (*guard, (var, value)), leave)
            else:
                yield Move(f"count_{value}", (*guard, (var, value)), ((var, after),))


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
