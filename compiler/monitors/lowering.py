"""Turn tests into plain preconditions, so that any planner can read the task.

A test with few paths becomes one copy of its operator for each. A larger one is walked by
zero-cost steps that hold a lock, which only the operator can release. Either way a plan has
exactly one image.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from ..model.decisions import Branch, Test, both, branch, branches, count_paths, paths, terms
from ..model.limits import Limits
from ..model.task import NO_ACTION, Cube, Operator, Task, Variable
from .product import own_variable

_Cases = Callable[[Test, Mapping[int, int]], Iterable[dict[int, int]]]
_UNLOCKED = 0
_INLINE_TOTAL = 200_000
"""Copies that all tests together may become. Copies make the output larger, while a lock adds
zero-cost steps and states to every search."""

_INLINE_RANGE = 16, 4096
"""The copies of one test: so few that a lock never pays, and so many that it always does."""


def lower(task: Task, limits: Limits, obligation: bool = False) -> Task:
    """An obligation's goal names no derived variable, so that the escape can set it.

    Its copies may also overlap, as it need not give a plan just one image. To keep "a or b"
    disjoint, the copy for b must need "not a". That ties variables together that the task does
    not, which spoils stubborn sets and the order of variables in BDDs.
    """
    if obligation:
        task = _test_derived_goals(task)
    if task.goal_test is not True or any(op.test is not True for op in task.operators):
        task = _lock(_inline(task, limits, terms if obligation else paths))
        limits.enforce("max_copies", len(task.operators), "the number of copies")
    return task


def _test_derived_goals(task: Task) -> Task:
    test = task.goal_test
    derived = [fact for fact in task.goal if task.variables[fact[0]].layer >= 0]
    for var, value in derived:
        test = both(branch(var, (value == 0, value == 1)), test)
    return replace(task, goal=tuple(f for f in task.goal if f not in derived), goal_test=test)


def _inline(task: Task, limits: Limits, cases: _Cases) -> Task:
    tested = sum(op.test is not True for op in task.operators)
    least, most = _INLINE_RANGE
    allowed = min(most, max(least, _INLINE_TOTAL // max(1, tested)))
    operators: list[Operator] = []
    for op in task.operators:
        if op.test is True or count_paths(op.test) > allowed:
            operators.append(op)
            continue
        for values in cases(op.test, dict(op.pre)):
            operators.append(op._replace(pre=tuple(sorted(values.items())), test=True))
        limits.enforce("max_copies", len(operators), "the number of copies")
    if count_paths(task.goal_test) <= least:
        goals = list(paths(task.goal_test, dict(task.goal)))
        basic = all(task.variables[node.var].layer < 0 for node in branches(task.goal_test))
        if len(goals) == 1 and basic:
            task = replace(task, goal=tuple(sorted(goals[0].items())), goal_test=True)
    return replace(task, operators=tuple(operators))


def _lock(task: Task) -> Task:
    if task.goal_test is True and all(op.test is True for op in task.operators):
        return task
    lock = len(task.variables)
    steps: list[Operator] = []
    size = 1

    def walk(test: Test, pre: Cube) -> int:
        """Add the steps that walk the test, and return the lock's value once it has succeeded."""
        nonlocal size
        nodes: list[Test] = [*branches(test), True]
        value_of = {node: size + index for index, node in enumerate(nodes)}
        size += len(nodes)
        if isinstance(test, Branch):
            start = (*pre, (lock, _UNLOCKED))
            steps.append(Operator(NO_ACTION, start, ((lock, value_of[test]),), 0, tag="test"))
        for node in branches(test):
            for value, arm in enumerate(node.arms):
                if arm is not False:
                    here = ((node.var, value), (lock, value_of[node]))
                    steps.append(Operator(NO_ACTION, here, ((lock, value_of[arm]),), 0, tag="test"))
        return value_of[True]

    free = ((lock, _UNLOCKED),)
    operators = [
        op._replace(pre=op.pre + free)
        if op.test is True
        else op._replace(
            pre=(*op.pre, (lock, walk(op.test, op.pre))), effects=op.effects + free, test=True
        )
        for op in task.operators
    ]
    end = _UNLOCKED if task.goal_test is True else walk(task.goal_test, task.goal)
    variable = own_variable("lock", ["open", *(f"t{index}" for index in range(1, size))])
    return replace(
        with_variable(task, variable, _UNLOCKED),
        operators=(*operators, *steps),
        goal=(*task.goal, (lock, end)),
        goal_test=True,
    )


def with_variable(task: Task, variable: Variable, initial: int) -> Task:
    return replace(task, variables=(*task.variables, variable), init=(*task.init, initial))
