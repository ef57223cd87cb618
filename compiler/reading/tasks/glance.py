"""Guess the kind of a file without parsing it, to choose task files and to word hints."""

import os
import re

from ...model.errors import TopqError
from ...model.limits import Limits
from ..files import read_text
from .sas import looks_like_sas

_COMMENT = re.compile(r";[^\n]*")
_DEFINITION = re.compile(r"\(\s*define\s*\(\s*(domain|problem)\s+([^\s()]+)")


def definitions(path: str, limits: Limits) -> dict[str, str]:
    """The name of the file's `domain` and of its `problem`, where it defines one."""
    return dict(_DEFINITION.findall(_COMMENT.sub("", legible_text(path, limits)).lower()))


def is_sas(path: str, limits: Limits) -> bool:
    return looks_like_sas(legible_text(path, limits))


def legible_text(path: str, limits: Limits) -> str:
    try:
        return read_text(path, limits) if os.path.isfile(path) else ""
    except TopqError:
        return ""
