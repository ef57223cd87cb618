"""Which bindings of each schema are reachable when nothing is ever deleted.

tarski compiles the question into a logic program, and clingo grounds it. tarski is given a
STRIPS relaxation of the task under generated names, since it lacks much of PDDL and confuses
some names. The answer may be too large, never too small: instantiation decides the rest.
"""

import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple, TypeAlias

from ..model.errors import LimitError
from ..model.lifted import EQUALS, Formula, Junction, LiftedTask, Literal, Parameter
from ..model.limits import Limits
from ..model.task import Atom

Binding: TypeAlias = tuple[str, ...]
Grounder: TypeAlias = "subprocess.Popen[bytes]"

_MAX_DISJUNCTS = 16
"""Each disjunct is a rule for clingo. Past this a disjunction is ignored, which costs bindings."""

_CLINGO = """
import clingo
class Grounder(clingo.Application):
    def main(self, control, files):
        control.load("-")
        control.ground([("base", [])])
        control.solve()
raise SystemExit(clingo.clingo_main(Grounder(), ["--mode=gringo", "--text", "--warn=none"]))
"""


@dataclass(frozen=True)
class Reachable:
    """`effects` is keyed by schema and effect; its bindings start with those of the schema."""

    atoms: set[Atom]
    actions: dict[int, list[Binding]]
    effects: dict[tuple[int, int], list[Binding]]


class _Rule(NamedTuple):
    key: tuple[int, int]
    parameters: tuple[Parameter, ...]
    body: list[Literal]
    heads: list[Literal]


@contextmanager
def start_grounder() -> Iterator[Grounder]:
    """clingo, in a process of its own: there it can be stopped, and it loads while we parse."""
    command = [sys.executable, "-P", "-c", _CLINGO]
    pipe = subprocess.PIPE
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=errors) as process,
    ):
        try:
            yield process
        except BrokenPipeError:
            raise _failure(process) from None
        finally:
            process.kill()


def _failure(process: Grounder) -> LimitError:
    return LimitError(f"the grounder, clingo, stopped with code {process.wait()}")


def reachable(task: LiftedTask, grounder: Grounder, limits: Limits) -> Reachable:
    rules = _relax(task)
    objects = task.members["object"]
    numbers = {name: f"o{index}" for index, name in enumerate(objects)}
    program, predicates = _logic_program(task, rules, numbers)

    rows: dict[str, list[str]] = defaultdict(list)
    for line in _solve(program, grounder, limits):
        symbol, _, args = line[:-1].partition("(")
        rows[symbol].append(args[:-1])

    index_of = {number: index for index, number in enumerate(numbers.values())}.__getitem__

    def decode(found: Iterable[str]) -> list[Binding]:
        indices = sorted([tuple(map(index_of, row.split(","))) if row else () for row in found])
        return [tuple(map(objects.__getitem__, row)) for row in indices]

    by_key: dict[tuple[int, int], set[str]] = defaultdict(set)
    for index, rule in enumerate(rules):
        by_key[rule.key].update(rows[f"action_a{index}"])
    added = {head.predicate for rule in rules for head in rule.heads} & set(task.arities)
    atoms = {(name, *args) for name in added for args in decode(rows[f"atom_{predicates[name]}"])}
    return Reachable(
        atoms.union(task.init),
        {schema: decode(found) for (schema, effect), found in by_key.items() if effect < 0},
        {key: decode(found) for key, found in by_key.items() if key[1] >= 0},
    )


def _relax(task: LiftedTask) -> list[_Rule]:
    """A rule for each way to apply a schema, and for each way to trigger a conditional effect."""
    rules = []
    for index, schema in enumerate(task.schemas):
        heads = [x for e in schema.effects if e.plain for x in e.literals if x.positive]
        applied = Literal(f"applied {index}", tuple(p.name for p in schema.parameters))
        if not all(effect.plain for effect in schema.effects):
            heads.append(applied)
        for body in _disjuncts(task, schema.precondition):
            rules.append(_Rule((index, -1), schema.parameters, body, heads))
        for at, effect in enumerate(schema.effects):
            adds = [literal for literal in effect.literals if literal.positive]
            parameters = schema.parameters + effect.parameters
            for body in () if effect.plain else _disjuncts(task, effect.condition):
                rules.append(_Rule((index, at), parameters, [applied, *body], adds))
    return rules


def _disjuncts(task: LiftedTask, formula: Formula) -> list[list[Literal]]:
    """A few conjunctions, one of which holds wherever the formula does."""
    if isinstance(formula, Literal):
        basic = formula.positive and formula.predicate not in task.derivations
        return [[formula] if basic or formula.predicate == EQUALS else []]
    if not isinstance(formula, Junction):
        return [[]]
    parts = [_disjuncts(task, part) for part in formula.parts]
    if not formula.conjunctive:
        joined = [body for part in parts for body in part]
        return joined if len(joined) <= _MAX_DISJUNCTS and all(joined) else [[]]
    bodies: list[list[Literal]] = [[]]
    for part in parts:
        if len(bodies) * len(part) <= _MAX_DISJUNCTS:
            bodies = [body + more for body, more in product(bodies, part)]
    return bodies


def _logic_program(
    task: LiftedTask, rules: list[_Rule], numbers: dict[str, str]
) -> tuple[str, dict[str, str]]:
    """The program's text, and the generated name of each predicate in it."""
    from tarski import fstrips, syntax
    from tarski.reachability import create_reachability_lp

    language = fstrips.language("relaxed", theories=["equality"])
    thing = language.Object
    constants = {name: language.constant(number, thing) for name, number in numbers.items()}
    predicates: dict[str, Any] = {}
    types: dict[str, tuple[str, ...]] = {}

    def formula(literal: Literal, terms: dict[str, Any]) -> Any:
        args = [terms[arg] if arg in terms else constants[arg] for arg in literal.args]
        if literal.predicate == EQUALS:
            return args[0] == args[1] if literal.positive else args[0] != args[1]
        if literal.predicate not in predicates:
            symbol = language.predicate(f"p{len(predicates)}", *[thing] * len(args))
            predicates[literal.predicate] = symbol
        return predicates[literal.predicate](*args)

    problem = fstrips.create_fstrips_problem(language)
    problem.goal = syntax.Tautology()
    for index, rule in enumerate(rules):
        terms = {p.name: language.variable(f"x{i}", thing) for i, p in enumerate(rule.parameters)}
        body = list(rule.body)
        for name, kinds in rule.parameters:
            if kinds != ("object",):
                types[label := " ".join(("type", *kinds))] = kinds
                body.append(Literal(label, (name,)))
        conditions = [formula(literal, terms) for literal in body]
        precondition = syntax.land(syntax.Tautology(), *conditions, flat=True)
        effects = [fstrips.AddEffect(formula(head, terms)) for head in rule.heads]
        problem.action(f"a{index}", list(terms.values()), precondition, effects)
    program, _ = create_reachability_lp(problem, include_variable_inequalities=True)

    # Facts go in as text: tarski's objects for them would cost more than all the rest.
    names: dict[str, str] = {name: symbol.name for name, symbol in predicates.items()}
    facts = [(label, name) for label, kinds in types.items() for name in task.objects_of(kinds)]
    lines = [
        f"atom_{names[name]}({','.join(map(numbers.__getitem__, args))})."
        for name, *args in (*facts, *task.init)
        if name in names
    ]
    return "\n".join([*program.rules, *lines]), names


def _solve(program: str, grounder: Grounder, limits: Limits) -> list[str]:
    assert grounder.stdin and grounder.stdout
    grounder.stdin.write(program.encode())
    grounder.stdin.close()
    chunks, count = [], 0
    while chunk := grounder.stdout.read(1 << 16):
        chunks.append(chunk)
        count += chunk.count(b"\n")
        limits.enforce("max_ground", count, "the number of ground actions and atoms")
    if grounder.wait():
        raise _failure(grounder)
    return b"".join(chunks).decode().split()
