"""Write a task as PDDL, over the user's own predicates and objects.

The output has no types: a static predicate stands for each, which every reader takes.
"""

from collections.abc import Iterable
from typing import NamedTuple

from ..forbidding.product import own
from ..model.lifted import EQUALS, Literal, literals
from ..model.task import Atom, Cube, Fact, Operator, Variable
from .layout import Layout, Lifted
from .names import Namer, Renaming
from .templates import render

_WATCHING: Atom = (own("topq-watching"),)


class Action(NamedTuple):
    name: str
    parameters: str
    precondition: str
    effect: str
    cost: str | int


def pddl_texts(layout: Layout) -> tuple[str, str]:
    """The domain and the problem."""
    task, lifted = layout.task, layout.problem.lifted
    writer = Writer(layout)
    actions = [writer.schema(schema) for schema in layout.lifted]
    actions += [writer.ground(layout.names[i], task.operators[i]) for i in layout.ground]
    axioms = [
        (writer.condition(((rule.var, rule.value),)), writer.condition(rule.condition))
        for rule in sorted(task.axioms, key=lambda rule: task.variables[rule.var].layer)
    ]
    constants = dict(writer.mentioned)
    goal, init = writer.condition(task.goal), writer.initial_state()
    priced = any(op.cost != 1 for op in task.operators) or bool(writer.functions)
    needs = {
        ":strips": True,
        ":negative-preconditions": writer.negations,
        ":equality": writer.equalities,
        ":conditional-effects": task.has_conditional_effects,
        ":derived-predicates": bool(axioms),
        ":action-costs": priced,
    }
    name = layout.namer.fresh(f"{lifted.domain_name if lifted else 'sas'}-topq")
    domain = render(
        "domain.pddl",
        name=name,
        requirements=[requirement for requirement, needed in needs.items() if needed],
        constants=list(constants),
        predicates=_declarations(writer.arities),
        functions=_declarations(writer.functions),
        priced=priced,
        axioms=axioms,
        actions=actions,
    )
    problem = render(
        "problem.pddl",
        name=layout.namer.fresh(f"{lifted.problem_name if lifted else 'task'}-topq"),
        domain=name,
        objects=[name for name in writer.mentioned if name not in constants],
        init=init,
        goal=goal,
        priced=priced,
    )
    return domain, problem


def _declarations(arities: dict[str, int]) -> list[str]:
    return [_list(name, *(f"?x{n}" for n in range(1, size + 1))) for name, size in arities.items()]


def _list(*words: str) -> str:
    return f"({' '.join(words)})"


class Writer:
    """Turns facts and operators into text, and notes what the domain must then declare."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.task, self.lifted = layout, layout.task, layout.problem.lifted
        self.strips = layout.compilation.strips
        self.arities: dict[str, int] = {}
        self.functions: dict[str, int] = {}
        self.mentioned: dict[str, None] = {}
        self.negations = self.equalities = False
        self._function_names = Renaming(layout.namer)
        self._static: dict[Atom, None] = {}
        self._read: set[str] = set()
        self._priced: set[str] = set()
        self._conditions: dict[Fact, list[str]] = {}
        self._effects: dict[tuple[Fact, int | None], list[str]] = {}
        # The user's actions add an atom of a variable only where the others are false or deleted.
        self._from_pddl = (
            len(layout.problem.task.variables) if self.lifted and not self.strips else 0
        )
        needed: set[Fact] = set(self.task.goal)
        for op in self.task.operators if self.strips else ():
            needed.update(op.pre)
        self._atoms = [self._atoms_of(*pair, needed) for pair in enumerate(self.task.variables)]

    def _atoms_of(self, var: int, variable: Variable, needed: set[Fact]) -> dict[int, Atom]:
        """The atom of each value. A value without one means that the others are false."""
        if variable.layer >= 0:
            value = 1 - self.task.init[var]
            return {value: (own(f"{variable.values[value].removeprefix('Atom ')} {var}"),)}
        if not variable.atoms:
            labels = [label.removeprefix("Atom ") for label in variable.values]
            if len(set(labels)) < len(labels):
                labels = [f"{label} {value}" for value, label in enumerate(labels)]
            return {value: (own(f"var{var}"), own(x)) for value, x in enumerate(labels)}
        atoms = dict(enumerate(variable.atoms))
        if self.strips and (var, len(atoms)) in needed:
            predicate, *args = atoms[0]
            lone = len(atoms) == 1
            atoms[len(atoms)] = (own(f"not {predicate}"), *args) if lone else (own(f"none {var}"),)
        return atoms

    def _term(self, name: str) -> str:
        self.mentioned[written := self.layout.objects[name]] = None
        return written

    def atom(self, atom: Atom, variables: dict[str, str] | None = None) -> str:
        args = [(variables or {}).get(arg) or self._term(arg) for arg in atom[1:]]
        if atom[0] == EQUALS:
            self.equalities = True
            return _list(EQUALS, *args)
        self.arities[predicate := self.layout.predicates[atom[0]]] = len(args)
        return _list(predicate, *args)

    def _holding(self, var: int, value: int) -> list[Atom]:
        """The atoms that are true where the variable has the value.

        A latch is set to 0 without a look at its old value. So its other values also need an atom
        that says that it has not been, and only that one must be deleted.
        """
        atoms = self._atoms[var]
        watching = [_WATCHING] if self.task.variables[var].latch and value else []
        return [*watching, atoms[value]] if value in atoms else []

    def condition(self, cube: Cube) -> str:
        for fact in cube:
            if fact not in self._conditions:
                parts = list(map(self.atom, self._holding(*fact)))
                if not parts:
                    self.negations = True
                    parts = [_list("not", self.atom(a)) for a in self._atoms[fact[0]].values()]
                self._conditions[fact] = parts
        return " ".join({part: None for fact in cube for part in self._conditions[fact]})

    def effect(self, effects: Cube, pre: Cube) -> str:
        before, texts = dict(pre), []
        for fact in effects:
            key = fact, before.get(fact[0])
            if key not in self._effects:
                self._effects[key] = self._change(*fact, key[1])
            texts += self._effects[key]
        return " ".join(dict.fromkeys(texts))

    def _change(self, var: int, new: int, old: int | None) -> list[str]:
        atoms, added = self._atoms[var], self._holding(var, new)
        if old is not None:
            deleted = self._holding(var, old)
        elif self.task.variables[var].latch:
            deleted = [_WATCHING]
        else:
            deleted = [] if added and var < self._from_pddl else list(atoms.values())
        gone = [_list("not", self.atom(atom)) for atom in deleted if atom not in added]
        return [*map(self.atom, added[-1:]), *gone]

    def ground(self, name: str, op: Operator) -> Action:
        effect = self.effect(op.effects, op.pre)
        for condition, var, value in op.conditional:
            if change := self.effect(((var, value),), op.pre + condition):
                effect += f"\n      (when (and {self.condition(condition)}) (and {change}))"
        return Action(name, "", self.condition(op.pre), effect, op.cost)

    def schema(self, lifted: Lifted) -> Action:
        assert self.lifted
        schema = lifted.schema
        names = Renaming(Namer())
        variables = {p.name: f"?{names[p.name]}" for p in schema.parameters}
        needs = list(literals(schema.precondition))
        self._read.update(literal.predicate for literal in needs)
        bound = {x for n in needs if n.positive and n.predicate != EQUALS for x in n.args}
        for name, types in schema.parameters:
            # Our own objects must not stand in for a parameter that nothing else restricts.
            if types != ("object",) or name not in bound:
                needs.append(Literal(own(f"is {' or '.join(types)}"), (name,)))
                members = self.lifted.objects_of(types)
                self._static.update({(needs[-1].predicate, x): None for x in members})
        if lifted.exceptions:
            needs.append(Literal(own(f"topq-copied {schema.name}"), tuple(variables), False))
            self._static.update({(needs[-1].predicate, *x): None for x in lifted.exceptions})
        self.negations |= not all(literal.positive for literal in needs)

        def text(found: Iterable[Literal], more: str) -> str:
            atoms = [(self.atom(x.atom({}), variables), x.positive) for x in found]
            return " ".join(
                [*(a if positive else _list("not", a) for a, positive in atoms), more]
            ).strip()

        cost: str | int = lifted.cost
        for term in schema.costs:
            if isinstance(term, Literal):
                self._priced.add(term.predicate)
                self.functions[function := self._function_names[term.predicate]] = len(term.args)
                cost = _list(function, *(variables.get(x) or self._term(x) for x in term.args))
        sets = [literal for effect in schema.effects for literal in effect.literals]
        return Action(
            lifted.name,
            " ".join(variables.values()),
            text(needs, self.condition(lifted.pre)),
            text(sets, self.effect(lifted.effects, lifted.pre)),
            cost,
        )

    def initial_state(self) -> list[str]:
        basic = [(v, x) for v, x in enumerate(self.task.init) if self.task.variables[v].layer < 0]
        atoms = dict.fromkeys(atom for fact in basic for atom in self._holding(*fact))
        values = []
        if self.lifted:
            atoms |= {atom: None for atom in self.lifted.init if atom[0] in self._read}
            for (function, *args), value in self.lifted.values.items():
                # A value that the scale leaves fractional is the cost of no reachable action.
                if (
                    function in self._priced
                    and (scaled := value * self.task.scale).denominator == 1
                ):
                    term = _list(self._function_names[function], *map(self._term, args))
                    values.append(_list(EQUALS, term, str(scaled)))
        return [*map(self.atom, atoms | self._static), *values]
