"""Find mutexes: pairs of atoms that never hold together in a reachable state.

They shrink the verifier's task and its BDDs. The result is an inductive set, so the verifier can
check it in one pass over the actions.

These are h² mutexes, computed as a fixed point over pairs. The heuristic h² is from Haslum and
Geffner, "Admissible Heuristics for Optimal Planning", AIPS 2000.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..kernel.invariants import Mutexes
from ..kernel.task import AtomSet, GroundTask, members, union

MAX_ATOMS = 6_000
"""The number of pairs is quadratic in the atoms. Past this many atoms, mutexes cost more than they
save."""


class _Effect(NamedTuple):
    """An effect together with its action. `needed` lists the atoms of `need`, for speed.

    `any_add` has the atoms that some effect of the action adds.
    """

    need: AtomSet
    needed: list[int]
    forbid: AtomSet
    added: list[int]
    delete: AtomSet
    any_add: AtomSet


def _effects(task: GroundTask) -> Iterator[_Effect]:
    for action in task.actions:
        effects = action.effects
        any_add = union(effect.add for effect in effects)
        for when, add, delete in effects:
            need, forbid = action.pre.need | when.need, action.pre.forbid | when.forbid
            needed, added = list(members(need)), list(members(add))
            yield _Effect(need, needed, forbid, added, action.delete | delete, any_add)


def find_mutexes(task: GroundTask) -> Mutexes:
    """Start from every pair that is initially false, and drop the pairs that an action may make
    true."""
    fluents = task.fluents
    mutexes = [0] * len(task.names)
    if fluents.bit_count() > MAX_ATOMS:
        return mutexes
    for atom in members(fluents):
        mutexes[atom] = fluents & ~task.init if task.init >> atom & 1 else fluents
    effects, unreached, changed = list(_effects(task)), fluents & ~task.init, True
    while changed:
        changed, to_try = False, effects[::-1]
        # Waiting for an atom lets one pass follow a long path, whatever the order of the actions.
        waiting: dict[int, list[_Effect]] = defaultdict(list)
        while to_try:
            need, needed, false_before, added, delete, any_add = effect = to_try.pop()
            if lacking := need & unreached:
                waiting[lacking.bit_length() - 1].append(effect)
                continue
            for atom in needed:
                false_before |= mutexes[atom]
            may_hold_after = 0 if need & false_before else ~(false_before | delete) | any_add
            for atom in added:
                if surviving := mutexes[atom] & may_hold_after:
                    changed, others = True, ~(1 << atom)
                    mutexes[atom] ^= surviving
                    for other in members(surviving):
                        mutexes[other] &= others
                    unreached &= others
                    to_try += waiting.pop(atom, ())
    return mutexes
