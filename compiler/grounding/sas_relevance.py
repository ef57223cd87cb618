"""The part of a SAS task that top-k planners see: no irrelevant variables, and no no-ops.

As in Fast Downward's translator, a variable is relevant if the goal reads it, or if an operator
or axiom that changes a relevant variable does. Operators of one name stay or go together.
"""

from collections import defaultdict

from ..model.decisions import Test, branches, rebuild
from ..model.task import Cube, Operator, Rule, Task


def relevant_part(task: Task) -> Task:
    kept = sorted(_relevant_variables(task))
    new = {old: index for index, old in enumerate(kept)}

    def cube(facts: Cube) -> Cube:
        return tuple([(new[var], value) for var, value in facts if var in new])

    def rules(given: tuple[Rule, ...]) -> tuple[Rule, ...]:
        return tuple(Rule(cube(r.condition), new[r.var], r.value) for r in given if r.var in new)

    def test(given: Test) -> Test:
        return given if isinstance(given, bool) else rebuild(given, True, new.__getitem__)

    helpful = {op.action for op in task.operators if any(var in new for var in _changed(op))}
    useful = [op for op in task.operators if op.action in helpful]
    actions = {old: index for index, old in enumerate(dict.fromkeys(op.action for op in useful))}
    operators = tuple(
        Operator(
            actions[op.action],
            cube(op.pre),
            cube(op.effects),
            op.cost,
            rules(op.conditional),
            test(op.test),
        )
        for op in useful
    )
    return Task(
        tuple(task.variables[var] for var in kept),
        tuple(task.init[var] for var in kept),
        cube(task.goal),
        tuple(task.actions[action] for action in actions),
        operators,
        rules(task.axioms),
        test(task.goal_test),
        tuple(group for group in map(cube, task.mutexes) if len(dict(group)) > 1),
        task.scale,
    )


def _changed(op: Operator) -> list[int]:
    plain = [var for var, value in op.effects if (var, value) not in op.pre]
    return plain + [rule.var for rule in op.conditional if (rule.var, rule.value) not in op.pre]


def _relevant_variables(task: Task) -> set[int]:
    reads: dict[int, set[int]] = defaultdict(set)
    needs: dict[int, set[int]] = defaultdict(set)
    for op in task.operators:
        needs[op.action].update([var for var, _ in op.pre], [n.var for n in branches(op.test)])
    for op in task.operators:
        for var in _changed(op):
            reads[var].update(needs[op.action])
    for rule in (*task.axioms, *(rule for op in task.operators for rule in op.conditional)):
        reads[rule.var].update(var for var, _ in rule.condition)
    relevant: set[int] = set()
    waiting = {var for var, _ in task.goal} | {node.var for node in branches(task.goal_test)}
    while waiting:
        relevant.add(var := waiting.pop())
        waiting |= reads[var] - relevant
    return relevant
