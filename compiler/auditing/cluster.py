"""Run jobs on a Dask cluster. The scheduler hands a lost worker's jobs to another."""

import os
from collections.abc import Generator, Sequence
from typing import Any

from ..checking.report import stopped
from ..model.errors import InputError
from .jobs import Job, Result, run_job

_CONNECT_SECONDS = 20
"""Long enough for a busy scheduler, and short enough to report a wrong address."""


def on_cluster(jobs: Sequence[Job], address: str) -> Generator[tuple[Job, Result], None, None]:
    """The results as they arrive. A job that keeps losing workers is undecided."""
    dask = _dask()
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
    with client:
        futures = {
            client.submit(_on_worker, list(job.arguments), os.getcwd(), pure=False): job
            for job in jobs
        }
        for future in dask.as_completed(futures, loop=client.loop):
            try:
                result = future.result()
            except Exception as error:
                result = stopped(f"the cluster could not run the job: {error!r}").to_json()
            yield futures[future], result


def _on_worker(arguments: Sequence[str], home: str) -> Result:
    """Dask cannot stop a thread. When the client leaves, it only marks the task as cancelled."""
    dask = _dask()
    worker = dask.get_worker()
    key, given_up = worker.get_current_task(), False

    def unwanted() -> bool:
        nonlocal given_up
        task = worker.state.tasks.get(key)
        closing = worker.status.name in ("closing", "closed", "failed")
        given_up = closing or task is None or task.state != "executing"
        return given_up

    result = run_job(arguments, home, unwanted)
    if given_up:
        # If someone wants the result after all, it must not be that of the interruption.
        raise dask.Reschedule
    return result


def _dask() -> Any:
    try:
        import distributed
    except ImportError:
        hint = "install topq with its extra: pip install '.[cluster]'"
        raise InputError("--scheduler needs Dask", hint=hint) from None
    return distributed
