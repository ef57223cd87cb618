"""What a path remembers while plans are listed, cheapest first, without a compiled task."""

from collections.abc import Hashable
from typing import Any

from ..model.space import State


class PathMemory:
    """This one remembers nothing, so every path is followed. A relation may know better."""

    def start(self, state: State) -> Hashable:
        return ()

    def step(self, memory: Any, letter: str, state: State) -> Hashable | None:
        """The memory after a step into `state`, or None if the path cannot go that way."""
        return ()

    def outdone(self, state: State, memory: Any) -> bool:
        """Whether a path no dearer got here before, and covers all that this one leads to."""
        return False


class Bits(dict[Hashable, int]):
    """A bit for each thing, so that a set of things is one integer."""

    def __missing__(self, thing: Hashable) -> int:
        self[thing] = bit = 1 << len(self)
        return bit

    def add_one(self, multiset: int, letter: str) -> int:
        """A multiset as a set: the first use of a letter has a bit, the second another."""
        uses = 0
        while multiset & self[letter, uses]:
            uses += 1
        return multiset | self[letter, uses]
