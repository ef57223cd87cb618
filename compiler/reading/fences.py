"""Markdown's fenced blocks, in which people and language models set a plan off from prose."""

import re

from ..model.errors import Place
from .plan_text import CutPlanError

_FENCE = re.compile(r"^[ \t]*(?:`{3,}[^`\n]*|~{3,}[ \w]*)$", re.MULTILINE)


def split_fences(text: str, file: str) -> tuple[list[str], str]:
    """The blocks that hold something, and the prose. Each keeps the file's line numbers."""
    if "```" not in text and "~~~" not in text:
        return [], text
    blocks, prose, lines_before = [], [], 0
    parts = _FENCE.split(text)
    for at, part in enumerate(parts):
        fenced = at % 2 == 1
        if fenced and part.strip():
            if at == len(parts) - 1:
                raise CutPlanError("this fence is never closed", Place(file, lines_before + 1))
            blocks.append("\n" * lines_before + part)
        prose.append("\n" * part.count("\n") if fenced else part)
        lines_before += part.count("\n")
    return blocks, "".join(prose)
