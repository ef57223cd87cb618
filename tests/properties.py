"""Random claims, and what brute force says of a report on them."""

from fractions import Fraction

import oracle
from support import kinds_of, pattern_of


def spoil(rng, world, solution):
    """The set, perhaps with plans removed, added, reordered, repeated or broken."""
    listed = list(solution)
    others = [plan for plan, _ in oracle.short_plans(world, 4)]
    for change in rng.sample(
        ["remove", "add", "reorder", "repeat", "break"], rng.choice([0, 0, 1, 1, 2])
    ):
        if change == "add" and others:
            listed.append(rng.choice(others))
        elif listed:
            plan = rng.choice(listed)
            if change == "remove":
                listed.remove(plan)
            else:
                shuffled = tuple(rng.sample(plan, len(plan)))
                listed.append({"reorder": shuffled, "break": (*plan, "fly away")}.get(change, plan))
    return rng.sample(listed, len(listed))


def some_bound(rng, q, listed):
    cost = rng.choice(
        [{"q": q}, {"q": q + Fraction(1, 4)}, {"quality": rng.choice(["1", "1.4", "2"])}]
    )
    count = {"k": max(1, len(listed) + rng.choice([-1, 0, 0, 1]))}
    return rng.choice([cost, cost, cost, count, cost | count])


def assert_agrees(report, world, relation, listed, bound):
    pattern = pattern_of(relation)
    expected = oracle.faults(world, relation, pattern, listed, bound)
    assert kinds_of(report) == expected, (report.conditions[2].detail, relation, bound, listed)
    assert report.verdict == ("not-a-solution" if expected else "solution"), report.conditions[
        2
    ].detail
    valid = [plan for plan in dict.fromkeys(listed) if oracle.replay(world, plan)]
    for finding in report.findings:
        if finding.kind == "missing":
            assert oracle.cost_of(world, finding.actions) == finding.cost
            assert oracle.within(world, relation, valid, bound)(finding.cost)
            assert not oracle.covered(world, relation, pattern, valid, finding.actions)
            assert relation != "loopless" or not oracle.has_loop(world, finding.actions)
