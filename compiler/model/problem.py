"""A user's planning problem: the files, and the ground task that they define."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .lifted import LiftedTask
from .limits import Limits
from .space import Space
from .task import Atom, Task


class Source(NamedTuple):
    file: str
    text: str


@dataclass(frozen=True, repr=False)
class Problem:
    """What `topq.load` returns. Its fields are internal.

    `task` is `whole` unless the question is about the relevant part only. `constants` are the
    atoms that are always true, and so have no variable.
    """

    sources: tuple[Source, ...]
    whole: Task
    task: Task
    relevant_only: bool
    limits: Limits
    lifted: LiftedTask | None = None
    constants: frozenset[Atom] = frozenset()

    @cached_property
    def space(self) -> Space:
        return Space(self.task)

    @cached_property
    def action_ids(self) -> dict[str, int]:
        return {name: action for action, name in enumerate(self.task.actions)}

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.lifted.warnings if self.lifted else ()
