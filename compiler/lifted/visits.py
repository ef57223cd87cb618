"""Forbid a second visit to a state of the listed plans.

Each such state is an object, and static facts give its atoms. A derived predicate compares the
current state with them. An action cannot see the state that it leads to, so it marks the state
that it leaves. Neither an action nor the goal is allowed in a state that is already marked.

An action asks only about the listed states that agree with some atoms of its precondition, and the
goal only about the goal states. One test for all n states would be shorter, but as a BDD it can
have 2^n nodes.
"""

from ..grounding.lifted_state import LiftedState
from ..model.lifted import Atom, Literal, Schema, conjuncts
from ..writing.wrapping import group
from .additions import Addition, Monitor, variables
from .original import Original, fresh, typed_list
from .plans import ListedPlans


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
                [*has, *map(self.ours, marks)],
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
        repeats = (
            "(:derived (topq-repeats ?s - topq-state) "
            "(and (topq-visited ?s) (not (topq-differs ?s))))"
        )
        return [
            Addition(
                f"The current state differs from the listed state {s} in some atom.",
                [group(":derived", head, group("or", *cases))],
                "There is one case for each predicate that an action can change: an atom is true "
                "now and false in the listed state, or the other way round.",
            ),
            Addition(
                "The path is in the listed state ?s, and has been there before: it has a loop.",
                [self.ours(repeats)],
                "A state is marked as visited only when the path leaves it. So this is false on "
                "the first visit, and true on the second.",
            ),
        ]

    def precondition(self, schema: Schema) -> list[Addition]:
        (s,), t = variables(schema, ["?s"]), self.original.prefix
        returns = self._guarded(schema, s, f"({t}repeats {s})")
        lesson = "A path that returns to a listed state is covered, so it may not go on."
        if self._guards(schema):
            lesson += (
                " The test of the state's atoms follows from the precondition. It lets a planner "
                "skip the listed states in which the action cannot apply."
            )
        return [Addition("No loop.", [f"(forall ({s} - {t}state) (not {returns}))"], lesson)]

    def effects(self, schema: Schema) -> list[Addition]:
        (s,), t = variables(schema, ["?s"]), self.original.prefix
        when = self._guarded(schema, s, f"(not ({t}differs {s}))")
        lesson = "The condition reads the state before the action, which is the state that is left."
        effect = f"(forall ({s} - {t}state) (when {when} ({t}visited {s})))"
        return [Addition("If this leaves a listed state, mark that as visited.", [effect], lesson)]

    def _guarded(self, schema: Schema, state: str, condition: str) -> str:
        guards = [self._has(x.predicate, state, *x.args) for x in self._guards(schema)]
        return group("and", *guards, condition) if guards else condition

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
        state, items = LiftedState(self.task), []
        before = frozenset[Atom]()
        for name, changed in zip(self._names, self._states):
            flipped, before = before ^ changed, changed
            state.change(flipped - state.atoms, flipped & state.atoms)
            if state.holds(self.task.goal, {}):
                items.append(f"(not ({self.original.prefix}repeats {name}))")
        lesson = "No action follows the last state, so the goal tests whether that is a return."
        return [Addition("The path does not end with a return to a listed state.", items, lesson)]
