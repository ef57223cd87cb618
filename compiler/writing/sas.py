"""Write a task in Fast Downward's SAS format."""

from collections.abc import Iterable

from ..model.task import Cube, Operator, Task
from .templates import render


def sas_text(task: Task, names: Iterable[str]) -> str:
    """`names` has one name for each operator. The task must be lowered."""
    operators = zip(names, map(_body, task.operators))
    return render("task.sas", task=task, facts=_facts, operators=operators)


def _facts(facts: Cube) -> str:
    return "\n".join([str(len(facts)), *[f"{var} {value}" for var, value in facts]])


def _body(op: Operator) -> str:
    assert op.test is True
    prevail = dict(op.pre)
    effects = [f"0 {var} {prevail.pop(var, -1)} {value}" for var, value in op.effects]
    for condition, var, value in op.conditional:
        prevail.pop(var, None)
        effects.append(
            " ".join([*_facts(condition).split(), f"{var} {dict(op.pre).get(var, -1)} {value}"])
        )
    lines = [f"{var} {value}" for var, value in prevail.items()]
    return "\n".join([str(len(lines)), *lines, str(len(effects)), *effects, str(op.cost)])
