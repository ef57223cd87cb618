"""A relation of your own, for `--relation relation.py:same_route`."""

from topq import Plan


def same_route(plan: Plan, other: Plan) -> bool:
    """A plan dominates every plan that walks the same way."""
    return route(plan) == route(other)


def route(plan: Plan) -> list[str]:
    return [action for action in plan.actions if action.startswith("walk ")]
