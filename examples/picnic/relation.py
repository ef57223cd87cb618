"""A relation of your own, for `--relation relation.py:same_route`."""


def same_route(plan, other):
    """A plan dominates every plan that walks the same way."""
    return route(plan) == route(other)


def route(plan):
    return [action for action in plan.actions if action.startswith("walk ")]
