"""Tell a domain from a problem without parsing either. It only chooses files and words hints."""

import os
import re

from ..model.errors import TopqError
from ..model.limits import Limits
from .files import read_text

_COMMENT = re.compile(r";[^\n]*")
_DEFINITION = re.compile(r"\(\s*define\s*\(\s*(domain|problem)\s+([^\s()]+)")


def definitions(path: str, limits: Limits) -> dict[str, str]:
    """The name of the file's `domain` and of its `problem`, where it defines one."""
    try:
        text = read_text(path, limits) if os.path.isfile(path) else ""
    except TopqError:
        return {}
    return dict(_DEFINITION.findall(_COMMENT.sub("", text).lower()))
