"""Find the pairs of facts that can hold together in a SAS task, by h².

The reader asks only if two operators of one name differ, which is harmless where they never both
apply. Conditions of effects and derived variables are ignored, so some mutexes are missed.

Source: Haslum and Geffner, "Admissible Heuristics for Optimal Planning", AIPS 2000.
"""

from collections import defaultdict
from collections.abc import Sequence

from ..model.task import Fact, Operator, PartialAssignment, Variable


class ReachablePairs:
    def __init__(
        self, variables: Sequence[Variable], init: Sequence[int], operators: Sequence[Operator]
    ) -> None:
        self._variables = variables
        self._reached = set(self._basic(tuple(enumerate(init))))
        self._companions = defaultdict(set, {fact: set(self._reached) for fact in self._reached})
        while sum(map(self._take, operators)):
            pass

    def allow(self, facts: PartialAssignment) -> bool:
        """Whether each two of the facts can hold together."""
        basic = self._basic(facts)
        return all(self._companions[fact].issuperset(basic) for fact in basic)

    def _basic(self, facts: PartialAssignment) -> list[Fact]:
        return [fact for fact in facts if self._variables[fact[0]].layer < 0]

    def _take(self, op: Operator) -> bool:
        """Note the pairs that can hold after the operator, and say whether any is new."""
        if not self.allow(op.pre):
            return False
        before = self._reached.intersection(*(self._companions[x] for x in self._basic(op.pre)))
        changed, added = dict(op.effects), {*op.effects, *(rule[1:] for rule in op.conditional)}
        after = {fact for fact in before if fact[0] not in changed} | added
        new = [(fact, other) for fact in added for other in after - self._companions[fact]]
        for fact, other in new:
            self._companions[fact].add(other)
            self._companions[other].add(fact)
        self._reached |= added
        return bool(new)
