"""Expand quantifiers over the reachable atoms, which is faster than over all tuples of objects."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import product
from math import prod
from typing import NamedTuple

from ..model.lifted import (
    EQUALS,
    Atom,
    LiftedTask,
    Literal,
    Quantified,
    needed_literals,
)
from .bindings import Reachable


class _Lookup(NamedTuple):
    """One step of a join: `table` maps values of the `given` variables to those of the `new`."""

    given: tuple[str, ...]
    new: tuple[str, ...]
    table: Mapping[tuple[str, ...], list[tuple[str, ...]]]


class Ranges:
    def __init__(self, task: LiftedTask, reachable: Reachable) -> None:
        self._task, self._reachable = task, reachable
        self._atoms_of = cache(self._possible_atoms)
        # Formulas are keyed by identity, since hashing one would cost as much as expanding it.
        self._joins: dict[int, list[_Lookup]] = {}

    def of(self, formula: Quantified, outer: Mapping[str, str]) -> Iterable[dict[str, str]]:
        """Yield at least the bindings that could satisfy an `exists` or violate a `forall`."""
        if id(formula) not in self._joins:
            self._joins[id(formula)] = self._join(formula)
        rows: Iterable[dict[str, str]] = [dict(outer)]
        for lookup in self._joins[id(formula)]:
            rows = _extended(rows, lookup)
        return rows

    def size(self, formula: Quantified) -> float:
        """An estimate of the number of bindings that `of` yields for the formula."""
        return prod(map(_mean_fan_out, self._joins[id(formula)]))

    def _join(self, formula: Quantified) -> list[_Lookup]:
        free = {name: self._task.objects_of(types) for name, types in formula.parameters}
        needed = needed_literals(formula.body, truth=not formula.conjunctive)
        literals = [x for x in needed if self._atoms_of(x.predicate) is not None]
        lookups = []
        while literals := [x for x in literals if not free.keys().isdisjoint(x.args)]:
            options = [self._lookup(literal, free) for literal in literals]
            lookups.append(min(options, key=_mean_fan_out))
            for name in lookups[-1].new:
                del free[name]
        return lookups + [
            _Lookup((), (name,), {(): list(product(objects))}) for name, objects in free.items()
        ]

    def _possible_atoms(self, predicate: str) -> list[Atom] | None:
        """The reachable atoms of the predicate, or None if the relaxation does not track it."""
        if predicate == EQUALS:
            return [(EQUALS, name, name) for name in self._task.members["object"]]
        if predicate in self._task.derivations:
            derivable = self._reachable.derivable.get(predicate)
            return None if derivable is None else sorted(derivable)
        return sorted(atom for atom in self._reachable.atoms if atom[0] == predicate)

    def _lookup(self, literal: Literal, free: Mapping[str, tuple[str, ...]]) -> _Lookup:
        given = tuple(arg for arg in literal.args if arg not in free)
        new = tuple(dict.fromkeys(arg for arg in literal.args if arg in free))
        allowed = {name: set(free[name]) for name in new}
        table = defaultdict(list)
        for atom in self._atoms_of(literal.predicate) or ():
            values = dict(zip(literal.args, atom[1:]))
            if literal.atom(values) == atom and all(values[x] in allowed[x] for x in new):
                table[tuple(values[x] for x in given)].append(tuple(values[x] for x in new))
        return _Lookup(given, new, table)


def _mean_fan_out(lookup: _Lookup) -> float:
    return sum(map(len, lookup.table.values())) / max(1, len(lookup.table))


def _extended(rows: Iterable[dict[str, str]], lookup: _Lookup) -> Iterator[dict[str, str]]:
    for row in rows:
        for values in lookup.table.get(tuple([row.get(x, x) for x in lookup.given]), ()):
            yield {**row, **dict(zip(lookup.new, values))}
