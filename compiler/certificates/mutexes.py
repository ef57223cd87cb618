"""Find the pairs of atoms that the verifier can show never to hold together."""

from .verifier.invariants import Mutexes, threats
from .verifier.task import GroundTask, members

_MAX_ATOMS = 6_000
"""The pairs grow with the square of the atoms. Past this they cost more than they save."""


def find_mutexes(task: GroundTask) -> Mutexes:
    """Start from every pair that is false at first, and drop those that an action may break."""
    fluents = task.fluents
    mutexes = [0] * len(task.names)
    if fluents.bit_count() > _MAX_ATOMS:
        return mutexes
    for atom in members(fluents):
        mutexes[atom] = fluents & ~task.init if task.init >> atom & 1 else fluents
    changed = True
    while changed:
        changed = False
        for action in task.actions:
            for atom, surviving in threats(action, mutexes):
                changed = True
                mutexes[atom] &= ~surviving
                for other in members(surviving):
                    mutexes[other] &= ~(1 << atom)
    return mutexes
