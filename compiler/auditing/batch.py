"""Check many directories, here or on a Dask cluster. A job is one `topq check` process."""

import json
import os
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from pathlib import Path
from typing import Any, TypeAlias

from ..checking.report import stopped
from ..model.errors import InputError
from ..planners.processes import Process, cores, describe_exit
from .journal import Journal

Result: TypeAlias = dict[str, Any]
_Results: TypeAlias = Generator[tuple[str, Result], None, None]

_CONNECT_SECONDS = 20
"""Long enough for a busy scheduler, and short enough to report a wrong address."""

_POLL_SECONDS = 0.02
"""A job's result waits at most this long, and polling this often costs nothing noticeable."""


def check_all(
    folders: Sequence[str],
    options: Sequence[str],
    *,
    jobs: int | None,
    scheduler: str | None,
    journal: str | None,
    progress: Callable[[int], None],
) -> list[Result]:
    """A result for each directory, in order. One for bad input has an `error` and no verdict."""
    folders = list(dict.fromkeys(folders))
    with Journal(journal, options) as log:
        results = {folder: known for folder in folders if (known := log.recall(folder))}
        waiting = [folder for folder in folders if folder not in results]
        if scheduler and waiting:
            arriving = _on_cluster(waiting, options, scheduler)
        else:
            arriving = _here(waiting, options, jobs or max(1, cores() // 2))
        progress(len(results))
        with closing(arriving):
            for folder, result in arriving:
                results[folder] = log.record(folder, {"directory": folder, **result})
                progress(len(results))
    return [results[folder] for folder in folders]


def run_job(
    folder: str, options: Sequence[str], home: str, stop: threading.Event | None = None
) -> Result:
    """Check one directory. Paths are relative to `home`."""
    command = [sys.executable, "-P", "-m", "topq", "check", "--json", *options]
    command.append(os.path.join(".", folder) if folder.startswith("-") else folder)
    with tempfile.TemporaryDirectory(prefix="topq-") as scratch:
        with Process(command, Path(scratch), cwd=home) as process:
            while (code := process.poll()) is None:
                if stop and stop.is_set():
                    process.end(gently=True)
                time.sleep(_POLL_SECONDS)
        log = (Path(scratch) / "log").read_text(errors="replace")
    try:
        result: Result = json.loads(log.rstrip("\n").rpartition("\n")[2])
        if {0: "solution", 1: "not-a-solution", 2: None, 3: "undecided"}[code] == result.get(
            "verdict"
        ):
            return result
    except (ValueError, KeyError, AttributeError):
        pass
    return stopped(f"the job {describe_exit(code, log)}").to_json()


def _here(folders: Sequence[str], options: Sequence[str], jobs: int) -> _Results:
    stop, pool = threading.Event(), ThreadPoolExecutor(jobs)
    try:
        futures = {pool.submit(run_job, f, options, os.getcwd(), stop): f for f in folders}
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def _on_cluster(folders: Sequence[str], options: Sequence[str], address: str) -> _Results:
    """The scheduler hands a lost worker's jobs to another. One that keeps failing is undecided."""
    try:
        import distributed
    except ImportError:
        hint = "install topq with its extra: topq-compile[cluster]"
        raise InputError("--scheduler needs Dask", hint=hint) from None
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
    with client:
        futures = {
            client.submit(run_job, f, list(options), os.getcwd(), pure=False): f for f in folders
        }
        for future in dask.as_completed(futures, loop=client.loop):
            try:
                result = future.result()
            except Exception as error:
                result = stopped(f"the cluster could not run the job: {error!r}").to_json()
            yield futures[future], result
