"""Conditions that are not conjunctions, as decision diagrams.

A state takes exactly one path through a diagram. So its paths are disjoint, and a copy of an
action for each path still gives every plan exactly one image.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True, eq=False, slots=True, repr=False)
class Branch:
    """Read `var`, and go on with the arm of its value."""

    var: int
    arms: tuple["Test", ...]


Test: TypeAlias = Branch | bool


def branch(var: int, arms: Iterable[Test]) -> Test:
    """A branch, unless all its arms agree."""
    first, *others = arms
    return first if all(arm is first for arm in others) else Branch(var, (first, *others))


def branches(test: Test) -> list[Branch]:
    """Every branch of the diagram once, each after those below it."""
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


def count_paths(test: Test) -> int:
    """The number of paths to either end; it bounds the work and the yield of `paths`."""
    count: dict[Test, int] = {True: 1, False: 1}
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


def terms(test: Test, known: Mapping[int, int]) -> list[dict[int, int]]:
    """Like `paths`, but each keeps only the values that it needs, so they may overlap."""
    found: list[dict[int, int]] = []
    for values in paths(test, known):
        if any(term.items() <= values.items() for term in found):
            continue
        for var in [var for var in values if var not in known]:
            value = values.pop(var)
            if _can_fail(test, values):
                values[var] = value
        found.append(values)
    return found


def _can_fail(test: Test, values: Mapping[int, int]) -> bool:
    """Where a path reads one variable twice, this may see a failure that cannot happen."""
    seen, waiting = {test}, [test]
    while waiting:
        node = waiting.pop()
        if isinstance(node, Branch):
            arms = [node.arms[values[node.var]]] if node.var in values else node.arms
            waiting += [arm for arm in arms if arm not in seen]
            seen.update(arms)
    return False in seen
