"""Run jobs on a Dask cluster. The scheduler hands a lost worker's jobs to another."""

import os
import time
from collections.abc import Sequence
from queue import SimpleQueue
from typing import Any
from uuid import uuid4

from ..model.errors import InputError
from ..model.report import stopped
from .jobs import Arrivals, Job, Result, arriving, run_job

_CONNECT_SECONDS = 20
"""Long enough for a busy scheduler, and short enough to report a wrong address."""

_ASK_SECONDS = 1.0
"""How often a job asks whether it was cancelled. Asking more often would load the scheduler."""


def on_cluster(jobs: Sequence[Job], address: str, in_hand: dict[Job, None]) -> Arrivals:
    """Yield the results as they arrive. A job whose workers keep dying is undecided.

    A job is in `in_hand` from when a worker reports its start until its result arrives.
    """
    dask = _dask()
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
    with client:
        futures, finished = {}, SimpleQueue[Any]()
        topic, waiting = uuid4().hex, {uuid4().hex: job for job in jobs}
        started = SimpleQueue[str]()
        client.subscribe_topic(topic, lambda event: started.put(event[1]))
        for name, job in waiting.items():
            future = client.submit(
                _on_worker,
                job.command,
                list(job.arguments),
                os.getcwd(),
                name,
                topic,
                key=_key(name),
            )
            future.add_done_callback(finished.put)
            futures[future] = name
        for future in arriving(finished, len(jobs)):
            while not started.empty():
                if running := waiting.get(started.get()):
                    in_hand[running] = None
            if future is None:
                yield None
                continue
            try:
                result = future.result()
            except Exception as error:
                result = stopped(f"the cluster could not run the job: {error!r}").to_json()
            in_hand.pop(job := waiting.pop(futures[future]), None)
            yield job, result


def _on_worker(command: str, arguments: Sequence[str], home: str, name: str, topic: str) -> Result:
    """Dask cannot stop a thread, so the job asks the scheduler whether it is still wanted."""
    dask = _dask()
    address, client = dask.get_worker().address, dask.get_client()
    dask.get_worker().log_event(topic, name)
    asked, given_up = time.monotonic(), False

    def unwanted() -> bool:
        nonlocal asked, given_up
        if time.monotonic() - asked >= _ASK_SECONDS:
            try:
                given_up = _key(name) not in client.processing([address])[address]
            except Exception:  # The worker is closing, or the scheduler is gone.
                given_up = True
            asked = time.monotonic()
        return given_up

    result = run_job(arguments, home, unwanted, command)
    if given_up:
        # If the result is needed after all, run the job again instead of reporting the
        # interruption.
        raise dask.Reschedule
    return result


def _key(name: str) -> str:
    """The Dask key of a job.

    A job is given its name and not its key, because Dask may replace an argument that is a key by
    that key's result.
    """
    return f"topq-{name}"


def _dask() -> Any:
    try:
        import distributed
    except ImportError:
        hint = "install topq with its extra: pip install '.[cluster]'"
        raise InputError("--scheduler needs Dask", hint=hint) from None
    return distributed
