"""Put a task into positive normal form, so that h² also learns when an atom is false.

An atom whose falsity some condition asks for gets a *complement*: a new atom that holds exactly
when the old one does not. Conditions then require the complement in place of the negated atom.
"""

from collections.abc import Iterator
from dataclasses import replace

from .propositions import Action, GroundFormula, Join, Propositions, literals_in


class Complements:
    """The complements of a task's basic atoms. They are numbered after the task's own atoms."""

    def __init__(self, task: Propositions) -> None:
        self._task = task
        atoms = sorted(set(_asked_to_be_false(task)).difference(task.definitions))
        self._of = {atom: new for new, atom in enumerate(atoms, 1 + max(task.atoms, default=0))}
        self._opposite = self._of | {new: atom for atom, new in self._of.items()}

    def __bool__(self) -> bool:
        return bool(self._of)

    def positive_task(self) -> Propositions:
        """The task with the complements. Its actions correspond to the old ones by position."""
        task = self._task
        return replace(
            task,
            atoms={**task.atoms, **{new: task.atoms[atom] for atom, new in self._of.items()}},
            init=task.init.union(new for atom, new in self._of.items() if atom not in task.init),
            actions=list(map(self._positive_action, task.actions)),
        )

    def positive(self, condition: GroundFormula) -> GroundFormula:
        """The condition, with each negated atom or complement replaced by its opposite."""
        if isinstance(condition, Join):
            return Join(condition.conjunctive, tuple(map(self.positive, condition.parts)))
        return self._opposite.get(-condition, condition)

    def _positive_action(self, action: Action) -> Action:
        conditional = [(self.positive(when), literal) for when, literal in action.conditional]
        conditional += [(when, y) for when, x in conditional for y in self._mirrored(x)]
        return action._replace(
            pre=tuple([self._opposite.get(-literal, literal) for literal in action.pre]),
            rest=self.positive(action.rest),
            effects=(*action.effects, *self._mirrored(*action.effects)),
            conditional=tuple(conditional),
        )

    def _mirrored(self, *effects: int) -> list[int]:
        """Adding an atom deletes its complement, and deleting the atom adds it."""
        return [-self._of[x] if x > 0 else self._of[-x] for x in effects if abs(x) in self._of]


def _asked_to_be_false(task: Propositions) -> Iterator[int]:
    """It also matters when an effect does not fire, and when a derived atom does not hold.

    So the conditions of those ask for both values of their atoms.
    """
    for action in task.actions:
        yield from [-literal for literal in action.pre if literal < 0]
        if action.rest is not True:
            yield from (-literal for literal in literals_in(action.rest) if literal < 0)
        for when, _ in action.conditional:
            yield from map(abs, literals_in(when))
    for body in task.definitions.values():
        yield from map(abs, literals_in(body))
