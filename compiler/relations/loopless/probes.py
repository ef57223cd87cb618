"""Find out by zero-cost steps, a *probe*, whether a step has arrived in a watched state.

All operators share the probe, so none needs to be split. A probe of a few states is one step, with
a copy for each case. A probe of many states walks a decision diagram, one variable at a step.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from ...model.decisions import Branch, Test, branches
from ...model.problem import Problem
from ...model.space import Space, State
from ...model.task import NO_ACTION, Fact, Operator, PartialAssignment, conjoin
from ...monitors.graphs import TooLargeError
from ...monitors.invariants import is_small
from ...monitors.mirrors import Mirrors
from ...monitors.product import Monitor, Move, own_variable
from ...monitors.tries import membership
from .splitting import Arrivals, Splitter

_FEW_STATES = 200
"""With more watched states, a probe of one step would have too many long preconditions."""

_ROWS_SAMPLED = 16
"""How many states are sampled to pick a variable that splits them evenly. A bad pick only makes a
precondition longer."""

_Values = tuple[int, ...]
_IDLE, _DUE = 0, 1


def add_probes(monitor: Monitor, problem: Problem, arrivals: Arrivals) -> None:
    """Add a probe of the state after each move whose resulting state is unknown."""
    diagram = _Diagram(problem.space, arrivals)
    try:
        probe, start = _probe_at_once(monitor, problem, arrivals, diagram.size)
    except TooLargeError:
        probe, start = diagram.add_probe(monitor)
    idle = ((probe, _IDLE),)

    def probed(move: Move) -> Move:
        effects = move.effects + (() if move.certain else ((probe, start),))
        return move._replace(pre=move.pre + idle, effects=effects)

    for moves in monitor.moves.values():
        moves[:] = map(probed, moves)
    monitor.default = probed(monitor.default)
    monitor.goal += idle


def _probe_at_once(monitor: Monitor, problem: Problem, arrivals: Arrivals, budget: int) -> Fact:
    """Add a probe of one step, and return the fact that starts it."""
    if len(arrivals) > _FEW_STATES or not is_small(problem.space):
        raise TooLargeError
    splitter = Splitter(problem.space, list(arrivals), budget, problem.limits)
    (cases,) = splitter.split([Operator(NO_ACTION, (), (), 0)])
    probe, mirrors = monitor.add(own_variable("probe", ["idle", "due"]), _IDLE), Mirrors(monitor)
    for literals, state in cases:
        name, needs, sets = ("", (), ()) if state is None else arrivals[state]
        pre = tuple(sorted((*mirrors.assignment(literals), *needs, (probe, _DUE))))
        tag = "probe" if state is None else f"arrive_{name}"
        monitor.add_step(tag, pre, (*sets, (probe, _IDLE)))
    return probe, _DUE


class _Diagram:
    """A decision diagram that accepts the watched states. `size` is the number of its steps."""

    def __init__(self, space: Space, arrivals: Arrivals) -> None:
        self._arrivals, self._rows = arrivals, {state: space.values(state) for state in arrivals}
        rows, variables = self._rows.values(), space.task.variables
        sizes = {var: len(v.values) for var, v in enumerate(variables) if v.layer < 0}
        used = {var: {row[var] for row in rows} for var in sizes}
        varying = sorted((var for var in sizes if len(used[var]) > 1), key=lambda v: -len(used[v]))
        selected = ([row[var] for var in varying] for row in rows)
        test = membership(varying, [sizes[var] for var in varying], selected, True)
        # Values that no watched state has are ruled out first, once, and need no steps after that.
        screened = set(branches(test))
        for var in sorted(sizes, key=lambda var: -len(used[var]) / sizes[var]):
            if len(used[var]) < sizes[var]:
                test = Branch(var, tuple(x in used[var] and test for x in range(sizes[var])))
        self._test, self._varying = test, varying
        self._arms = [
            (node, value)
            for node in branches(test)
            for value in range(len(node.arms))
            if value in used[node.var] or node not in screened
        ]
        self.size = len(self._arms) + len(arrivals)

    def add_probe(self, monitor: Monitor) -> Fact:
        """Add a probe that walks the diagram, and return the fact that starts it."""
        nodes: list[Test] = [False, *reversed(branches(self._test)), True]
        value_of = {node: value for value, node in enumerate(nodes)}
        names = ["idle", *(f"p{value}" for value in range(1, len(nodes) - 1)), "found"]
        probe = monitor.add(own_variable("probe", names), _IDLE)
        for node, value in self._arms:
            here = ((node.var, value), (probe, value_of[node]))
            monitor.add_step("probe", here, ((probe, value_of[node.arms[value]]),))
        for state, mark in _tell_apart(self._rows, self._varying):
            name, needs, sets = self._arrivals[state]
            pre = (*mark, *needs, (probe, value_of[True]))
            monitor.add_step(f"arrive_{name}", pre, (*sets, (probe, _IDLE)))
        return probe, value_of[self._test]


def _tell_apart(
    rows: Mapping[State, _Values], variables: list[int]
) -> Iterator[tuple[State, PartialAssignment]]:
    """For each state, a few facts that together hold in none of the other states."""
    stack: list[tuple[list[State], PartialAssignment]] = [(list(rows), ())]
    while stack:
        states, mark = stack.pop()
        if len(states) == 1:
            yield states[0], mark
            continue
        sample = [rows[state] for state in states[:: 1 + len(states) // _ROWS_SAMPLED]]
        columns = {var: [row[var] for row in sample] for var in variables}
        var = min(variables, key=lambda v: max(map(columns[v].count, set(columns[v]))))
        parts: dict[int, list[State]] = defaultdict(list)
        for state in states:
            parts[rows[state][var]].append(state)
        stack += [(part, conjoin(mark, ((var, x),)) or ()) for x, part in parts.items()]
