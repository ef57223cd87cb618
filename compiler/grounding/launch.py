"""Start the grounder in its own process, where it can be stopped and can load in parallel.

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
    """Use the process that was started in advance, or else start a new one."""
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
        # Leaving the block closes the pipes and waits. Input that was never read is dropped.
        with suppress(BrokenPipeError), process:
            pass


@contextmanager
def grounder_on_standby() -> Iterator[None]:
    """Start the grounder in advance, because on a small task it spends most of its time loading."""
    with start_grounder() as process:
        _standing_by.append(process)
        try:
            yield
        finally:
            _standing_by.clear()
