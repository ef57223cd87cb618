"""Run outside programs side by side under limits, and leave none of them behind."""

import contextlib
import os
import signal
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Self

from ..model.limits import Budget

_MEMORY_INTERVAL = 0.1
"""Seconds between measurements of memory. One takes milliseconds, and a planner grows by about 20
MB in the interval."""


class Process:
    """A program in a process group of its own, with its output in `folder/log`.

    The group stays in topq's session. So if topq is killed, the system ends the paused programs.
    A program is `alone` if it starts no others, which saves a slow scan of the process table.
    """

    def __init__(
        self, command: Sequence[str], folder: Path, stdin: Path | None = None, alone: bool = False
    ) -> None:
        self.folder, self._alone = folder, alone
        self._unread, self._paused = 0, False
        with open(stdin or os.devnull, "rb") as source, open(folder / "log", "wb") as log:
            self._child = subprocess.Popen(
                command,
                cwd=folder,
                stdin=source,
                stdout=log,
                stderr=log,
                process_group=0,
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.end()

    def poll(self) -> int | None:
        return self._child.poll()

    def new_lines(self) -> str:
        """The whole lines that the program has printed since the last call."""
        with open(self.folder / "log", "rb") as log:
            log.seek(self._unread)
            data = log.read()
        data = data[: data.rfind(b"\n") + 1]
        self._unread += len(data)
        return data.decode(errors="replace")

    def log_tail(self, size: int = 8192) -> str:
        with open(self.folder / "log", "rb") as log:
            log.seek(max(0, log.seek(0, os.SEEK_END) - size))
            return log.read().decode(errors="replace")

    def megabytes(self) -> float:
        """The resident memory of the program and all that it started."""
        import psutil

        total = 0
        with contextlib.suppress(psutil.Error):
            root = psutil.Process(self._child.pid)
            for process in (root, *(() if self._alone else root.children(recursive=True))):
                total += process.memory_info().rss
        return total / 2**20

    def send(self, number: int) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._child.pid, number)

    def pause(self, paused: bool) -> None:
        if paused != self._paused:
            self.send(signal.SIGSTOP if paused else signal.SIGCONT)
            self._paused = paused

    def end(self) -> None:
        """End the whole group."""
        self.send(signal.SIGKILL)
        self._child.wait()

    def wait(self, budget: Budget) -> int:
        """The exit code, or a LimitError if the budget runs out first."""
        pace = Pace(budget)
        while (code := self.poll()) is None:
            if pace.rest([self]):
                raise budget.memory_error()
        return code


class Pace:
    """The pause between two polls of running programs. It is short at first, for quick answers."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._started = self._measured = time.monotonic()

    def rest(self, running: Sequence[Process]) -> Process | None:
        """Pause. If together they use too much memory, return the largest of the programs."""
        self._budget.enforce_time()
        now = time.monotonic()
        # Waiting adds at most a fiftieth to the time so far, and polling stays cheap.
        time.sleep(min(0.02, 0.002 + (now - self._started) / 50))
        if now - self._measured < _MEMORY_INTERVAL:
            return None
        self._measured = now
        sizes = {process: process.megabytes() for process in running}
        if sum(sizes.values()) <= self._budget.megabytes:
            return None
        return max(sizes, key=sizes.__getitem__)


def cores() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def describe_exit(code: int, log: str) -> str:
    if code < 0:
        return f"was killed by signal {-code} ({signal.strsignal(-code)})"
    last = [line.strip() for line in log.splitlines() if line.strip() and "Peak memory" not in line]
    return f"exited with code {code}" + (f", after printing: {last[-1][:200]}" if last else "")
