"""Represent a task as BDDs for the prover, with a BDD variable for each fact, as helve requires."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property, reduce
from itertools import accumulate
from operator import or_
from typing import TypeAlias

from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.util import BooleanOperator

from ..model.bdd_memory import cache_for, make_room
from ..model.task import Fact, Operator, Task
from .ordering import variable_order

States: TypeAlias = BCDDFunction

_CACHE_ENTRIES = 1 << 21
"""About 50 MB. A larger cache saves repeated work, but every small proof pays to allocate it."""

_MAX_RELATION_NODES = 20_000
"""Transition relations are merged up to this many nodes. Merging saves image computations, but
makes each one slower."""

_MAX_INVARIANT_NODES = 100_000
"""More mutex groups prune the backward search, but every backward set then carries their size."""


class MergedTransitions:
    """The transition relation of some operators, over the current facts and the next facts of the
    `changed` variables."""

    def __init__(self, symbolic: "SymbolicTask", changed: frozenset[int], pairs: States) -> None:
        self.symbolic, self.changed, self.pairs = symbolic, changed, pairs
        self._bits = [bit for var in changed for bit in symbolic.bits(var)]

    @cached_property
    def _renaming(self) -> tuple[States, States, object, object]:
        manager, bits = self.symbolic.manager, self._bits
        return (
            self.symbolic.conjunction((bit, True) for bit in bits),
            self.symbolic.conjunction((bit + 1, True) for bit in bits),
            States.make_substitution((bit + 1, manager.var(bit)) for bit in bits),
            States.make_substitution((bit, manager.var(bit + 1)) for bit in bits),
        )

    def image(self, states: States, forward: bool) -> States:
        now, later, unprime, prime = self._renaming
        if forward:
            return states.apply_exists(BooleanOperator.AND, self.pairs, now).substitute(unprime)  # type: ignore[arg-type]
        return states.substitute(prime).apply_exists(BooleanOperator.AND, self.pairs, later)  # type: ignore[arg-type]

    def widened(self, changed: frozenset[int]) -> States:
        manager, same = self.symbolic.manager, self.symbolic.manager.true()
        bits = [bit for var in changed - self.changed for bit in self.symbolic.bits(var)]
        for bit in sorted(bits, reverse=True):
            same &= manager.var(bit).equiv(manager.var(bit + 1))
        return self.pairs & same


class SymbolicTask:
    """A fact's BDD variable is even, and the odd one after it is that fact in the next state."""

    def __init__(self, task: Task, megabytes: int) -> None:
        self.task = task
        self.order = variable_order(task)
        sizes = [2 * len(task.variables[var].values) for var in self.order]
        self._first = dict(zip(self.order, accumulate(sizes, initial=0)))
        nodes = make_room(megabytes)
        self.manager = BCDDManager(nodes, cache_for(nodes, _CACHE_ENTRIES), 1)
        self.manager.add_vars(sum(sizes))
        self._values: dict[tuple[Fact, int], States] = {}
        self.initial = self.state(task.init)
        self.goal = self.holding(task.goal)

    def bits(self, var: int) -> range:
        return range(
            self._first[var], self._first[var] + 2 * len(self.task.variables[var].values), 2
        )

    def conjunction(self, literals: Iterable[tuple[int, bool]]) -> States:
        manager = self.manager
        conjunction = manager.true()
        for bit, true in sorted(literals, reverse=True):
            conjunction &= manager.var(bit) if true else manager.not_var(bit)
        return conjunction

    def holding(self, facts: Iterable[Fact]) -> States:
        return self.conjunction((self.bits(var)[value], True) for var, value in facts)

    def _exactly(self, facts: Iterable[Fact], shift: int) -> States:
        """The facts hold, and the other facts of their variables do not."""
        result = self.manager.true()
        for fact in sorted(facts, key=lambda fact: -self._first[fact[0]]):
            if (fact, shift) not in self._values:
                bits = enumerate(self.bits(fact[0]))
                self._values[fact, shift] = self.conjunction(
                    (b + shift, x == fact[1]) for x, b in bits
                )
            result &= self._values[fact, shift]
        return result

    def state(self, values: Sequence[int]) -> States:
        return self._exactly(enumerate(values), 0)

    def pick(self, states: States) -> tuple[int, ...]:
        """One state of a set of well-formed states."""
        chosen = states.pick_cube()
        assert chosen is not None
        variables = range(len(self.task.variables))
        return tuple([chosen[bit] for bit in self.bits(var)].index(True) for var in variables)

    def relations(self, operators: Iterable[Operator]) -> list[MergedTransitions]:
        """The operators' transitions, merged into as few relations as stay small."""
        alike: dict[frozenset[int], list[States]] = defaultdict(list)
        for op in operators:
            pairs = self._exactly(op.pre, 0) & self._exactly(op.effects, 1)
            alike[frozenset(var for var, _ in op.effects)].append(pairs)
        keys = sorted(alike, key=lambda changed: sorted(map(self._first.__getitem__, changed)))
        merging = [MergedTransitions(self, key, reduce(or_, alike[key])) for key in keys]
        done = []
        while len(merging) > 1:
            merged = merging[len(merging) // 2 * 2 :]
            for one, two in zip(merging[::2], merging[1::2]):
                changed = one.changed | two.changed
                pairs = one.widened(changed) | two.widened(changed)
                if pairs.node_count() <= _MAX_RELATION_NODES:
                    merged.insert(
                        len(merged) - len(merging) % 2, MergedTransitions(self, changed, pairs)
                    )
                else:
                    done += [one, two]
            merging = merged
        return done + merging

    def image(
        self, relations: Iterable[MergedTransitions], states: States, forward: bool
    ) -> States:
        return reduce(or_, (r.image(states, forward) for r in relations), self.manager.false())

    def invariant(self, relations: Sequence[MergedTransitions]) -> States:
        """A set that holds the initial state and is never left. It narrows a backward search."""
        task, states = self.task, self.manager.true()
        for var in reversed(self.order):
            states &= self._at_most_one(self.bits(var)) & ~self.conjunction(
                (b, False) for b in self.bits(var)
            )
        for group in task.mutexes:
            narrower = states & self._at_most_one(self.bits(var)[value] for var, value in group)
            if narrower.node_count() > _MAX_INVARIANT_NODES:
                break
            states = narrower
        # Before a monitor diverges, the few states that it can be in are easily listed.
        latches = [(var, 0) for var, variable in enumerate(task.variables) if variable.latch]
        diverged = self.holding(latches)
        watched = fresh = self.initial & ~diverged
        while fresh.satisfiable():
            fresh = self.image(relations, fresh, True) & ~diverged & ~watched
            watched |= fresh
        return states & diverged | watched

    def _at_most_one(self, bits: Iterable[int]) -> States:
        none = one = self.manager.true()
        for bit in sorted(bits, reverse=True):
            none, one = none & self.manager.not_var(bit), self.manager.var(bit).ite(none, one)
        return one
