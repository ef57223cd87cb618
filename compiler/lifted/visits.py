"""Forbid a second visit to a state of the listed plans.

Each such state is an object, and static facts give its atoms. A derived predicate compares the
current state with them. An action cannot see the state that it leads to, so it marks the state
that it leaves. Neither an action nor the goal is allowed in a state that is already marked.

`topq-repeats` has a rule of its own for the planners' sake. They negate `topq-loop`, and if its
rule had two conditions for each of n states, that would give 2^n rules.
"""

from ..model.lifted import Literal, Schema, conjuncts
from .additions import Addition, Monitor, variables
from .original import Original, fresh, typed_list
from .plans import ListedPlans
from .wrapping import group


class Visits(Monitor):
    types = ("topq-state",)

    def __init__(self, original: Original, plans: ListedPlans) -> None:
        super().__init__(original)
        self._states = plans.visited
        self._names = [self.ours(f"topq-s{number}") for number in range(len(plans.visited))]
        self._fluents = {
            name: parameters
            for name, parameters in original.predicates.items()
            if name in self.task.changing and name not in self.task.derivations
        }
        taken = {x for parameters in self._fluents.values() for x, _ in parameters}
        self._state = fresh("?s", taken), self.ours("topq-state")

    def _has(self, predicate: str, *args: str) -> str:
        return group(f"{self.original.prefix}has-{predicate}", *args)

    def predicates(self) -> list[Addition]:
        s = self._state[0]
        has = [self._has(name, *typed_list([self._state, *x])) for name, x in self._fluents.items()]
        marks = [f"(topq-{word} {s} - topq-state)" for word in ("visited", "differs", "repeats")]
        return [
            Addition(
                f"An atom holds in the listed state {s}. The path has visited {s} before.",
                [*has, *map(self.ours, [*marks, "(topq-loop)"])],
            )
        ]

    def rules(self) -> list[Addition]:
        s, cases = self._state[0], []
        for name, parameters in self._fluents.items():
            now, then = group(name, *dict(parameters)), self._has(name, s, *dict(parameters))
            case = f"(or (and {now} (not {then})) (and {then} (not {now})))"
            some = group("exists", group(*typed_list(parameters)), case)
            cases.append(some if parameters else case)
        head = self.ours(f"(topq-differs {s} - topq-state)")
        loop = [
            "(:derived (topq-repeats ?s - topq-state) "
            "(and (topq-visited ?s) (not (topq-differs ?s))))",
            "(:derived (topq-loop) (exists (?s - topq-state) (topq-repeats ?s)))",
        ]
        return [
            Addition(
                f"The current state differs from the listed state {s} in some atom.",
                [group(":derived", head, group("or", *cases))],
                "There is one case for each predicate that an action can change: an atom is true "
                "now and false in the listed state, or the other way round.",
            ),
            Addition(
                "The path has a loop if it is in a listed state in which it has been before.",
                list(map(self.ours, loop)),
                "A state is marked as visited only when the path leaves it. So these are false on "
                "the first visit, and true on the second.",
            ),
        ]

    def precondition(self) -> list[Addition]:
        lesson = "A path that returns to a listed state is covered, so it may not go on."
        return [Addition("No second visit.", [self.ours("(not (topq-loop))")], lesson)]

    def effects(self, schema: Schema) -> list[Addition]:
        (s,), t = variables(schema, ["?s"]), self.original.prefix
        guards = [self._has(x.predicate, s, *x.args) for x in self._guards(schema)]
        is_here = f"(not ({t}differs {s}))"
        when = group("and", *guards, is_here) if guards else is_here
        lesson = "The condition reads the state before the action."
        if guards:
            lesson += (
                " Its first part follows from the precondition. It lets a planner drop this "
                "effect for the listed states in which the action cannot apply."
            )
        effect = f"(forall ({s} - {t}state) (when {when} ({t}visited {s})))"
        return [Addition("If this leaves a listed state, mark that as visited.", [effect], lesson)]

    def _guards(self, schema: Schema) -> list[Literal]:
        """A few changing atoms of the precondition that have as many parameters as possible."""
        needed = [
            x
            for x in conjuncts(schema.precondition)
            if isinstance(x, Literal) and x.positive and x.predicate in self._fluents
        ]
        chosen, unbound = list[Literal](), set(dict(schema.parameters))
        for literal in sorted(needed, key=lambda x: -len(x.args)):
            if not chosen or unbound.intersection(literal.args):
                chosen.append(literal)
                unbound.difference_update(literal.args)
        return chosen

    def objects(self) -> list[tuple[str, str]]:
        return [(name, self._state[1]) for name in self._names]

    def facts(self) -> list[Addition]:
        start = frozenset(atom for atom in self.task.init if atom[0] in self._fluents)
        # A line break stands in for the state's name, so that each atom is spelled only once.
        texts = {x: self._has(x[0], "\n", *x[1:]) for x in start.union(*self._states)}
        found = []
        for name, changed in zip(self._names, self._states):
            atoms = [x.replace("\n", name) for x in sorted(map(texts.__getitem__, start ^ changed))]
            found.append(Addition(f"The listed state {name}.", atoms))
        return found

    def goal(self) -> list[Addition]:
        lesson = "No action follows the last state, so the goal tests whether that is a return."
        return [Addition("No second visit.", [self.ours("(not (topq-loop))")], lesson)]
