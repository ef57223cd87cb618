"""Numbers of plans, by listing them. Nothing here imports topq."""

from collections import Counter
from fractions import Fraction
from functools import cache
from math import inf

import oracle


class TooMany(Exception):
    """The plans are too many to list, so the test should take another bound or task."""


def listed(world, q, most=4000):
    """The plans within q that go round a free cycle at most once, with cost and whether they do.

    Without a bound every cycle is free.
    """
    to_goal = cache(lambda state: oracle.optimum(world, state))
    found, stack = [], [((), 0, ((world.initial, 0),))]
    while stack:
        plan, cost, visits = stack.pop()
        state = visits[-1][0]
        if to_goal(state) == inf or cost + to_goal(state) > q or visits.count(visits[-1]) > 2:
            continue
        if (most := most - 1) < 0:
            raise TooMany
        if world.is_goal(state):
            found.append((plan, cost, len(set(visits)) < len(visits)))
        for name, price, after in world.steps(state):
            visit = after, cost + price if q < inf else 0
            stack.append(((*plan, name), cost + price, (*visits, visit)))
    return found


def size(plans):
    return inf if any(cycles for _, _, cycles in plans) else len(plans)


def numbers(world, q):
    """The total, the numbers by cost and by action, and the actions that are in all plans."""
    plans = listed(world, q)
    costs, actions = {cost for _, cost, _ in plans}, {a for plan, _, _ in plans for a in plan}
    by_cost = {cost: size([x for x in plans if x[1] == cost]) for cost in costs}
    by_action = {action: size([x for x in plans if action in x[0]]) for action in actions}
    in_all = sorted(a for a in actions if all(a in plan for plan, _, _ in plans))
    return size(plans), {} if q == size(plans) == inf else by_cost, by_action, in_all


def cost_limit(world, bound):
    best = oracle.optimum(world)
    if "quality" in bound:
        return inf if best == inf else Fraction(bound["quality"]) * best
    return bound.get("q", inf)


def cheapest(by_cost, k):
    """The numbers by cost of the k cheapest plans."""
    kept = {}
    for cost, number in sorted(by_cost.items()):
        if left := k - sum(kept.values()):
            kept[cost] = min(number, left)
    return kept


def solution(world, relation, pattern, q):
    """A solution with the cheapest plan of each class, or None if solutions are infinite."""
    plans = sorted(listed(world, q), key=lambda plan: plan[1])
    if relation not in oracle.ERASING and size(plans) == inf:
        return None
    candidates = [plan for plan, _, _ in plans]
    if relation == "loopless":
        return [plan for plan in candidates if not oracle.has_loop(world, plan)]
    if len(candidates) > 300:
        raise TooMany

    def dominates(plan, other):
        return oracle.dominates(world, relation, pattern, plan, other)

    return [
        plan
        for at, plan in enumerate(candidates)
        if not any(dominates(other, plan) for other in candidates[:at])
        if all(dominates(plan, other) for other in candidates[at + 1 :] if dominates(other, plan))
    ]


def by_cost_of(world, plans):
    return dict(Counter(oracle.cost_of(world, plan) for plan in plans))


def listable(rng, world, use):
    """A bound near the optimum whose plans can be listed, and what `use` makes of it."""
    best = oracle.optimum(world)
    start = best if best < inf else 1
    for q in [*(start + more for more in range(rng.choice([0, 1, 2, 3]), -1, -1)), start - 1]:
        try:
            return max(q, 0), use(max(q, 0))
        except TooMany:
            continue
    return None, None
