"""Put a task into positive normal form, so that h² also learns when an atom is false.

The *complement* of an atom is a new atom that holds exactly when the old one does not.
"""

from dataclasses import replace

from .task import (
    AtomSet,
    GroundAction,
    GroundCondition,
    GroundEffect,
    GroundTask,
    all_of,
    any_of,
    members,
    union,
)


def asked_to_be_false(task: GroundTask) -> AtomSet:
    """The basic atoms that a precondition negates, or that an effect or a derived atom reads."""

    def negated(condition: GroundCondition) -> AtomSet:
        return condition.forbid | union(negated(x) for choice in condition.choices for x in choice)

    atoms = union(negated(action.pre) for action in task.actions)
    atoms |= union(x.when.reads() for action in task.actions for x in action.conditional)
    atoms |= union(body.reads() for stratum in task.strata for body in stratum.values())
    return atoms & ~task.derived


class Complements:
    """The complements of some atoms. Among n atoms, the complement of atom i is atom n + i."""

    def __init__(self, task: GroundTask, atoms: AtomSet) -> None:
        self._task, self._atoms, self._size = task, atoms, len(task.names)

    def positive_task(self) -> GroundTask:
        """The task with the complements. Its actions correspond to the old ones by position."""
        task = self._task
        return replace(
            task,
            names=task.names * 2,
            init=task.init | self._opposite(self._atoms & ~task.init),
            actions=list(map(self._positive_action, task.actions)),
        )

    def positive(self, condition: GroundCondition) -> GroundCondition:
        """The condition, with each negated atom or complement replaced by its opposite."""
        need, forbid, choices = condition
        opposite = self._opposite(forbid)
        return GroundCondition(
            need | opposite,
            forbid & ~self._opposite(opposite),
            tuple(tuple(map(self.positive, choice)) for choice in choices),
        )

    def _opposite(self, atoms: AtomSet) -> AtomSet:
        return (atoms & self._atoms) << self._size | atoms >> self._size

    def _positive_action(self, action: GroundAction) -> GroundAction:
        """Adding an atom deletes its complement. Deleting it adds that, unless it is also added."""
        effects = action.effects
        contested = self._atoms & union(x.add for x in effects) & union(x.delete for x in effects)
        mirrored = [
            GroundEffect(
                self.positive(when),
                add | self._opposite(delete & ~contested),
                delete | self._opposite(add),
            )
            for when, add, delete in effects
        ]
        for atom in (1 << x for x in members(contested & ~action.add)):
            adding = any_of(x.when for x in effects if x.add & atom)
            deleting = any_of(x.when for x in effects if x.delete & atom)
            when = self.positive(all_of([deleting, adding.negated()]))
            mirrored.append(GroundEffect(when, self._opposite(atom), 0))
        (_, add, delete), *conditional = mirrored
        return action._replace(
            pre=self.positive(action.pre), add=add, delete=delete, conditional=tuple(conditional)
        )
