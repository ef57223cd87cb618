"""Collect plans from files, directories and standard input."""

import os
import sys
from collections.abc import Iterable

from ..model.limits import Limits
from ..model.plans import PlanList
from .files import decode, natural_order, read_stream, read_text
from .plan_content import ContentReader
from .plan_folders import FolderReader

__all__ = ["natural_order", "read_plans"]


def read_plans(paths: Iterable[str], limits: Limits, into: PlanList | None = None) -> PlanList:
    listed = into or PlanList()
    reader = ContentReader(listed)
    for path in paths:
        if path == "-":
            data = read_stream(sys.stdin.buffer, "<stdin>", limits)
            reader.read(decode(data, "<stdin>"), "<stdin>")
        elif os.path.isdir(path):
            FolderReader(limits, listed).read(path)
        else:
            reader.read(read_text(path, limits), path)
    return listed
