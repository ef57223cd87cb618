"""Detect that a step arrives in a watched state, which a monitor must do to forbid loops.

There are two ways. A decision tree can split each operator into disjoint copies, which needs many
copies but no extra steps. Or every operator is followed by a *probe*: zero-cost steps that read the
state, and are the same for all operators.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...model.decisions import Branch, Test, branches
from ...model.limits import Limits
from ...model.problem import Problem
from ...model.space import Space, State
from ...model.task import Operator, PartialAssignment, conjoin
from ...monitors.graphs import TooLargeError
from ...monitors.product import Monitor, Move, own_variable
from ...monitors.tries import membership

COPIES = {
    "visit": "Arrives in a watched state, which is allowed only if that makes no loop.",
    "avoid": "Arrives in no watched state: the extra conditions rule them all out.",
    "probe": "Reads one variable, to see whether the state is a watched one. It costs nothing.",
    "arrive": "The probe found a watched state, which is allowed only if that makes no loop.",
}

_SCANS_PER_COPY = 200
"""Splitting compares each operator with each state, and each case with each conditional effect.
This many comparisons cost one copy."""

_ROWS_SAMPLED = 16
"""How many states are sampled to pick a variable that splits them evenly. A bad pick only makes a
precondition longer."""

_Values = tuple[int, ...]
_IDLE = 0


class Arrival(NamedTuple):
    """The condition for arriving in a watched state, and the effects of doing so."""

    needs: PartialAssignment
    sets: PartialAssignment


Arrivals = Mapping[State, Arrival]


def watch(
    monitor: Monitor, problem: Problem, arrivals: Arrivals, split_budget: float | None
) -> None:
    """Detect the arrivals by splitting operators or, if `split_budget` is None, by probes."""
    if not arrivals:
        return
    if split_budget is None:
        probe_moves(monitor, problem.space, arrivals)
    elif len(arrivals) * len(problem.task.operators) > _SCANS_PER_COPY * split_budget:
        raise TooLargeError
    else:
        splitter = Splitter(problem.space, list(arrivals), split_budget, problem.limits)
        split_moves(monitor, splitter, arrivals)


class Splitter:
    """Splits operators by the watched state in which they arrive."""

    def __init__(
        self, space: Space, states: Sequence[State], budget: float, limits: Limits
    ) -> None:
        self._space, self._states, self._budget, self._limits = space, states, budget, limits
        self._values = {state: space.values(state) for state in states}
        variables = space.task.variables
        self._basic = [var for var, variable in enumerate(variables) if variable.layer < 0]
        self._sizes = [len(variable.values) for variable in variables]
        self._basic.sort(key=self._sizes.__getitem__)
        self._made = 0

    def candidates(self, op: Operator) -> list[State]:
        """The watched states that agree with the facts that always hold after the operator."""
        unsure = {rule.var for rule in op.conditional}
        after = dict(op.pre + op.effects)
        mask = self._space.mask(
            (var, value)
            for var, value in after.items()
            if var not in unsure and self._space.task.variables[var].layer < 0
        )
        return [state for state in self._states if state & mask == mask]

    def split(self, op: Operator) -> Iterator[tuple[PartialAssignment, State | None]]:
        """Disjoint extra conditions that cover every case, each with where the step arrives."""
        stack = [(dict(op.pre), self.candidates(op))]
        while stack:
            known, states = stack.pop()
            self._budget -= len(op.conditional) / _SCANS_PER_COPY
            var, states = self._next_question(op, known, states) if states else (None, [])
            if var is None:
                self._made += 1
                if self._made > self._budget:
                    raise TooLargeError
                self._limits.enforce("max_copies", self._made, "the number of compiled actions")
                yield tuple(sorted(known.items() - set(op.pre))), states[0] if states else None
            else:
                stack += [({**known, var: x}, states) for x in reversed(range(self._sizes[var]))]

    def _next_question(
        self, op: Operator, known: dict[int, int], states: list[State]
    ) -> tuple[int | None, list[State]]:
        after = known | dict(op.effects)
        for rule in op.conditional:
            if all(known.get(var, value) == value for var, value in rule.condition):
                for var, _ in rule.condition:
                    if var not in known:
                        return var, states
                after[rule.var] = rule.value
        mask = self._space.mask((var, after[var]) for var in self._basic if var in after)
        states = [state for state in states if state & mask == mask]
        return next((var for var in self._basic if var not in after and states), None), states


def split_moves(monitor: Monitor, splitter: Splitter, arrivals: Arrivals) -> None:
    """Split each move whose resulting state is unknown, by the watched state that it reaches."""
    for index, op in enumerate(monitor.task.operators):
        if not splitter.candidates(op):
            continue
        cases = list(splitter.split(op))
        moves = []
        for move in monitor.moves.get(index, [monitor.default]):
            if move.certain:
                moves.append(move)
                continue
            for case, state in cases:
                pre, effects = ((), ()) if state is None else arrivals[state]
                tag = "avoid" if state is None else "visit"
                moves.append(Move(tag, case + move.pre + pre, move.effects + effects))
        monitor.moves[index] = moves


def probe_moves(monitor: Monitor, space: Space, arrivals: Arrivals) -> None:
    """Add a probe of the state after each move whose resulting state is unknown."""
    rows = {state: space.values(state) for state in arrivals}
    variables = monitor.task.variables
    sizes = {var: len(v.values) for var, v in enumerate(variables) if v.layer < 0}
    used = {var: {row[var] for row in rows.values()} for var in sizes}
    varying = sorted((var for var in sizes if len(used[var]) > 1), key=lambda v: -len(used[v]))
    selected = ([row[var] for var in varying] for row in rows.values())
    test = membership(varying, [sizes[var] for var in varying], selected, True)
    # Values that no watched state has are ruled out first, once, and need no steps after that.
    screened = set(branches(test))
    for var in sorted(sizes, key=lambda var: -len(used[var]) / sizes[var]):
        if len(used[var]) < sizes[var]:
            test = Branch(var, tuple(x in used[var] and test for x in range(sizes[var])))

    nodes: list[Test] = [False, *reversed(branches(test)), True]
    value_of = {node: value for value, node in enumerate(nodes)}
    names = ["idle", *(f"p{value}" for value in range(1, len(nodes) - 1)), "found"]
    probe = monitor.add(own_variable("probe", names), _IDLE)
    idle = ((probe, _IDLE),)
    for node in branches(test):
        for value, arm in enumerate(node.arms):
            if value in used[node.var] or node not in screened:
                here = ((node.var, value), (probe, value_of[node]))
                monitor.add_step("probe", here, ((probe, value_of[arm]),))
    for state, mark in _tell_apart(rows, varying):
        pre, effects = arrivals[state]
        monitor.add_step("arrive", (*mark, *pre, (probe, value_of[True])), effects + idle)

    def probed(move: Move) -> Move:
        start = () if move.certain else ((probe, value_of[test]),)
        return move._replace(pre=move.pre + idle, effects=move.effects + start)

    for moves in monitor.moves.values():
        moves[:] = map(probed, moves)
    monitor.default = probed(monitor.default)
    monitor.goal += idle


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
