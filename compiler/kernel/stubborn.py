"""Follow only one order of independent actions, where the relation ignores order.

Every plan from a state can be reordered to begin with an action of that state's *stubborn set*.
docs/transformations.md has the three rules that such a set obeys, their source, and the argument.
The sets are computed here from the verifier's own task, so the certificate cannot influence them
except by the order of its atoms.
"""

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

from .task import AtomSet, GroundAction, GroundCondition, GroundTask, State, Step, members, union

ActionSet: TypeAlias = int
"""Bit i stands for the task's action i."""


class ReducedTask:
    """The actions for which `keeps_order` holds may not overtake each other."""

    def __init__(self, task: GroundTask, keeps_order: Callable[[str], bool]) -> None:
        self.task, self.index = task, {id(action): i for i, action in enumerate(task.actions)}
        self.ordered = union(1 << i for i, x in enumerate(task.actions) if keeps_order(x.name))
        self.basic, self.not_overtaken = cache(self._basic), cache(self._not_overtaken)
        self.expand = cache(self._expand)
        tables = [[0] * len(task.names) for _ in range(5)]
        self.adders, self.deleters, self.needers, self.forbidders, self.readers = tables
        for index, action in enumerate(task.actions):
            need, forbid, choices = action.pre
            nested = GroundCondition(choices=choices).reads() | (need | forbid) & task.derived
            reads = self.basic(nested) | self._read_by_effects(action)
            for table, atoms in zip(tables, (*_writes(action), need, forbid, reads)):
                for atom in members(atoms):
                    table[atom] |= 1 << index

    def _basic(self, atoms: AtomSet) -> AtomSet:
        """The basic atoms among these, and those from which the derived ones are computed."""
        before = 0
        while new := atoms & self.task.derived & ~before:
            before = atoms
            bodies = (body for layer in self.task.strata for x, body in layer.items() if x & new)
            atoms |= union(body.reads() for body in bodies)
        return atoms & ~self.task.derived

    def _read_by_effects(self, action: GroundAction) -> AtomSet:
        return self.basic(union(effect.when.reads() for effect in action.conditional))

    def _not_overtaken(self, index: int) -> ActionSet:
        """The actions in front of which this one cannot safely be moved."""
        action = self.task.actions[index]
        adds, deletes = _writes(action)
        conflicting = _any(self.deleters, adds) | _any(self.adders, deletes)
        disabled = _any(self.forbidders, adds) | _any(self.needers, deletes)
        reading = _any(self.readers, adds | deletes)
        conditions = self._read_by_effects(action)
        writing = _any(self.adders, conditions) | _any(self.deleters, conditions)
        ordered = self.ordered if self.ordered >> index & 1 else 0
        return conflicting | disabled | reading | writing | ordered

    def _enablers(self, condition: GroundCondition, true: AtomSet) -> list[ActionSet]:
        """For each part of the condition that fails, actions of which one must come first."""
        found = []
        for atom in members(condition.need & ~true | condition.forbid & true):
            read = self.basic(1 << atom)
            found.append(_any(self.adders, read & ~true) | _any(self.deleters, read & true))
        for choice in condition.choices:
            if not any(option.holds(true) for option in choice):
                found.append(union(self._enablers(option, true)[0] for option in choice))
        return found

    def _close(self, chosen: ActionSet, true: AtomSet, applicable: ActionSet, most: int) -> int:
        """The applicable part of the closure. It gives up once that has more than `most`."""
        done = 0
        while (chosen & applicable).bit_count() <= most:
            if not (waiting := chosen & ~done):
                return chosen & applicable
            index = (waiting & applicable or waiting).bit_length() - 1
            done |= 1 << index
            if applicable >> index & 1:
                chosen |= self.not_overtaken(index)
            else:
                others, pre = ~chosen, self.task.actions[index].pre
                chosen |= min(self._enablers(pre, true), key=lambda x: (x & others).bit_count())
        return applicable

    def _expand(self, state: State) -> tuple[bool, list[Step]]:
        """As `GroundTask.expand`. A plan may go on from a goal state, so that keeps every step."""
        is_goal, steps = self.task.expand(state)
        true = self.task.derive(state)
        best = applicable = union(1 << self.index[id(action)] for action, _ in steps)
        for landmark in () if is_goal else self._enablers(self.task.goal, true):
            if best.bit_count() > 1:
                found = self._close(landmark, true, applicable, best.bit_count() - 1)
                best = min(best, found, key=int.bit_count)
        return is_goal, [step for step in steps if best >> self.index[id(step[0])] & 1]


def _writes(action: GroundAction) -> tuple[AtomSet, AtomSet]:
    """The atoms that the action may add, and those that it may delete."""
    adds = union(effect.add for effect in action.effects)
    return adds, union(effect.delete for effect in action.effects) & ~action.add


def _any(table: list[ActionSet], atoms: AtomSet) -> ActionSet:
    return union(table[atom] for atom in members(atoms))
