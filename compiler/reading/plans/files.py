"""Collect plans from files, directories and standard input."""

import os
import sys
from collections.abc import Iterable

from ...model.errors import TopqError
from ...model.limits import Limits
from ...model.plan_list import PlanList
from ..files import decode, read_stream, read_text
from .content import ContentReader
from .folders import FolderReader


def read_plans(paths: Iterable[str], limits: Limits, into: PlanList | None = None) -> PlanList:
    listed = into or PlanList()
    reader = ContentReader(listed)
    for path in paths:
        name = "<stdin>" if path == "-" else path
        try:
            with listed.whole_or_not_at_all():
                if path == "-":
                    reader.read(decode(read_stream(sys.stdin.buffer, name, limits), name), name)
                elif os.path.isdir(path):
                    FolderReader(limits, listed).read(path)
                else:
                    reader.read(read_text(path, limits), path)
        except TopqError as error:
            listed.refuse(name, error)
    return listed
