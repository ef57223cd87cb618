"""Check the certificate's symmetries, and let one state stand for those that are symmetric to it.

A *symmetry* is a permutation of the atoms that keeps the goal, and maps the actions onto actions of
the same cost. It maps a state's paths to a goal one to one onto those of its image. So any image
may stand for a state, and it need not be the same one for all. See Pochter, Zohar and Rosenschein,
"Exploiting Problem Symmetries in State-Based Planners", AAAI 2011.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np

from .arrays import Array, ArrayTask, elements
from .hints import CertificateError
from .task import AtomSet, GroundAction, GroundCondition, members, union

_Mapping: TypeAlias = Callable[[AtomSet], AtomSet]
"""A permutation of the atoms. `int` is the one that moves nothing."""


class _Move(NamedTuple):
    """A symmetry gives the variable `targets[i]` the value of `sources[i]`. That value gets a new
    number if `renumbered` has a table for i. `facts` has the image of each fact."""

    targets: list[int]
    sources: list[int]
    renumbered: dict[int, Array]
    facts: Array


class Symmetries:
    """`mutex` has the pairs of facts that hold in no reachable state, nor in an image of one."""

    def __init__(self, arrays: ArrayTask) -> None:
        self._arrays = arrays
        self.generators: list[dict[int, int]] = []
        self._moves: list[_Move] = []
        self._fact = np.full(len(arrays.task.names), -1)
        for atom, var in arrays.home.items():
            self._fact[atom] = arrays.first[var] + arrays.code[atom]
        pairs = self._fact[np.array(elements(arrays.mutexes, len(self._fact)))]
        self.mutex = np.zeros((arrays.first[-1],) * 2, bool)
        self.mutex[tuple(pairs[:, (pairs >= 0).all(axis=0)])] = True
        self._named: dict[str, list[GroundAction]] = defaultdict(list)
        self._mentions: dict[str, AtomSet] = defaultdict(int)
        for action in arrays.task.actions:
            self._named[action.name].append(action)
            effects = union(when.reads() | add | delete for when, add, delete in action.effects)
            self._mentions[action.name] |= action.pre.reads() | effects
        self._unmoved = cache(lambda name: _step(self._named[name], int))

    def add(self, image: dict[int, int]) -> None:
        """`image` maps each atom that moves to its new place. Derived atoms stay where they are."""
        arrays, moved = self._arrays, union(1 << atom for atom in image)
        if set(image.values()) != set(image) or moved & ~arrays.task.fluents:
            raise CertificateError("a symmetry is no permutation of the atoms that change")
        mapped = cache(lambda x: x & ~moved | union(1 << image[a] for a in members(x & moved)))
        names = [name for name, atoms in self._mentions.items() if atoms & moved]
        steps = Counter(_step(self._named[name], mapped) for name in names)
        conditions = [arrays.task.goal, *(x for s in arrays.task.strata for x in s.values())]
        keeps_conditions = all(_form(x, mapped) == _form(x, int) for x in conditions)
        if steps != Counter(map(self._unmoved, names)) or not keeps_conditions:
            raise CertificateError("a symmetry does not map the task onto itself")
        move = _Move([], [], {}, np.arange(arrays.first[-1]))
        variables = {arrays.home[new]: arrays.home[old] for old, new in image.items()}
        for target, source in sorted(variables.items()):
            values, images = arrays.values[target], list(map(mapped, arrays.values[source]))
            if set(images) != set(values):
                raise CertificateError("a symmetry does not map variables onto variables")
            numbers = np.array(list(map(values.index, images)), arrays.start.dtype)
            if images != values:
                move.renumbered[len(move.targets)] = numbers
            move.targets.append(target)
            move.sources.append(source)
            move.facts[slice(*arrays.first[source : source + 2])] = arrays.first[target] + numbers
        self.generators.append(image)
        self._moves.append(move)

    def common_mutexes(self) -> Array:
        """A state's image need not be reachable, so keep the mutexes that every symmetry keeps."""
        mutex, before = self.mutex.copy(), -1
        while before != (before := int(mutex.sum())):
            for *_, facts in self._moves:
                moved = np.flatnonzero(facts != np.arange(len(facts)))
                mutex[moved] &= mutex[facts[moved]][:, facts]
                mutex[:, moved] = mutex[moved].T
        return mutex

    def representatives(self, rows: Array) -> Array:
        """Apply the symmetries to each state for as long as one makes it lexicographically less."""
        if not self._moves:
            return rows
        rows, pending, moves = rows.copy(), np.arange(len(rows)), self._moves
        ranks = np.arange(rows.shape[1], 0, -1).astype(np.min_scalar_type(rows.shape[1]))
        while len(pending):
            columns, changed = rows.take(pending, 0).T.copy(), np.zeros(len(pending), bool)
            for targets, sources, renumbered, _ in moves:
                old, new, rank = columns[targets], columns[sources], ranks[: len(targets), None]
                for place, numbers in renumbered.items():
                    new[place] = numbers.take(new[place])
                less = ((new < old) * rank).max(0, initial=0) > ((new > old) * rank).max(
                    0, initial=0
                )
                columns[targets] = old ^ (old ^ new) * less
                changed |= less
            rows[pending := pending[changed]] = columns.T[changed]
            # Swaps of neighbours sort far sooner if their order alternates.
            moves = moves[::-1]
        return rows


def _form(condition: GroundCondition, mapped: _Mapping) -> Hashable:
    """The mapped condition, in a form in which the order of its parts does not count."""
    need, forbid, choices = condition
    nested = choices and frozenset(frozenset(_form(x, mapped) for x in c) for c in choices)
    return mapped(need), mapped(forbid), nested


def _step(actions: list[GroundAction], mapped: _Mapping) -> Hashable:
    """The same for all the actions of one name, which are one step of a plan."""
    forms = []
    for _, cost, pre, add, delete, conditional in actions:
        effects = frozenset([(_form(w, mapped), mapped(a), mapped(d)) for w, a, d in conditional])
        forms.append((cost, _form(pre, mapped), mapped(add), mapped(delete), effects))
    return frozenset(forms)
