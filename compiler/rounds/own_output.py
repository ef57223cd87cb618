"""Notice that the task to be compiled is topq's own output."""

import os
import re
import shlex
from collections.abc import Iterator
from contextlib import suppress

from ..model import manifest
from ..model.errors import TopqError
from ..model.plan_list import PlanList
from ..model.problem import Problem
from ..model.text import Source
from ..reading.stored import Stored

_FIRST_COMMENT = re.compile(r"\s*; Written by topq")
_OWN_VARIABLE = re.compile(r"begin_variable\s+topq-")
_FILES_SHOWN = 3


def compiled_twice(problem: Problem, listed: PlanList, output: str | None) -> Iterator[str]:
    """A warning, if the problem is a compiled task."""
    source = problem.sources[0]
    folder = _folder_of(problem, source)
    if problem.lifted:
        marked = any(_FIRST_COMMENT.match(text) for _, text in problem.sources)
    else:
        marked = bool(_OWN_VARIABLE.search(source.text))
    if not (folder or marked):
        return
    plans = list(dict.fromkeys(origin.file for origin in listed.origins))
    if not (0 < len(plans) <= _FILES_SHOWN and all(map(os.path.exists, plans))):
        plans = ["PLANS..."]
    command = shlex.join(["topq-compile", *plans, folder or "DIR", "-o", output or "DIR2"])
    where = "the directory" if folder else "DIR, the directory that topq wrote,"
    yield (
        f"{source.file} is topq's own output. The relation is applied to the compiled task, so "
        f"covered plans of the original may survive\nto add to the plans that {where} forbids: "
        f"{command}"
    )


def _folder_of(problem: Problem, source: Source) -> str | None:
    """The output directory whose compiled task this file belongs to."""
    folder, name = os.path.split(source.file)
    if name in (manifest.DOMAIN, manifest.SAS):
        with suppress(TopqError):
            if name in Stored(folder or ".", problem.limits).manifest.files:
                return folder or "."
    return None
