"""Decision diagrams, which represent the conditions that are not conjunctions.

Each state follows exactly one path through a diagram. If an action gets one copy for each path, at
most one copy applies in any state, so no plan is duplicated in the compiled task.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True, eq=False, slots=True, repr=False)
class Branch:
    """An inner node of a diagram. `arms` has one child for each value of the variable `var`."""

    var: int
    arms: tuple["Test", ...]


Test: TypeAlias = Branch | bool
Term: TypeAlias = frozenset[tuple[int, int]]
"""A conjunction: values for some variables."""


def branch(var: int, arms: Iterable[Test]) -> Test:
    """Make a branch, or return the only child if all arms are the same."""
    first, *others = arms
    return first if all(arm is first for arm in others) else Branch(var, (first, *others))


def branches(test: Test) -> list[Branch]:
    """List each branch of the diagram once, children before their parents."""
    done: dict[Branch, None] = {}
    stack = [test] if isinstance(test, Branch) else []
    while stack:
        waiting = [arm for arm in stack[-1].arms if isinstance(arm, Branch) and arm not in done]
        if waiting:
            stack.extend(dict.fromkeys(waiting))
        else:
            done[stack.pop()] = None
    return list(done)


def rebuild(test: Test, on_true: Test, rename: Callable[[int], int] = int) -> Test:
    """The diagram with `on_true` in place of success, and its variables renumbered."""
    image: dict[Test, Test] = {True: on_true, False: False}
    for node in branches(test):
        image[node] = branch(rename(node.var), (image[arm] for arm in node.arms))
    return image[test]


def both(first: Test, second: Test) -> Test:
    return first if second is True else rebuild(first, second)


def count_paths(test: Test, failing: bool = True) -> int:
    """Count the paths to True, and with `failing` also those to False.

    The count is an upper bound on the number of assignments that `paths` yields.
    """
    count: dict[Test, int] = {True: 1, False: failing}
    for node in branches(test):
        count[node] = sum(count[arm] for arm in node.arms)
    return count[test]


def paths(test: Test, known: Mapping[int, int]) -> Iterator[dict[int, int]]:
    """The disjoint extensions of `known` under which the test succeeds."""
    stack = [(test, dict(known))]
    while stack:
        node, values = stack.pop()
        while isinstance(node, Branch) and node.var in values:
            node = node.arms[values[node.var]]
        if isinstance(node, Branch):
            arms = [(value, arm) for value, arm in enumerate(node.arms) if arm is not False]
            stack.extend((arm, {**values, node.var: value}) for value, arm in reversed(arms))
        elif node:
            yield values


def terms(test: Test, most: int) -> list[Term] | None:
    """The test in disjunctive normal form, or None if that takes more than `most` terms.

    Terms may overlap, so there are often far fewer terms than paths.
    """
    found: dict[Test, dict[Term, None]] = {True: {frozenset(): None}, False: {}}
    for node in branches(test):
        arms = [found[arm] for arm in node.arms]
        if sum(map(len, arms)) > 2 * most:
            return None
        here = found[node] = {}
        for value, arm in enumerate(arms):
            for term in arm:
                # A term that makes every arm succeed need not say which one is taken.
                if all(term in other or any(x <= term for x in other) for other in arms):
                    here[term] = None
                elif all(var != node.var or x == value for var, x in term):
                    here[term | {(node.var, value)}] = None
    kept: list[Term] = []
    for term in sorted(found[test], key=len):
        if not any(shorter <= term for shorter in kept):
            kept.append(term)
    return kept if len(kept) <= most else None
