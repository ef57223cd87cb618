"""Represent sets of states and transition relations as BDDs, for the search in `symbolic`.

A few bits hold the value of each variable. Each bit is an even BDD variable, and the odd one after
it is that bit in the next state.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, reduce
from operator import and_, or_
from typing import NamedTuple, TypeAlias

from oxidd.bcdd import BCDDFunction, BCDDManager, BCDDSubstitution
from oxidd.util import BooleanOperator

from ..model.bdd_memory import cache_for, make_room
from .invariants import Mutexes, excluded_by
from .task import AtomSet, GroundAction, GroundCondition, GroundTask, State, members, union
from .variables import Variables

Bdd: TypeAlias = BCDDFunction

_CACHE_ENTRIES = 1 << 22
_MERGE_BELOW = 30_000
"""Transition relations are merged up to this many nodes. Merging saves image computations, but
makes each one slower."""


class TransitionRelation(NamedTuple):
    """Pairs of a state and the next values of the `changed` variables."""

    changed: frozenset[int]
    pairs: Bdd


class Diagrams(Variables):
    def __init__(
        self, task: GroundTask, hinted: list[AtomSet], mutexes: Mutexes, megabytes: int
    ) -> None:
        super().__init__(task, hinted, mutexes)
        nodes = make_room(megabytes)
        self.manager = BCDDManager(nodes, cache_for(nodes, _CACHE_ENTRIES), 1)
        self.true, self.false = self.manager.true(), self.manager.false()
        self.bits = [self.manager.add_vars(2 * (len(x) - 1).bit_length())[::2] for x in self.values]
        self.has, self.none_of = cache(self._has), cache(self._none_of)
        self.code = cache(self._code)
        self._for_image = cache(self._prepare_image)
        self._derived = dict.fromkeys(members(task.derived), self.false)
        for stratum in task.strata:
            before = None
            while before != self._derived:
                before = dict(self._derived)
                for atom, body in stratum.items():
                    self._derived[atom.bit_length() - 1] = self.where(body)

    def all(self, parts: Iterable[Bdd]) -> Bdd:
        return reduce(and_, parts, self.true)

    def any(self, parts: Iterable[Bdd]) -> Bdd:
        return reduce(or_, parts, self.false)

    def _code(self, var: int, value: AtomSet) -> list[tuple[int, bool]]:
        number = self.values[var].index(value)
        return [(bit, bool(number >> place & 1)) for place, bit in enumerate(self.bits[var])]

    def _has(self, var: int, value: AtomSet, later: bool = False) -> Bdd:
        true, false = self.manager.var, self.manager.not_var
        return self.all((true if x else false)(bit + later) for bit, x in self._code(var, value))

    def _none_of(self, var: int, atoms: AtomSet) -> Bdd:
        return self.any(self.has(var, value) for value in self.values[var] if not value & atoms)

    def assignment(self, state: State) -> list[tuple[int, bool]]:
        codes = (self.code(var, state & atoms) for var, atoms in enumerate(self.variables))
        return [pair for code in codes for pair in code]

    def only(self, state: State) -> Bdd:
        return self.all(self.has(var, state & atoms) for var, atoms in enumerate(self.variables))

    def split(self, states: Bdd, var: int) -> dict[AtomSet, Bdd]:
        """For each value of the variable, the rest of its states. No earlier one may be read."""
        parts = [(0, states)]
        for place, bit in enumerate(self.bits[var]):
            parts = [
                (number | digit << place, half)
                for number, part in parts
                for digit, half in zip((1, 0), _halves(part, bit))
                if half.satisfiable()
            ]
        values = self.values[var]
        return {values[number]: rest for number, rest in parts if number < len(values)}

    def states(self, states: Bdd) -> list[State]:
        """List the states, one variable at a time. Those with the same rest go on together."""
        begun = {states: [0]} if states.satisfiable() else {}
        for var in range(len(self.variables)):
            longer: dict[Bdd, list[State]] = defaultdict(list)
            for rest, starts in begun.items():
                for value, shorter in self.split(rest, var).items():
                    longer[shorter] += [start | value for start in starts] if value else starts
            begun = longer
        return begun.get(self.true, [])

    def count_states(self, states: Bdd) -> int:
        every = self.manager.num_vars()
        return states.sat_count(every) >> every - sum(map(len, self.bits))

    def atom(self, atom: int) -> Bdd:
        if atom in self.home:
            return self.has(self.home[atom], 1 << atom)
        return self._derived.get(atom, self.false)

    def where(self, condition: GroundCondition) -> Bdd:
        literals = [*map(self.atom, members(condition.need))]
        literals += [~self.atom(atom) for atom in members(condition.forbid)]
        return self.all([*literals, *(self.any(map(self.where, c)) for c in condition.choices)])

    def without(self, atoms: AtomSet) -> Bdd:
        """The states in which these atoms are false."""
        touched = [(var, atoms & own) for var, own in enumerate(self.variables) if atoms & own]
        return self.all(self.none_of(*pair) for pair in reversed(touched))

    def steps(self, action: GroundAction, backward: bool) -> TransitionRelation:
        """Build the action's transition relation. For a backward search, it excludes predecessors
        that violate a mutex of the precondition."""
        touched = union(effect.add | effect.delete for effect in action.effects) & self.task.fluents
        changed = frozenset(self.home[atom] for atom in members(touched))
        pairs = self.where(action.pre)
        for var in sorted(changed, reverse=True):
            pairs &= self._next_value(action, var)
            if backward:
                pairs &= self.none_of(var, 0)
        if backward:
            pairs &= self.without(excluded_by(action.pre.need & touched, self.mutexes))
        return TransitionRelation(changed, pairs)

    def _next_value(self, action: GroundAction, var: int) -> Bdd:
        atoms = self.variables[var]
        if (added := action.add & atoms).bit_count() == 1:
            return self.has(var, added, True)
        effects = [(self.where(w), a, d) for w, a, d in action.effects if (a | d) & atoms]
        holds_next = {}
        for atom in members(atoms):
            adding = self.any(when for when, add, _ in effects if add >> atom & 1)
            deleting = self.any(when for when, _, delete in effects if delete >> atom & 1)
            holds_next[1 << atom] = adding | self.atom(atom) & ~deleting
        holds_next[0] = ~self.any(holds_next.values())
        return self.any(holds_next[x] & self.has(var, x, True) for x in self.values[var])

    def merged(self, steps: list[TransitionRelation]) -> list[TransitionRelation]:
        """Merge the transition relations into fewer BDDs.

        Before uniting two of them, add frame axioms for the variables that only the other changes.
        """
        if len(steps) < 2:
            return steps
        halves = self.merged(steps[: len(steps) // 2]) + self.merged(steps[len(steps) // 2 :])
        if len(halves) > 2 or sum(half.pairs.node_count() for half in halves) > _MERGE_BELOW:
            return halves
        changed, pairs, var = halves[0].changed | halves[1].changed, self.false, self.manager.var
        for half in halves:
            bits = sorted(self._bits_of(changed - half.changed), reverse=True)
            pairs |= half.pairs & self.all(var(bit).equiv(var(bit + 1)) for bit in bits)
        return (
            [TransitionRelation(changed, pairs)]
            if pairs.node_count() <= 3 * _MERGE_BELOW
            else halves
        )

    def _bits_of(self, variables: Iterable[int]) -> list[int]:
        return [bit for var in variables for bit in self.bits[var]]

    def _prepare_image(
        self, changed: frozenset[int], backward: bool
    ) -> tuple[BCDDSubstitution, Bdd]:
        """The renaming between current and next bits, and the bits that the image hides."""
        bits, var = sorted(self._bits_of(changed), reverse=True), self.manager.var
        renaming = Bdd.make_substitution((b + (not backward), var(b + backward)) for b in bits)
        return renaming, self.all(var(bit + backward) for bit in bits)

    def image(self, steps: TransitionRelation, states: Bdd, backward: bool) -> Bdd:
        renaming, hidden = self._for_image(steps.changed, backward)
        if backward:
            states = states.substitute(renaming)
        states = states.apply_exists(BooleanOperator.AND, steps.pairs, hidden)
        return states if backward else states.substitute(renaming)


def _halves(function: Bdd, bit: int) -> tuple[Bdd, Bdd]:
    """The function where the bit is true, and where it is false. No earlier bit may be read."""
    return (function.node_var() == bit and function.cofactors()) or (function, function)
