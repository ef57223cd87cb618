"""Explain why a plan is invalid, in terms of the user's own task.

Each public function returns the cause and the hint of an error message.
"""

from collections.abc import Mapping, Sequence

from ..model.errors import did_you_mean
from ..model.lifted import EQUALS, Formula, Junction, LiftedTask, Literal, Schema
from ..model.problem import Problem
from ..model.space import State
from ..model.task import Atom, PartialAssignment


def why_inapplicable(
    problem: Problem, names: Sequence[str], states: Sequence[State]
) -> tuple[str, str]:
    """Explain why the last action of `names` is not applicable in the last of `states`."""
    name, step = names[-1], len(names)
    cause = f"({name}) is not applicable at step {step}"
    if problem.lifted is None:
        if name not in problem.action_ids:
            return f"unknown action ({name}) at step {step}", did_you_mean(name, problem.action_ids)
        operators = problem.space.operators_of[problem.action_ids[name]]
        return cause, _false_fact(problem, problem.task.operators[operators[0]].pre, states[-1])

    head, *args = name.split() or [""]
    lifted = problem.lifted
    schemas = [schema for schema in lifted.schemas if schema.name == head]
    if not schemas:
        known = {schema.name for schema in lifted.schemas}
        return f"unknown action ({name}) at step {step}", did_you_mean(head, known)
    schema = next((s for s in schemas if not _bad_arguments(lifted, s, args)), schemas[0])
    if mistake := _bad_arguments(lifted, schema, args):
        return f"({name}) at step {step} is not an action of the task", mistake
    binding = {parameter.name: arg for parameter, arg in zip(schema.parameters, args)}
    reason = _History(problem, names[:-1], states).explain(schema.precondition, binding)
    if not reason and lifted.cost(schema, binding) is None:
        reason = "its cost is not defined in :init"
    return cause, reason or "its precondition is false here"


def why_no_goal(problem: Problem, names: Sequence[str], states: Sequence[State]) -> tuple[str, str]:
    cause = f"the goal does not hold after the last step, step {len(names)}"
    if not names:
        cause = "the plan is empty, but the goal does not hold at the start"
    if problem.lifted is None:
        return cause, _false_fact(problem, problem.task.goal, states[-1])
    return cause, _History(problem, names, states).explain(problem.lifted.goal, {})


def _false_fact(problem: Problem, assignment: PartialAssignment, state: State) -> str:
    for var, value in assignment:
        if (actual := problem.space.value(state, var)) != value:
            name, values = problem.task.variables[var][:2]
            return f"{name} is {values[actual]} here, not {values[value]}"
    return ""


def _bad_arguments(task: LiftedTask, schema: Schema, args: list[str]) -> str:
    if len(args) != len(schema.parameters):
        return f"{schema.name} takes {len(schema.parameters)} arguments, not {len(args)}"
    for arg, parameter in zip(args, schema.parameters):
        if arg not in task.members["object"]:
            return f"unknown object {arg}; {did_you_mean(arg, task.members['object'])}".rstrip("; ")
        if arg not in task.objects_of(parameter.types):
            return f"{arg} is not of type {' or '.join(parameter.types)}"
    return ""


class _History:
    """The truth of atoms along the steps that did apply."""

    def __init__(self, problem: Problem, names: Sequence[str], states: Sequence[State]) -> None:
        assert problem.lifted
        self.lifted, self.constants, self.names = problem.lifted, problem.constants, names
        self.space, self.states = problem.space, states
        self.facts = {
            atom: (var, value)
            for var, variable in enumerate(problem.task.variables)
            for value, atom in enumerate(variable.atoms)
        }

    def holds(self, atom: Atom, state: State) -> bool:
        if atom in self.facts:
            var, value = self.facts[atom]
            return self.space.value(state, var) == value
        return atom[1] == atom[2] if atom[0] == EQUALS else atom in self.constants

    def explain(self, formula: Formula, binding: Mapping[str, str]) -> str:
        """Why the formula is false in the last state, or nothing if it is true."""
        if isinstance(formula, Literal):
            return self._explain_literal(formula.atom(binding), formula.positive)
        if isinstance(formula, Junction):
            cases = ((part, binding) for part in formula.parts)
        else:
            cases = ((formula.body, b) for b in self.lifted.bindings(formula.parameters, binding))
        reasons = (self.explain(*case) for case in cases)
        if formula.conjunctive:
            return next(filter(None, reasons), "")
        found = list(reasons)
        return f"no alternative holds; {''.join(found[:1])}".rstrip("; ") if all(found) else ""

    def _explain_literal(self, atom: Atom, wanted: bool) -> str:
        unknown = wanted and atom[0] in self.lifted.derivations and atom not in self.facts
        if self.holds(atom, self.states[-1]) == wanted:
            return ""
        reason = f"({' '.join(atom)}) is {'false' if wanted else 'true'} here"
        if unknown:
            return f"({' '.join(atom)}) is not derived here, or another condition fails"
        for step in range(len(self.states) - 1, 0, -1):
            if self.holds(atom, self.states[step - 1]) == wanted:
                return f"{reason}, since step {step}, ({self.names[step - 1]})"
        return reason
