"""Look through a folder's files: in their natural order, and without reading large ones whole."""

import os
import re
from typing import Any

from ..model.errors import InputError
from .files import decode, unreadable

_EXCERPT_END = 1 << 19
_DIGITS = re.compile(r"([0-9]+)")


def natural_order(name: str) -> list[Any]:
    """A sort key under which sas_plan.2 comes before sas_plan.10."""
    parts: list[Any] = _DIGITS.split(name)
    parts[1::2] = map(int, parts[1::2])
    return parts


def is_large(path: str) -> bool:
    """Whether the file is too large for `read_excerpt` to return all of it."""
    try:
        return os.path.getsize(path) > 2 * _EXCERPT_END
    except OSError:
        return False


def read_excerpt(path: str) -> str:
    """The text at the start and at the end of a file. It may contain NULs."""
    try:
        with open(path, "rb") as stream:
            data = stream.read(_EXCERPT_END)
            end = max(len(data), os.fstat(stream.fileno()).st_size - _EXCERPT_END)
            stream.seek(end - end % 4 if end > len(data) else end)  # Between wide characters.
            data += stream.read(_EXCERPT_END + 4)
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    try:
        return decode(data, path)
    except InputError:
        return data.decode(errors="replace")
