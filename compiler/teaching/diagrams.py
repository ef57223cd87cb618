"""What the teaching page draws: the monitor, and the state space before and after."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..model.space import Space, State
from ..model.task import NO_ACTION, Operator, Task
from ..monitors.compilation import Compilation
from ..monitors.graphs import DIVERGED, Graph
from ..monitors.product import YES
from .pictures import Edge, Node, Picture, draw

# What can still be read at the width of a laptop. Anything larger is summarised.
_MAX_MONITOR_NODES = 40
_MAX_STATES, _MAX_STEPS = 90, 220
_MAX_LABELLED_STEPS = 40
_MAX_VARIABLES, _MAX_VALUES = 12, 8
_LINES_SHOWN = 3


class Spaces(NamedTuple):
    """`states` has the true atoms of each numbered state."""

    before: Picture
    after: Picture
    states: list[list[str]]


def kind_of(op: Operator) -> str:
    return op.tag.partition("_")[0]


def _lines(names: Sequence[str]) -> list[str]:
    names = [name if len(name) <= 36 else name[:35] + "…" for name in dict.fromkeys(names)]
    if len(names) <= _LINES_SHOWN:
        return names
    return [*names[: _LINES_SHOWN - 1], f"and {len(names) - _LINES_SHOWN + 1} more"]


def monitor_graph(space: Space, graph: Graph) -> Picture | None:
    """None if it is too large to read."""
    if len(graph.labels) > _MAX_MONITOR_NODES:
        return None
    nodes = [
        Node(str(n), f"n{n}", ", ".join(sorted(space.atoms(state))), "forbidden" * forbidden)
        for n, (state, forbidden, _) in enumerate(graph.labels)
    ]
    taken: dict[tuple[int, int], list[str]] = defaultdict(list)
    for node, (label, row) in enumerate(zip(graph.labels, graph.edges)):
        for operator, _ in space.successors(label.state):
            if operator in row or operator not in graph.watched:
                name = space.task.actions[space.task.operators[operator].action]
                taken[node, row.get(operator, DIVERGED)].append(name)
    edges = [
        Edge(
            node,
            len(nodes) if target == DIVERGED else target,
            _lines(names),
            ", ".join(names),
            style,
        )
        for (node, target), names in taken.items()
        for style in ["leave" if target == DIVERGED else "follow"]
    ]
    return draw([*nodes, Node(str(DIVERGED), "diverged", "no longer on the graph", "free")], edges)


def monitor_variables(task: Task, first: int) -> list[tuple[str, Picture]]:
    """For a monitor that is no graph: how actions move each of its first small variables."""
    pictures = []
    small = [
        v for v in range(first, len(task.variables)) if len(task.variables[v].values) <= _MAX_VALUES
    ]
    for var in small[:_MAX_VARIABLES]:
        variable = task.variables[var]
        moves: dict[tuple[int, int], list[str]] = defaultdict(list)
        for op in task.operators:
            new, old = dict(op.effects).get(var), dict(op.pre).get(var)
            name = kind_of(op) if op.action == NO_ACTION else task.actions[op.action]
            for source in range(len(variable.values)) if old is None else [old]:
                if new not in (None, source):
                    moves[source, new or 0].append(name)
        if moves:
            nodes = [Node(f"{var}={x}", name) for x, name in enumerate(variable.values)]
            edges = [Edge(*pair, _lines(names), style="follow") for pair, names in moves.items()]
            pictures.append((variable.name, draw(nodes, edges)))
    return pictures


def _explore(space: Space) -> tuple[dict[State, int], list[tuple[int, Operator, int]]] | None:
    states, numbers, steps = [space.initial], {space.initial: 0}, []
    for state in states:
        for operator, after in space.successors(state):
            if numbers.setdefault(after, len(states)) == len(states):
                states.append(after)
            steps.append((numbers[state], space.task.operators[operator], numbers[after]))
        if len(states) > _MAX_STATES or len(steps) > _MAX_STEPS:
            return None
    return numbers, steps


def state_spaces(compilation: Compilation) -> Spaces | None:
    """Both state spaces, without the escape, or None if one is too large to read."""
    original, compiled = compilation.question.plans.problem.space, Space(compilation.search_task)
    before = _explore(original)
    after = before and _explore(compiled)
    if not (before and after):
        return None
    actions, theirs = original.task.actions, sum(original.var_masks)
    layers = compilation.encoding.layers

    def key(space: Space, state: State) -> str:
        return ",".join(map(str, space.values(state)))

    def title(op: Operator) -> str:
        return f"{'' if op.action == NO_ACTION else actions[op.action]} {op.tag}".strip()

    def node(state: State) -> Node:
        values = compiled.values(state)[len(original.var_masks) :]
        ours = zip(compiled.task.variables[len(original.var_masks) :], values)
        style = (
            "goal" if compiled.is_goal(state) else "forbidden" * original.is_goal(state & theirs)
        )
        band = (2 if values[1] == YES else int(values[0] == YES)) if layers else 0
        about = ", ".join(f"{variable.name} = {variable.values[x]}" for variable, x in ours)
        return Node(key(compiled, state), str(before[0][state & theirs]), about, style, band)

    atoms = [sorted(original.atoms(state)) for state in before[0]]
    nodes = [
        Node(key(original, state), str(n), ", ".join(atoms[n]), "goal" * original.is_goal(state))
        for state, n in before[0].items()
    ]
    labelled = len(before[1]) <= _MAX_LABELLED_STEPS
    edges = [Edge(s, t, _lines([title(op)] * labelled), title(op)) for s, op, t in before[1]]
    copies = [Edge(s, t, (), title(op), kind_of(op)) for s, op, t in after[1]]
    return Spaces(draw(nodes, edges), draw(list(map(node, after[0])), copies, layers), atoms)
