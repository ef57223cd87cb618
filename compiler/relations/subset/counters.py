"""Forbid the plans that contain a listed one: its multiset of actions, or just its set.

Such a path never diverges, since any action may come in between. So the monitor counts each
listed action, up to the most that a listed plan needs. A *key* is a plan's sorted actions.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from ...grounding.replay import PlanSet
from ...model.claims import Relation
from ...model.decisions import Branch, Test, count_paths
from ...model.plans import Word
from ...monitors.graphs import TooLargeError
from ...monitors.product import NO, YES, Monitor, Move, own_flag, own_variable
from ..dominance import class_key, holders, redundant
from ..unordered.graph import add_counter

_Item = tuple[str, int]
"""An action and a count."""


def minimal_keys(plans: PlanSet, words: Collection[Word], relation: Relation) -> list[Word]:
    spare, key = redundant(plans, relation, words), class_key(plans, relation)
    return sorted(key(word) for word in words if word not in spare)


def containment_monitor(
    plans: PlanSet, keys: Sequence[Word], guard_budget: float | None
) -> Monitor:
    """With a budget, refuse the step that completes a key. Without, compare at the end."""
    if guard_budget is not None and sum(len(key) ** 2 for key in keys) > guard_budget:
        raise TooLargeError
    monitor = Monitor(plans.problem.task)
    bags = [list(Counter(key).items()) for key in keys]
    most = dict(sorted(item for bag in bags for item in bag))
    counters = {x: add_counter(monitor, plans, x, count) for x, count in most.items()}

    def contains_none(bags: list[list[_Item]]) -> Test:
        """Walk the trie of the bags, and skip what lies below an item that is not reached."""
        bags = sorted(bags)
        entries: list[Test] = [True]
        skips: list[Test] = []
        for bag, following in zip(reversed(bags), [[], *reversed(bags)]):
            shared = next((at for at, (x, y) in enumerate(zip(bag, following)) if x != y), 0)
            skips = skips[:shared] + [entries[shared]] * (len(bag) - shared)
            entries = [False]
            for (letter, count), skip in zip(reversed(bag), reversed(skips)):
                arms = [skip] * count + [entries[-1]] * (most[letter] + 1 - count)
                entries.append(Branch(counters[letter], tuple(arms)))
            entries.reverse()
        return entries[0]

    if guard_budget is None or "" in keys:
        monitor.goal_test = contains_none(bags)
    for operator, letter in plans.letters_by_operator(most).items():
        var = counters[letter]
        for count in range(most[letter]):
            test: Test = True
            if guard_budget is not None:
                last = (letter, count + 1)
                test = contains_none([[x for x in bag if x != last] for bag in bags if last in bag])
                guard_budget -= count_paths(test)
                if guard_budget < 0:
                    raise TooLargeError
            move = Move(f"count_{count}", ((var, count),), ((var, count + 1),), test)
            monitor.moves[operator].append(move)
        monitor.moves[operator].append(Move("counted", ((var, most[letter]),)))
    return monitor


def banning_monitor(plans: PlanSet, keys: Sequence[Word], budget: float) -> Monitor:
    """For an obligation: first choose how to miss every key, then plan within that choice.

    A plan is uncovered if, for each key, it takes some action less often than the key does.
    There are often few such choices, and under each one almost nothing needs counting.
    """
    choices = list(_minimal_choices(keys, budget))
    monitor = Monitor(plans.problem.task)
    chosen = monitor.add(own_flag("chosen"), NO)
    most = dict(sorted(item for choice in choices for item in choice))
    # Value 0 sets no limit, and value n allows n - 1 more uses.
    allowances = {
        letter: monitor.add(
            own_variable(
                "allowed", ["any", *(f"x{n}" for n in range(count))], plans.alphabet.names[letter]
            ),
            0,
        )
        for letter, count in most.items()
    }
    for choice in choices:
        limits = sorted((allowances[letter], count) for letter, count in choice)
        pre = ((chosen, NO), *((var, 0) for var, _ in limits))
        monitor.add_step("choose", pre, ((chosen, YES), *limits))
    monitor.goal = ready = ((chosen, YES),)
    monitor.default = Move("other", ready)
    for operator, letter in plans.letters_by_operator(most).items():
        var = allowances[letter]
        monitor.moves[operator].append(Move("unlimited", (*ready, (var, 0))))
        for value in range(2, most[letter] + 1):
            move = Move(f"spend_{value - 1}", (*ready, (var, value)), ((var, value - 1),))
            monitor.moves[operator].append(move)
    return monitor


def _minimal_choices(keys: Sequence[Word], budget: float) -> Iterator[list[_Item]]:
    """The weakest sets of limits "fewer than n of action a" that rule out every key.

    Each limit must be the only one to rule out some key, and must just barely do so.
    """
    ruled_out = holders(keys)
    bit = {item: 1 << index for index, item in enumerate(ruled_out)}
    barely = {(x, n): mask & ~ruled_out.get((x, n + 1), 0) for (x, n), mask in ruled_out.items()}
    stack: list[tuple[list[_Item], list[int], int, int]] = [([], [], (1 << len(keys)) - 1, 0)]
    while stack:
        choice, reasons, left, tried = stack.pop()
        if not left:
            budget -= 50
            yield choice
            continue
        key = Counter(keys[left.bit_length() - 1])
        for item in [(x, n) for x, count in key.items() for n in range(1, count + 1)]:
            if not tried & bit[item] and (own_reason := barely[item] & left):
                spared = ~ruled_out[item]
                kept = [reason & spared for reason in reasons]
                budget -= 1 + len(kept) * (1 + len(keys) // 4096) / 8
                if all(kept):
                    stack.append(([*choice, item], [*kept, own_reason], left & spared, tried))
            tried |= bit[item]
        if budget < 0:
            raise TooLargeError
