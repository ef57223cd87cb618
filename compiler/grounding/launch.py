"""Start the grounder's process. There it can be stopped, and it loads while topq does other work.

This module imports little, so that the command line can call it first of all.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TypeAlias

Grounder: TypeAlias = "subprocess.Popen[bytes]"

_standing_by: list[Grounder] = []


@contextmanager
def start_grounder() -> Iterator[Grounder]:
    """The one that stands by, or else a new one."""
    if _standing_by:
        process = _standing_by.pop()
    else:
        command = [sys.executable, "-P", os.path.join(os.path.dirname(__file__), "grounder.py")]
        pipe = subprocess.PIPE
        # Unbuffered, clingo makes a system call for each word, and is ten times slower.
        buffered = os.environ | {"PYTHONUNBUFFERED": ""}
        process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=buffered
        )
    try:
        yield process
    finally:
        process.kill()
        # This closes the pipes and waits. What the process never read is of no interest.
        with suppress(BrokenPipeError), process:
            pass


@contextmanager
def grounder_on_standby() -> Iterator[None]:
    """A head start for the next `start_grounder`: on a small task, loading is all of its work."""
    with start_grounder() as process:
        _standing_by.append(process)
        try:
            yield
        finally:
            _standing_by.clear()
