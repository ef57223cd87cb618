"""Start the grounder in its own process, where it can be stopped and can load in parallel.

This module imports little, so that the command line can call it first of all.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from subprocess import DEVNULL, PIPE

from ..processes.children import Child

_standing_by: list[Child] = []


def start_grounder() -> Child:
    """Use the process that was started in advance, or else start a new one."""
    if _standing_by:
        return _standing_by.pop()
    command = [sys.executable, "-P", os.path.join(os.path.dirname(__file__), "grounder.py")]
    # Unbuffered, clingo makes a system call for each word, and is ten times slower.
    buffered = os.environ | {"PYTHONUNBUFFERED": ""}
    return Child(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=buffered)


@contextmanager
def grounder_on_standby() -> Iterator[None]:
    """Start the grounder in advance, because on a small task it spends most of its time loading."""
    with start_grounder() as process:
        _standing_by.append(process)
        try:
            yield
        finally:
            _standing_by.clear()
