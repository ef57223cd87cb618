"""Overapproximate the reachable states with h² mutexes.

A state is *possible* if it has every atom that never becomes false, no atom that never becomes
true, and no two atoms that are mutex. The relevance analysis asks what actions do in such states,
so that it is not misled by an action that never applies, or by an effect that changes nothing.

Two literals can hold together if they do initially, or after one step from a state in which every
two literals can. All other pairs are mutex. This is a least fixed point, so it does not depend on
how a condition is written. Negative literals take part through `complements`, as they do in the h²
preprocessor of SymK and ForbidIterative. Their mutexes serve only to find those of the atoms: the
relevance analysis takes atoms out of a state, and the result must still be a possible state.

Source: Haslum and Geffner, "Admissible Heuristics for Optimal Planning", AIPS 2000.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import compress
from typing import NamedTuple, TypeAlias

from ..model.limits import Budget
from .complements import Complements
from .propositions import (
    Action,
    GroundFormula,
    Join,
    Propositions,
    join,
    literals_in,
    negate,
    split,
)

AtomSet: TypeAlias = int
"""Bit n stands for the atom with the number n."""


def atom_set(numbers: Iterable[int]) -> AtomSet:
    """The atoms of the positive literals."""
    atoms = 0
    for number in numbers:
        if number > 0:
            atoms |= 1 << number
    return atoms


def members(atoms: AtomSet) -> Iterator[int]:
    while atoms:
        yield (number := atoms.bit_length() - 1)
        atoms ^= 1 << number


def given(condition: GroundFormula, true: AtomSet, false: AtomSet) -> GroundFormula:
    """Simplify the condition, given that the atoms of `true` hold and those of `false` do not."""
    if isinstance(condition, Join):
        return join(condition.conjunctive, (given(part, true, false) for part in condition.parts))
    if isinstance(condition, bool):
        return condition
    if true >> abs(condition) & 1:
        return condition > 0
    return condition < 0 if false >> abs(condition) & 1 else condition


def next_values(action: Action) -> dict[int, GroundFormula]:
    """For each atom that the action may set, the condition under which it is true afterwards."""
    triggers: dict[int, GroundFormula] = defaultdict(bool)
    triggers |= {literal: when for when, literal in action.conditional}
    triggers |= dict.fromkeys(action.effects, True)
    return {
        atom: join(False, [triggers[atom], join(True, [atom, negate(triggers[-atom])])])
        for atom in dict.fromkeys(map(abs, triggers))
    }


class _Step(NamedTuple):
    """An action with its literals as bit sets, since the fixed point visits each action often."""

    action: Action
    needs: list[int]
    needed: AtomSet
    forbidden: AtomSet
    adds: list[int]
    added: AtomSet
    deleted: AtomSet
    next_values: dict[int, GroundFormula] | None

    @classmethod
    def of(cls, action: Action) -> "_Step":
        needs, adds = ([x for x in part if x > 0] for part in (action.pre, action.effects))
        forbidden, deleted = (atom_set([-x for x in part]) for part in (action.pre, action.effects))
        values = None if action.rest is True and not action.conditional else next_values(action)
        return cls(action, needs, atom_set(needs), forbidden, adds, atom_set(adds), deleted, values)


class PossibleStates:
    """The possible states of a task.

    `always` and `never` are the atoms that are constantly true and false, and `actions` are the
    actions that h² reaches.

    A derived atom that is not constant may have either value in a possible state.
    """

    def __init__(
        self, task: Propositions, layers: Mapping[str, int], budget: Budget | None = None
    ) -> None:
        self._derived, self._complements = atom_set(task.definitions), Complements(task) or None
        positive = self._complements.positive_task() if self._complements else task
        applies = self._find_fixed_point(positive, layers, budget)
        self.actions = list(compress(task.actions, applies))
        self._complements = None

    def _find_fixed_point(
        self, task: Propositions, layers: Mapping[str, int], budget: Budget | None
    ) -> list[bool]:
        """Find the constants and the mutexes, and say of each action whether it ever applies."""
        self.always = self._reached = atom_set(task.init)
        self.never = ~self._reached
        self._mutexes = [0] * (1 + max(task.atoms, default=0))
        strata: dict[int, dict[int, GroundFormula]] = defaultdict(dict)
        for atom, body in task.definitions.items():
            strata[layers[task.atoms[atom][0]]][atom] = body
        steps = list(map(_Step.of, task.actions))
        self._changed = True
        while self._changed:
            self._changed = False
            if budget:
                budget.enforce_time()
            for layer in sorted(strata):
                self._evaluate_derived_atoms(strata[layer])
            applies = list(map(self._take, steps))
        return applies

    def satisfy(self, *conditions: GroundFormula) -> bool:
        """Whether some possible state satisfies all the conditions."""
        condition, always = join(True, conditions), self.always
        if self._complements:
            # The fixed point is not reached, and the pairs of a basic atom may already show that
            # it is no constant.
            condition, always = self._complements.positive(condition), always & self._derived
        waiting = [given(condition, always, self.never)]
        seen: set[GroundFormula] = set()
        while waiting:
            demanded, rest = split(waiting.pop())
            true = atom_set(demanded)
            false = self._mutex_with(members(true)) | atom_set([-x for x in demanded])
            rest = False if true & false else given(rest, true, false)
            if rest is True:
                return True
            if rest is not False and rest not in seen:
                seen.add(rest)
                waiting += _cases(rest)
        return False

    def depends_on(self, condition: GroundFormula, atom: int) -> bool:
        """Whether taking the atom out of some possible state changes the condition's truth."""
        if self.always >> atom & 1:
            return False
        present, absent = given(condition, 1 << atom, 0), given(condition, 0, 1 << atom)
        return self.satisfy(atom, present, negate(absent)) or self.satisfy(
            atom, absent, negate(present)
        )

    def _mutex_with(self, atoms: Iterable[int]) -> AtomSet:
        excluded = 0
        for atom in atoms:
            excluded |= self._mutexes[atom]
        return excluded

    def _evaluate_derived_atoms(self, bodies: Mapping[int, GroundFormula]) -> None:
        """Find the atoms of one layer that can hold, and then those that must."""
        constant = self.always | self.never
        certain = {atom for atom in bodies if constant >> atom & 1}
        self.always &= ~atom_set(bodies)
        while new := [x for x in bodies if self.never >> x & 1 and self.satisfy(bodies[x])]:
            self.never ^= atom_set(new)
        while new := [x for x in certain if not self.satisfy(negate(bodies[x]))]:
            self.always |= atom_set(new)
            certain.difference_update(new)

    def _take(self, step: _Step) -> bool:
        """Note what can hold after the action, and say whether it applies anywhere."""
        action, needs, needed, forbidden, adds, added, deleted, values = step
        if needed & self.never or forbidden & self.always:
            return False
        if needed & (excluded := self._mutex_with(needs)):
            return False
        if action.rest is not True and not self.satisfy(*action.pre, action.rest):
            return False
        if deleted & self.always:
            self.always, self._changed = self.always & ~deleted, True
        lasting = self._reached & ~(excluded | forbidden | deleted) | added
        if values is not None:
            self._take_with_conditions(action, values, lasting)
            return True
        for atom in adds:
            if self._mutexes[atom] & lasting or self.never >> atom & 1:
                self._allow(atom, lasting)
        return True

    def _take_with_conditions(
        self, action: Action, values: dict[int, GroundFormula], lasting: AtomSet
    ) -> None:
        """Record what can hold after an action with conditional effects or a complex precondition.

        Only the `lasting` atoms and the atoms that a conditional effect adds can hold afterwards.
        """
        pre = join(True, [*action.pre, action.rest])
        sometimes_set = atom_set(abs(literal) for _, literal in action.conditional)
        sometimes_added = atom_set(literal for _, literal in action.conditional)
        for atom in members(sometimes_set & self.always):
            if self.satisfy(pre, negate(given(values[atom], 1 << atom, 0))):
                self.always, self._changed = self.always ^ 1 << atom, True
        for when, atom in [*((True, literal) for literal in action.effects), *action.conditional]:
            if atom < 0 or not self.satisfy(fires := join(True, [pre, when])):
                continue
            demanded, rest = split(fires)
            excluded = self._mutex_with(x for x in demanded if x > 0)
            excluded |= atom_set([-x for x in demanded])
            mentioned = {abs(literal) for literal in literals_in(rest)}
            doubtful = sometimes_set | atom_set(mentioned) | self._mutex_with(mentioned)
            likely = lasting & ~excluded | atom_set(action.effects)
            self._allow(atom, likely & ~doubtful)
            for other in members(self._mutexes[atom] & doubtful & (likely | sometimes_added)):
                if self.satisfy(fires, values.get(other, other)):
                    self._allow(atom, 1 << other)

    def _allow(self, atom: int, companions: AtomSet) -> None:
        """Note that the atom can hold, and can hold together with each of the companions."""
        bit, mutexes = 1 << atom, self._mutexes
        if self._reached & bit:
            flipped = mutexes[atom] & companions
        else:
            flipped = self._reached & ~companions
            self._reached, self.never, self._changed = self._reached | bit, self.never & ~bit, True
        mutexes[atom] ^= flipped
        for other in members(flipped):
            mutexes[other] ^= bit
            self._changed = True


def _cases(condition: GroundFormula) -> list[GroundFormula]:
    """Split a condition into cases: on its literals first, then on its shortest disjunction."""
    if not isinstance(condition, Join):
        return [condition]
    if not condition.conjunctive:
        return list(condition.parts)
    choices = [part for part in condition.parts if isinstance(part, Join)]
    if len(choices) < len(condition.parts):
        return [condition]
    shortest, *others = sorted(choices, key=lambda choice: len(choice.parts))
    return [join(True, [option, *others]) for option in shortest.parts]
