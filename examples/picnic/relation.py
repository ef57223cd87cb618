"""A relation of your own, for `--relation relation.py:same_route`."""

from collections.abc import Iterable


def same_route(plan: Iterable[str], other: Iterable[str]) -> bool:
    """A plan dominates every plan that walks the same way."""
    return route(plan) == route(other)


def route(plan: Iterable[str]) -> list[str]:
    return [action for action in plan if action.startswith("walk ")]
