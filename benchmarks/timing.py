"""Time whole commands under limits, and keep each result so that an interrupted run resumes."""

import json
import os
import resource
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

Row = dict[str, Any]
PEER_MEMORY = 8 << 30
_REPEAT_BELOW_SECONDS = 1.5
_OUTPUT_BYTES = 20_000_000


class Timed(NamedTuple):
    """A timed run. After a time-out, `code` is None and `seconds` is the limit.

    `cpu` includes the time of child processes.
    """

    seconds: float
    code: int | None
    megabytes: float
    output: str
    cpu: float


def as_row(run: Timed) -> Row:
    return {"seconds": run.seconds, "code": run.code, "megabytes": run.megabytes}


def timed(
    command: Sequence[object], folder: Path, limit: float, stdin: Path | None = None
) -> Timed:
    folder.mkdir(parents=True, exist_ok=True)
    log = folder.with_name(folder.name + ".log")
    with open(stdin or os.devnull, "rb") as source, open(log, "wb") as sink:
        started = time.perf_counter()
        child = subprocess.Popen(
            list(map(str, command)),
            cwd=folder,
            stdin=source,
            stdout=sink,
            stderr=sink,
            start_new_session=True,
        )
        with suppress(ProcessLookupError):
            resource.prlimit(child.pid, resource.RLIMIT_AS, (PEER_MEMORY, PEER_MEMORY))

        def send(number: int) -> None:
            with suppress(ProcessLookupError):
                os.killpg(child.pid, number)

        alarms = [
            threading.Timer(limit, send, [signal.SIGTERM]),
            threading.Timer(limit + 3, send, [signal.SIGKILL]),
        ]
        try:
            for alarm in alarms:
                alarm.start()
            _, status, usage = os.wait4(child.pid, 0)
            seconds = time.perf_counter() - started
            child.returncode = os.waitstatus_to_exitcode(status)
        finally:
            for alarm in alarms:
                alarm.cancel()
            send(signal.SIGKILL)
    with open(log, "rb") as stream:
        stream.seek(max(0, log.stat().st_size - _OUTPUT_BYTES))
        output = stream.read().decode(errors="replace")
    log.unlink()
    code = child.returncode if seconds < limit else None
    cpu = usage.ru_utime + usage.ru_stime
    return Timed(min(seconds, limit), code, usage.ru_maxrss / 1024, output, cpu)


def steady(run: Callable[[], Timed]) -> Timed:
    """A short command is run three times, and the median run counts."""
    first = run()
    if first.seconds > _REPEAT_BELOW_SECONDS:
        return first
    return sorted([first, run(), run()], key=lambda result: result.seconds)[1]


class Store:
    """Measurements by key, as JSON Lines. Keys that start with one of `redo` are taken anew."""

    def __init__(self, path: Path, redo: Sequence[str] = ()) -> None:
        self._path = path
        self._rows: dict[str, Row] = {}
        for line in path.read_text().splitlines() if path.exists() else ():
            with suppress(ValueError):
                key, row = json.loads(line)
                if not key.startswith(tuple(redo)):
                    self._rows[key] = row

    def __contains__(self, key: str) -> bool:
        return key in self._rows

    def get(self, key: str, measure: Callable[[], Row]) -> Row:
        if key not in self._rows:
            self._rows[key] = row = measure()
            with open(self._path, "a") as stream:
                stream.write("\n" + json.dumps([key, row]))
            print(key, json.dumps(row)[:150], flush=True)
        return self._rows[key]
