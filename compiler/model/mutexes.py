"""Find the mutexes of a finite-domain task: the pairs of facts that never hold together.

Two facts can hold together if they do at the start, or after an operator whose precondition can
hold. The least fixed point of this rule is h². Derived variables, tests and the conditions of
effects are ignored, which only loses mutexes.

Source: Haslum and Geffner, "Admissible Heuristics for Optimal Planning", AIPS 2000.
"""

from collections.abc import Iterator

from .space import Space
from .task import Operator


def bits(mask: int) -> Iterator[int]:
    """The positions of the set bits."""
    while mask:
        yield (position := mask.bit_length() - 1)
        mask ^= 1 << position


class Mutexes:
    """Sets of facts are the masks of `space`. `reached` has the facts that can hold at all, and
    `companions[i]` those that can hold together with the fact of bit i.

    Without `search`, the only mutexes are those between the values of one variable.
    """

    def __init__(self, space: Space, search: bool = True) -> None:
        self.space, task = space, space.task
        layers = zip(space.var_masks, task.variables)
        derived = sum(mask for mask, variable in layers if variable.layer >= 0)
        if not search:
            self.reached = every = sum(masks := space.var_masks)
            self.companions = [every ^ mask | 1 << x for mask in masks for x in sorted(bits(mask))]
            return
        self.reached = start = space.initial & ~derived
        size = sum(space.var_masks).bit_length()
        self.companions = [start if start >> fact & 1 else 0 for fact in range(size)]
        steps = [self._step(op, derived) for op in task.operators]
        while sum([self._take(*step) for step in steps]):
            pass
        self.reached |= derived
        for fact in bits(self.reached):
            self.companions[fact] |= self.reached if derived >> fact & 1 else derived

    def beside(self, facts: int) -> int:
        """The facts that can hold together with each of these."""
        found = self.reached
        for fact in bits(facts):
            found &= self.companions[fact]
        return found

    def allow(self, facts: int) -> bool:
        return not facts & ~self.beside(facts)

    def _step(self, op: Operator, derived: int) -> tuple[int, int, list[tuple[int, int]]]:
        """What the operator needs, what it surely overwrites, and each fact that it may set."""
        space, masks = self.space, self.space.var_masks
        effects = [*op.effects, *(rule[1:] for rule in op.conditional)]
        added = [(space.mask([fact]), masks[fact[0]]) for fact in effects]
        return space.mask(op.pre) & ~derived, sum(masks[var] for var, _ in op.effects), added

    def _take(self, pre: int, overwritten: int, added: list[tuple[int, int]]) -> bool:
        """Note the pairs that can hold after an operator, and say whether any is new."""
        after, changed = self.beside(pre), False
        if pre & ~after:
            return False
        after &= ~overwritten
        for bit, _ in added:
            after |= bit
        for bit, variable in added:
            fact = bit.bit_length() - 1
            if new := (after & ~variable | bit) & ~self.companions[fact]:
                self.companions[fact] |= new
                for other in bits(new):
                    self.companions[other] |= bit
                self.reached, changed = self.reached | bit, True
        return changed
