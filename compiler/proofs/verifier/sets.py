"""What sets of states mean. Every kind is turned into a BDD, so one test decides inclusion."""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, takewhile
from typing import TypeAlias

from oxidd.bcdd import BCDDFunction, BCDDManager, BCDDSubstitution
from oxidd.util import BooleanOperator

from .strips import RejectedError, Strips, natural

Bdd: TypeAlias = BCDDFunction
_Step: TypeAlias = tuple[frozenset[int], Bdd]
"""Atoms that may change, and a relation between a state and the next values of these atoms."""

_MERGE_BELOW = 10_000


class Meaning:
    """Atom `a` is BDD variable `2 * place[a]`; the odd one after it is the atom's next value."""

    def __init__(self, task: Strips, read: Callable[[str], str], nodes: int) -> None:
        self.task, self._read = task, read
        self.manager = BCDDManager(nodes, min(nodes, 1 << 21), 1)
        self.manager.add_vars(2 * task.atoms)
        self.place = list(range(task.atoms))
        self._files: dict[str, dict[int, Bdd]] = {}
        self._steps: dict[frozenset[int], list[tuple[Bdd, Bdd, BCDDSubstitution]]] = {}

    def adopt_order(self, file: str) -> None:
        """Use a BDD file's variable order. That affects speed only, and comes before any set."""
        self.place = self._order(self._read(file).partition("\n")[0])

    def _order(self, line: str) -> list[int]:
        order = [natural(word) for word in line.split()]
        if sorted(order) != list(range(self.task.atoms)):
            raise RejectedError("the first line of a BDD file must order the task's atoms")
        return order

    def cube(self, true: Iterable[int], false: Iterable[int] = (), primed: bool = False) -> Bdd:
        literals = [
            (2 * self.place[a] + primed, x) for x, xs in enumerate((false, true)) for a in xs
        ]
        cube = self.manager.true()
        for var, positive in sorted(literals, reverse=True):
            cube &= self.manager.var(var) if positive else self.manager.not_var(var)
        return cube

    def explicit(self, atoms: list[int], models: list[str]) -> Bdd:
        states, width = self.manager.false(), (len(atoms) + 3) // 4
        for model in models:
            if len(model) != width or model.strip("0123456789abcdefABCDEF"):
                raise RejectedError(f"expected a state of {width} hexadecimal digits")
            bits = [int(model[at // 4], 16) >> (3 - at % 4) & 1 for at in range(len(atoms))]
            true, false = ([a for a, bit in zip(atoms, bits) if bit == x] for x in (1, 0))
            states |= self.cube(true, false)
        return states

    def stored(self, file: str, index: int) -> Bdd:
        if file not in self._files:
            try:
                self._files[file] = dict(self._roots(iter(self._read(file).split("\n"))))
            except (ValueError, LookupError):
                raise RejectedError(f"{file} is not a BDD file in DDDMP's text format") from None
        if index not in self._files[file]:
            raise RejectedError(f"{file} has no BDD number {index}")
        return self._files[file][index]

    def _roots(self, lines: Iterator[str]) -> Iterator[tuple[int, Bdd]]:
        atom_of = {var: atom for atom, var in enumerate(self._order(next(lines, "")))}
        for indices in filter(str.strip, lines):
            rows = map(str.split, takewhile(lambda line: line.strip() != ".nodes", lines))
            header = {row[0]: row[1:] for row in rows if row}
            support = zip(map(int, header.get(".permids", ())), map(int, header.get(".ids", ())))
            tests = {
                str(rank): self.manager.var(2 * self.place[atom_of[var]])
                for rank, (_, var) in enumerate(sorted(support))
            }
            nodes: dict[str, Bdd] = {}
            for line in takewhile(lambda line: line.strip() != ".end", lines):
                name, *_, test, then, other = line.split()
                if then == other == "0":
                    nodes[name] = {"1": self.manager.true(), "0": self.manager.false()}[test]
                else:
                    low = ~nodes[other[1:]] if other[0] == "-" else nodes[other]
                    nodes[name] = tests[test].ite(nodes[then], low)
            for index, root in zip(indices.split(), header[".rootids"], strict=True):
                yield natural(index), ~nodes[root[1:]] if root[0] == "-" else nodes[root]

    def progress(self, states: Bdd, actions: frozenset[int]) -> Bdd:
        result = self.manager.false()
        for relation, old, rename in self._transitions(actions):
            result |= states.apply_exists(BooleanOperator.AND, relation, old).substitute(rename)
        return result

    def regress(self, states: Bdd, actions: frozenset[int]) -> Bdd:
        result = self.manager.false()
        for action in map(self.task.actions.__getitem__, actions):
            after, changed = self.cube(action.add, action.delete), action.add | action.delete
            result |= (states & after).exists(self.cube(changed)) & self.cube(action.pre)
        return result

    def _transitions(self, actions: frozenset[int]) -> list[tuple[Bdd, Bdd, BCDDSubstitution]]:
        if actions not in self._steps:
            chosen = [self.task.actions[index] for index in sorted(actions)]
            places = {a: sorted(self.place[x] for x in a.add | a.delete) for a in chosen}
            steps = []
            for _, alike in groupby(sorted(chosen, key=places.__getitem__), places.__getitem__):
                relation = self.manager.false()
                for action in alike:
                    relation |= self.cube(action.pre) & self.cube(action.add, action.delete, True)
                steps.append((action.add | action.delete, relation))
            self._steps[actions] = [
                (relation, self.cube(atoms), self._unprime(atoms))
                for atoms, relation in self._merge(steps)
            ]
        return self._steps[actions]

    def _unprime(self, atoms: Iterable[int]) -> BCDDSubstitution:
        variables = [2 * self.place[atom] for atom in atoms]
        return Bdd.make_substitution((var + 1, self.manager.var(var)) for var in variables)

    def _merge(self, steps: list[_Step]) -> list[_Step]:
        """The same transitions in fewer relations: an atom that only one side changes stays."""
        if len(steps) < 2:
            return steps
        halves = self._merge(steps[: len(steps) // 2]) + self._merge(steps[len(steps) // 2 :])
        if len(halves) > 2 or sum(relation.node_count() for _, relation in halves) > _MERGE_BELOW:
            return halves
        atoms, merged = halves[0][0] | halves[1][0], self.manager.false()
        for changed, relation in halves:
            stays = self.manager.true()
            for var in sorted((2 * self.place[atom] for atom in atoms - changed), reverse=True):
                stays &= self.manager.var(var).equiv(self.manager.var(var + 1))
            merged |= relation & stays
        return [(atoms, merged)] if merged.node_count() <= 4 * _MERGE_BELOW else halves
