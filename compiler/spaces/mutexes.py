"""Find mutexes: pairs of atoms that never hold together in a reachable state.

They shrink the verifier's task and its BDDs. The result is an inductive set, so the verifier can
check it in one pass over the actions.

These are h² mutexes, computed as a fixed point over pairs. The heuristic h² is from Haslum and
Geffner, "Admissible Heuristics for Optimal Planning", AIPS 2000.
"""

from collections import defaultdict

from ..kernel.invariants import Mutexes, threats
from ..kernel.task import GroundAction, GroundTask, members

_MAX_ATOMS = 6_000
"""The number of pairs is quadratic in the atoms. Past this many atoms, mutexes cost more than they
save."""


def find_mutexes(task: GroundTask) -> Mutexes:
    """Start from every pair that is initially false, and drop the pairs that an action may make
    true."""
    fluents = task.fluents
    mutexes = [0] * len(task.names)
    if fluents.bit_count() > _MAX_ATOMS:
        return mutexes
    for atom in members(fluents):
        mutexes[atom] = fluents & ~task.init if task.init >> atom & 1 else fluents
    unreached, changed = fluents & ~task.init, True
    while changed:
        changed, to_try = False, task.actions[::-1]
        # Waiting for an atom lets one pass follow a long path, whatever the order of the actions.
        waiting: dict[int, list[GroundAction]] = defaultdict(list)
        while to_try:
            action = to_try.pop()
            if lacking := action.pre.need & unreached:
                waiting[next(members(lacking))].append(action)
                continue
            for atom, surviving in threats(action, mutexes):
                changed = True
                mutexes[atom] &= ~surviving
                for other in members(surviving):
                    mutexes[other] &= ~(1 << atom)
                unreached &= ~(1 << atom)
                to_try += waiting.pop(atom, ())
    return mutexes
