"""Find the files of a folder that are the planning task."""

import os
from typing import NamedTuple

from ..model.errors import InputError, Place
from ..model.limits import Limits
from ..reading.tasks.glance import definitions

TRANSLATED = "output.sas"
_SAS_NAMES = ("task.sas", TRANSLATED)
"""Other SAS files are ignored, because ForbidIterative leaves reformulated tasks in its folder."""


class TaskFiles(NamedTuple):
    """The paths of a domain and a problem, where known. A SAS `problem` needs no domain."""

    domain: str | None = None
    problem: str | None = None

    @property
    def is_sas(self) -> bool:
        return (self.problem or "").lower().endswith(".sas")

    @property
    def is_whole(self) -> bool:
        return self.is_sas or bool(self.domain and self.problem)

    @property
    def paths(self) -> list[str]:
        return [x for x in (None if self.is_sas else self.domain, self.problem) if x]

    def otherwise(self, other: "TaskFiles") -> "TaskFiles":
        return TaskFiles(self.domain or other.domain, self.problem or other.problem)


def task_in(folder: str, limits: Limits, strict: bool = True) -> TaskFiles:
    """Find the domain and the problem in a folder, by name or else by content.

    A broken link counts as found, so that another task is not silently used instead. If several
    files could be meant, `strict` makes that an error.
    """
    try:
        paths = [os.path.join(folder, name) for name in sorted(os.listdir(folder))]
    except OSError:
        return TaskFiles()
    pddl = [path for path in paths if path.lower().endswith(".pddl")]
    pddl = [path for path in pddl if not os.path.basename(path).startswith(".")]
    named = {
        kind: path
        for kind in TaskFiles._fields
        if (path := os.path.join(folder, f"{kind}.pddl")) in pddl
    }
    others = (
        {}
        if len(named) == 2
        else {x: definitions(x, limits) for x in pddl if x not in named.values()}
    )
    for kind in TaskFiles._fields:
        fitting = [path for path, kinds in others.items() if kind in kinds or not kinds]
        if kind not in named and len(fitting) == 1 and others[fitting[0]]:
            named[kind] = fitting[0]
        elif kind not in named and fitting and strict:
            names = ", ".join(map(os.path.basename, fitting))
            hint = f"call it {kind}.pddl, or name it in a list of runs"
            raise InputError(
                f"it is unclear whether the {kind} is among {names}", Place(folder), hint
            )
    return TaskFiles(**named)


def sas_in(folder: str) -> TaskFiles:
    paths = (os.path.join(folder, name) for name in _SAS_NAMES)
    return TaskFiles(problem=next(filter(os.path.lexists, paths), None))
