"""Count the movable actions, follow the fixed ones through a trie, and compare at the end.

A step for which no listed plan has room makes the path *unlisted*, and the two monitors differ in
what happens then. `counting_monitor` stops counting and may clear its counters, so that all such
paths into a state are one. But its flag makes all actions interfere. In `tallying_monitor`, an
action reads only its own counter, so independent actions stay independent. A search with stubborn
sets then tries one order of them, and not all.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ...model.decisions import branch
from ...model.task import PartialAssignment
from ...monitors.counters import add_counter
from ...monitors.encodings import OBLIGATION_WORK, EncodingRequest
from ...monitors.product import NO, YES, Monitor, Move, Phase, own_flag, own_variable
from ...monitors.tries import membership, prefix_tree
from .classes import Classes

_EXACT_RESETS = 2_500
"""How many effects an exact task may spend on clearing counters. Each effect slows the translation
of its PDDL, but a counter that stays set after divergence multiplies the states to search."""

_LONGEST_RESET = 200
"""In PDDL, clearing a counter deletes each of its values, and a longer plan gives it more."""


def counting_monitor(request: EncodingRequest, classes: Classes) -> Monitor:
    monitor = Monitor(request.plans.problem.task)
    counting = monitor.add(own_flag("counting"), YES)
    counts = _Counts(monitor, request, classes)
    diverge: PartialAssignment = ((counting, NO),)
    resets = len(counts.variables) * len(monitor.task.operators)
    short = max(map(len, request.words), default=0) <= _LONGEST_RESET
    if short and resets <= (_EXACT_RESETS if request.exact else OBLIGATION_WORK):
        diverge += tuple((var, 0) for var in counts.variables)
    for operator, letter in counts.operators.items():
        monitor.moves[operator] += counts.moves(letter, ((counting, YES),), diverge)
        monitor.moves[operator].append(Move("free", ((counting, NO),)))
    monitor.default = Move("other", (), diverge)
    monitor.phases[Phase.DIVERGED] = ((counting, NO),)
    monitor.goal_test = branch(counting, (counts.match_no_plan, True))
    return monitor


def tallying_monitor(request: EncodingRequest, classes: Classes) -> Monitor:
    monitor = Monitor(request.plans.problem.task)
    # Many actions set this flag, but all to one value and none reads it, so they do not interfere.
    unlisted = monitor.add(own_flag("unlisted"), NO)
    counts = _Counts(monitor, request, classes)
    for operator, letter in counts.operators.items():
        monitor.moves[operator] += counts.moves(letter, (), ((unlisted, YES),))
    monitor.default = Move("other", (), ((unlisted, YES),))
    monitor.phases[Phase.DIVERGED] = ((unlisted, YES),)
    monitor.goal_test = branch(unlisted, (True, counts.match_no_plan))
    return monitor


class _Counts:
    """Add a counter for each movable action to the monitor, and two variables for the trie.

    One variable holds the node. The other holds the node's outgoing letters, and is called
    `topq-menu` in the compiled task. Many nodes have the same outgoing letters, so a few copies
    handle all the nodes at which a letter leaves the trie.
    """

    def __init__(self, monitor: Monitor, request: EncodingRequest, classes: Classes) -> None:
        keys = sorted(set(map(classes.key, request.words)))
        multisets = [Counter(x for x in key if not classes.is_fixed(x)) for key in keys]
        self._most: Counter[str] = Counter()
        for multiset in multisets:
            self._most |= multiset
        self._trie, ends = prefix_tree(filter(classes.is_fixed, key) for key in keys)
        nodes = [f"n{node}" for node in range(len(self._trie) + 2)]
        self._order = monitor.add(own_variable("order", nodes), 0)
        most = dict(sorted(self._most.items()))
        self._counters = {x: add_counter(monitor, request.plans, x, n) for x, n in most.items()}

        every = [self._order, *self._counters.values()]
        self.variables = every if self._trie else every[1:]
        self._edges: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for (node, letter), after in self._trie.items():
            self._edges[letter].append((node, after))
        self._outgoing = _outgoing_letters(self._trie)
        self._outgoing_values = {
            letters: at for at, letters in enumerate(dict.fromkeys(self._outgoing))
        }
        if self._trie:
            names = [f"m{at}" for at in range(len(self._outgoing_values) + 1)]
            self._outgoing_var = monitor.add(own_variable("menu", names), 0)
            self.variables = [*every, self._outgoing_var]
        self.operators = request.plans.letters_by_operator(set("".join(keys)))
        sizes = [len(nodes), *(count + 1 for count in most.values())]
        rows = ([end, *(multiset[x] for x in most)] for end, multiset in zip(ends, multisets))
        self.match_no_plan = membership(every, sizes, rows, False)

    def moves(
        self, letter: str, guard: PartialAssignment, leave: PartialAssignment
    ) -> Iterator[Move]:
        """The moves that count the letter, and those that `leave` since no plan has room for it."""
        if letter in self._counters:
            var, most = self._counters[letter], self._most[letter]
            for value in range(most):
                yield Move(f"count_{value}", (*guard, (var, value)), ((var, value + 1),))
            yield Move(f"leave_{most}", (*guard, (var, most)), leave)
            return
        for node, after in self._edges[letter]:
            yield Move(f"count_{node}", guard + self._at(node), self._at(after))
        for letters, value in self._outgoing_values.items():
            if letter not in letters:
                yield Move(f"leave_{value}", (*guard, (self._outgoing_var, value)), leave)

    def _at(self, node: int) -> PartialAssignment:
        return (self._order, node), (
            self._outgoing_var,
            self._outgoing_values[self._outgoing[node]],
        )


def _outgoing_letters(trie: dict[tuple[int, str], int]) -> list[frozenset[str]]:
    letters: list[list[str]] = [[] for _ in range(len(trie) + 1)]
    for node, letter in trie:
        letters[node].append(letter)
    return list(map(frozenset, letters))
