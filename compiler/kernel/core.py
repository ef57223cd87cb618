"""Relevance analysis: find the core of a PDDL task, where `--relevant-only` seeks missing plans.

docs/command-line.md defines the core. It is computed here from the task alone, so a certificate
cannot narrow the claim.

The analysis considers only the states that h² does not rule out. That heuristic is from Haslum and
Geffner, "Admissible Heuristics for Optimal Planning", AIPS 2000.
"""

from collections.abc import Collection
from dataclasses import replace
from itertools import compress

from .complements import Complements, asked_to_be_false
from .invariants import excluded_by, restricted
from .task import (
    ALWAYS,
    NEVER,
    AtomSet,
    GroundAction,
    GroundCondition,
    GroundTask,
    all_of,
    any_of,
    members,
    union,
)


class H2Reachability:
    """The states that h² does not rule out: they agree with the constants, and break no mutex.

    This is a least fixed point. It starts with the atoms of the initial state, and adds the atoms,
    the pairs of atoms and the false atoms that one step from a possible state leads to. While it
    is computed, the negations of the atoms in `negated` count as atoms too.
    """

    def __init__(self, task: GroundTask, negated: AtomSet = 0) -> None:
        self._derived = task.derived
        self._complements = Complements(task, negated) if negated else None
        positive = self._complements.positive_task() if self._complements else task
        self.actions = list(compress(task.actions, self._find_fixed_point(positive)))
        self._complements = None

    def _find_fixed_point(self, task: GroundTask) -> list[bool]:
        """Find the constants and the mutexes, and say of each action whether it ever applies."""
        self.always, self.never, self.mutexes = task.init, ~task.init, [0] * len(task.names)
        before = None
        while before != (now := (self.always, self.never, list(self.mutexes))):
            before = now
            self._derive(task)
            applies = [self._take(action, task.derived) for action in task.actions]
        return applies

    def satisfy(self, *conditions: GroundCondition) -> bool:
        """Whether some possible state satisfies all the conditions."""
        condition, always = all_of(conditions), self.always
        if self._complements:
            # The fixed point is not reached, and the pairs of a basic atom may already show that
            # it is no constant.
            condition, always = self._complements.positive(condition), always & self._derived
        waiting, seen = [condition.given(always, self.never)], {NEVER}
        while waiting:
            need, forbid, choices = waiting.pop()
            false = forbid | excluded_by(need, self.mutexes)
            rest = NEVER if need & false else GroundCondition(choices=choices).given(need, false)
            if rest == ALWAYS:
                return True
            if rest not in seen:
                seen.add(rest)
                shortest, *others = sorted(rest.choices, key=len) or [(ALWAYS,)]
                remaining = rest._replace(choices=tuple(others))
                waiting += [all_of([option, remaining]) for option in shortest]
        return False

    def dependencies(self, condition: GroundCondition, known: AtomSet) -> AtomSet:
        """Return the atoms outside `known` whose removal from a possible state can change the truth
        of the condition."""
        found = 0
        for atom in (1 << x for x in members(condition.reads() & ~(known | self.always))):
            present, absent = condition.given(atom, 0), condition.given(0, atom)
            if self.satisfy(GroundCondition(need=atom), _differ(present, absent)):
                found |= atom
        return found

    def _derive(self, task: GroundTask) -> None:
        """Layer by layer, find the derived atoms that can hold, and then those that must."""
        for stratum in task.strata:
            certain = [atom for atom in stratum if atom & (self.always | self.never)]
            self.always &= ~union(stratum)
            while new := union(x for x in stratum if x & self.never and self.satisfy(stratum[x])):
                self.never ^= new
            while new := union(x for x in certain if not self.satisfy(stratum[x].negated())):
                self.always |= new
                certain = [atom for atom in certain if not atom & new]

    def _take(self, action: GroundAction, derived: AtomSet) -> bool:
        """Note what can hold after the action, and say whether it applies anywhere."""
        if action.pre.need & self.never or not self.satisfy(action.pre):
            return False
        sometimes_set = union(effect.add | effect.delete for effect in action.conditional)
        sometimes_added = union(effect.add for effect in action.conditional)
        for atom in members((action.delete | sometimes_set) & self.always):
            if self.satisfy(action.pre, action.makes_true(1 << atom).given(1 << atom, 0).negated()):
                self.always ^= 1 << atom
        for when, add, _ in action.effects:
            fires = all_of([action.pre, when])
            if not add or (when != ALWAYS and not self.satisfy(fires)):
                continue
            gone = excluded_by(fires.need, self.mutexes) | fires.forbid | action.delete
            lasting = ~(self.never | gone) | action.add
            nested = GroundCondition(choices=fires.choices).reads()
            # A pair needs a test of its own only if a conditional effect or a disjunction affects
            # it.
            doubtful = sometimes_set | nested | excluded_by(nested, self.mutexes)
            for atom in members(add):
                if self.never >> atom & 1:
                    self._flip(atom, ~(self.never | derived) & ~(lasting & ~doubtful))
                    self.never ^= 1 << atom
                for other in members(self.mutexes[atom] & (lasting | sometimes_added)):
                    clear = not doubtful >> other & 1
                    if clear or self.satisfy(fires, action.makes_true(1 << other)):
                        self._flip(atom, 1 << other)
        return True

    def _flip(self, atom: int, others: AtomSet) -> None:
        self.mutexes[atom] ^= others
        for other in members(others):
            self.mutexes[other] ^= 1 << atom


def _differ(one: GroundCondition, two: GroundCondition) -> GroundCondition:
    return any_of([all_of([one, two.negated()]), all_of([two, one.negated()])])


def _changes(action: GroundAction, atoms: AtomSet) -> dict[AtomSet, GroundCondition]:
    """For each of the atoms that the action may set, the condition under which it changes."""
    touched = union(effect.add | effect.delete for effect in action.effects)
    bits = [1 << atom for atom in members(touched & atoms)]
    return {bit: _differ(GroundCondition(need=bit), action.makes_true(bit)) for bit in bits}


def core_of(task: GroundTask, split_schemas: Collection[str], negated_atoms: bool) -> GroundTask:
    """Return the core. An action of `split_schemas` belongs to it only in the states where the
    action changes a core atom.

    Without `negated_atoms`, h² rules out fewer states, so the result may be larger than the core.
    """
    states = H2Reachability(task, asked_to_be_false(task) if negated_atoms else 0)
    atoms, examined = states.dependencies(task.goal, 0), 0
    relevant: set[int] = set()
    while new := atoms & ~examined:
        examined = atoms
        for atom, body in (x for stratum in task.strata for x in stratum.items() if x[0] & new):
            atoms |= states.dependencies(body.given(0, atom), atoms)
        for index, action in enumerate(states.actions):
            if index in relevant and not action.conditional:
                continue
            for atom, changes in _changes(action, new).items():
                if states.satisfy(action.pre, changes):
                    relevant.add(index)
                    atoms |= states.dependencies(action.pre, atoms)
                    outcome = all_of([action.pre, action.makes_true(atom)])
                    atoms |= states.dependencies(outcome, atoms)

    def without_idle_steps(action: GroundAction) -> GroundAction:
        if action.name.partition(" ")[0] not in split_schemas:
            return action
        changes = any_of(_changes(action, atoms).values())
        return action._replace(pre=all_of([action.pre, changes.given(*action.pre[:2])]))

    actions = [without_idle_steps(states.actions[index]) for index in sorted(relevant)]
    # No core condition depends on another atom, so those may as well be false.
    false = ~(atoms | states.always)
    return restricted(replace(task, actions=actions), atoms, states.always, false)
