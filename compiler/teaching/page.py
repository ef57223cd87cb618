"""One self-contained page that teaches how a compilation works."""

import os
from collections import Counter, defaultdict
from itertools import islice
from typing import Any, NamedTuple

from ..model import manifest
from ..model.plans import decimal
from ..model.task import NO_ACTION, Operator, Task
from ..monitors.compilation import Compilation
from ..monitors.lowering import lower
from ..writing.folders import replace_files
from ..writing.layout import Layout
from ..writing.output import our_page
from ..writing.pddl import Writer
from ..writing.templates import render
from . import diagrams
from .diagrams import kind_of

# Enough to see the pattern, on a page that stays small.
_PLANS_SHOWN, _ACTIONS_SHOWN, _COPIES_SHOWN = 12, 40, 24
_MAX_STEPPER_FACTS = 60_000
"""The stepper holds both tasks in the page. This many facts take about a megabyte."""


class Copy(NamedTuple):
    name: str
    kind: str
    needs: str
    sets: str


class Original(NamedTuple):
    name: str
    needs: str
    sets: str
    copies: list[Copy]
    total: int


def write_explanation(compilation: Compilation, folder: str) -> str:
    """Write the page into the directory, and return its path."""
    page = explanation(compilation).encode(errors="backslashreplace")
    replace_files(folder, {manifest.PAGE: page}, our_page(folder))
    return os.path.join(folder, manifest.PAGE)


def explanation(compilation: Compilation) -> str:
    question, layout, graph = compilation.question, Layout(compilation), compilation.encoded.graph
    plans, problem = question.plans, question.plans.problem
    ours = len(problem.task.variables)
    shown = [plans.plan(word) for word in islice(question.covering, _PLANS_SHOWN)]
    drawn = graph and diagrams.monitor_graph(problem.space, graph)
    small = sum(len(op.pre) + len(op.effects) for op in layout.task.operators) <= _MAX_STEPPER_FACTS
    return render(
        "explain.html",
        title=problem.lifted.problem_name if problem.lifted else "a SAS task",
        question=question,
        encoding=compilation.encoding,
        original=problem.task,
        compiled=layout.task,
        plans=[(plan.actions, decimal(plan.cost)) for plan in shown],
        graph=graph,
        monitor=drawn,
        variables=layout.task.variables[ours:],
        automata=[] if graph else diagrams.monitor_variables(compilation.search_task, ours),
        spaces=diagrams.state_spaces(compilation) if small else None,
        kinds=Counter(map(kind_of, layout.task.operators)).most_common(),
        actions=_actions(layout),
        stepper=_stepper(layout) if small else None,
    )


def _actions(layout: Layout) -> list[Original]:
    """The actions with the most copies, each with what its copies add."""
    writer, base = Writer(layout), layout.problem.task
    copies: dict[int, list[int]] = defaultdict(list)
    for index, op in enumerate(layout.task.operators):
        if op.action != NO_ACTION:
            copies[op.action].append(index)

    def added(index: int, original: Operator) -> Copy:
        op = layout.task.operators[index]
        pre = tuple(fact for fact in op.pre if fact not in original.pre)
        effects = tuple(fact for fact in op.effects if fact not in original.effects)
        return Copy(
            layout.names[index], kind_of(op), writer.condition(pre), writer.effect(effects, op.pre)
        )

    found = []
    for action in sorted(copies, key=lambda action: -len(copies[action]))[:_ACTIONS_SHOWN]:
        original = base.operators[layout.problem.space.operators_of[action][0]]
        _, _, needs, sets, _ = writer.ground("", original)
        needs += "" if original.test is True else " and a disjunction, which its copies split"
        rows = [added(index, original) for index in copies[action][:_COPIES_SHOWN]]
        found.append(Original(base.actions[action], needs, sets, rows, len(copies[action])))
    return found


def _stepper(layout: Layout) -> dict[str, Any]:
    """Both tasks, for the page to run side by side."""

    def runnable(task: Task) -> dict[str, Any]:
        return {
            "init": task.init,
            "goal": task.goal,
            "layers": [variable.layer for variable in task.variables],
            "axioms": sorted(task.axioms, key=lambda rule: task.variables[rule.var].layer),
            "operators": [
                (op.action, op.pre, op.effects, op.conditional, op.cost, kind_of(op))
                for op in task.operators
            ],
        }

    problem, compiled = layout.problem, layout.compilation.search_task
    variables = compiled.variables
    return {
        "original": runnable(lower(problem.task, problem.limits)),
        "compiled": runnable(compiled),
        "names": layout.names[: len(compiled.operators)],
        "actions": compiled.actions,
        "variables": [(variable.name, variable.values) for variable in variables],
        "ours": len(problem.task.variables),
        "busy": [var for var, v in enumerate(variables) if v.name in ("topq-probe", "topq-lock")],
        "position": [var for var, variable in enumerate(variables) if variable.latch],
        "pruned": layout.compilation.encoded.pruned,
        "scale": compiled.scale,
        "escape": layout.compilation.question.escape_cost,
    }
